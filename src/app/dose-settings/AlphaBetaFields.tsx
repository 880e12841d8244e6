import type { ReactElement } from 'react';
import { ORGAN_ALPHA_BETA_GY, TARGET_ALPHA_BETA_GY } from '../../core/evaluate/simulated/variable-rbe';
import { useGroupProps, useHasFault } from '../settings/setting-props';
import { faultAt, useSettings } from '../settings/settings-store';
import { Disclosure } from '../ui/Disclosure';
import { Field, NUMBER } from '../ui/Field';
import { ListEditor } from '../ui/FormRows';
import { StructureSelect, useStructureNames } from './StructureSelect';

export function AlphaBetaFields(): ReactElement {
  const { value: alphaBetas, onChange } = useGroupProps('dose')('alphaBetas');
  const { draft, faults } = useSettings();
  const unused = [draft.target, ...useStructureNames()].find((name) =>
    alphaBetas.every(({ structure }) => structure !== name),
  );
  const fault = faults.find(({ key }) => key === 'dose.alphaBetas');
  return (
    <Disclosure title="Variable RBE" hasFault={useHasFault(['dose.alphaBetas'])}>
      <p className="hint">
        A Monte Carlo dose is also evaluated with the models of McNamara and Wedenberg. Unless you set another α/β here,
        the target has {TARGET_ALPHA_BETA_GY} Gy and each organ to spare has {ORGAN_ALPHA_BETA_GY} Gy.
      </p>
      <ListEditor
        noun="α/β"
        items={alphaBetas}
        onChange={onChange}
        fresh={unused ? { structure: unused, alphaBetaGy: ORGAN_ALPHA_BETA_GY } : undefined}
      >
        {({ structure, alphaBetaGy }, change, at) => (
          <>
            <div className="row">
              <StructureSelect value={structure} onChange={(name) => change({ structure: name })} />
            </div>
            <Field
              label="α/β"
              unit="Gy"
              notation={NUMBER}
              value={alphaBetaGy}
              fault={faultAt(faults, `dose.alphaBetas[${at}].alphaBetaGy`)}
              onChange={(value) => change({ alphaBetaGy: value })}
            />
          </>
        )}
      </ListEditor>
      {fault && <span className="fault">The list {fault.message}.</span>}
    </Disclosure>
  );
}
