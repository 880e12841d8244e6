import { type ReactElement, useId } from 'react';
import { Disclosure } from '../ui/Disclosure';
import { Field, NUMBER, NUMBER_LIST } from '../ui/Field';
import { useGroupProps, useHasFault, useSettingProps } from './setting-props';

export function MachineFields(): ReactElement {
  const machine = useGroupProps('machine');
  return (
    <Disclosure title="Machine" hasFault={useHasFault(['machine', 'rangeShifterMm'])}>
      <Field label="Lowest energy" unit="MeV" notation={NUMBER} {...machine('minEnergyMeV')} />
      <Field label="Highest energy" unit="MeV" notation={NUMBER} {...machine('maxEnergyMeV')} />
      <Field
        label="Range shifters"
        unit="mm"
        help="The WET of each; 0 is none."
        notation={NUMBER_LIST}
        {...machine('rangeShiftersMm')}
      />
      <RangeShifterChoice choicesMm={machine('rangeShiftersMm').value} />
      <Field label="Switch up" unit="s" notation={NUMBER} {...machine('switchUpS')} />
      <Field label="Switch down" unit="s" notation={NUMBER} {...machine('switchDownS')} />
      <Field label="Gantry velocity" unit="°/s" notation={NUMBER} {...machine('maxVelocityDegS')} />
    </Disclosure>
  );
}

function RangeShifterChoice({ choicesMm }: { readonly choicesMm: readonly number[] }): ReactElement {
  const id = useId();
  const { value, fault, onChange } = useSettingProps()('rangeShifterMm');
  return (
    <div className="field" title="Automatic takes the thinnest that reaches the shallowest voxel.">
      <label htmlFor={id}>Shifter in use</label>
      <select
        id={id}
        value={value}
        aria-invalid={fault !== undefined}
        onChange={({ target }) => onChange(target.value === 'auto' ? 'auto' : Number(target.value))}
      >
        {[...new Set(['auto' as const, ...choicesMm.filter(Number.isFinite), value])].map((choice) => (
          <option key={choice} value={choice}>
            {choice === 'auto' ? 'Automatic' : choice === 0 ? 'None' : `${choice} mm`}
          </option>
        ))}
      </select>
      {fault !== undefined && <span className="fault">The range shifter {fault}.</span>}
    </div>
  );
}
