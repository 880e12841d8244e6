import { type ReactElement, useState } from 'react';
import { InputError } from '../../core/errors';
import { describeDerived } from '../../core/io/results/dose-wording';
import { bindSettings } from '../../core/io/settings/bind-settings';
import type { DerivedStructure } from '../../core/raytrace/anatomy';
import { quoted } from '../../core/text';
import { currentCase } from '../case/case-store';
import { changeGroup, useSettings } from '../settings/settings-store';
import { attempt } from '../shell/message-store';
import { Disclosure } from '../ui/Disclosure';
import { Field, type Notation, NUMBER } from '../ui/Field';
import { ListEditor } from '../ui/FormRows';
import { useStructureNames } from './StructureSelect';

const BLANK: DerivedStructure = { name: '', union: [], marginMm: 0, minus: [] };
const TEXT: Notation<string> = { parse: (text) => text, format: (text) => text };

function keepOnly(structures: readonly DerivedStructure[]): void {
  const { dose } = useSettings.getState().draft;
  const used = [
    ...[...dose.goals, ...dose.endpoints, ...dose.alphaBetas, ...(dose.objectives ?? [])].map(
      ({ structure }) => structure,
    ),
    ...structures.flatMap(({ union, minus }) => [...union, ...minus]),
  ];
  const missed = dose.structures.find((own) => !structures.includes(own) && used.includes(own.name));
  if (missed)
    throw new InputError(
      `${quoted(missed.name)} is in use. Remove the goals, objectives, endpoints, α/β ratios and structures that name it first.`,
    );
  changeGroup('dose', { structures });
}

export function DerivedFields(): ReactElement {
  const draft = useSettings((state) => state.draft);
  const [fresh, setFresh] = useState(BLANK);
  const change = (part: Partial<DerivedStructure>): void => setFresh({ ...fresh, ...part });
  const add = (): void => {
    const structures = [...draft.dose.structures, { ...fresh, name: fresh.name.trim() }];
    changeGroup(
      'dose',
      bindSettings({ ...draft, dose: { ...draft.dose, structures } }, currentCase().patient).settings.dose,
    );
    setFresh(BLANK);
  };
  return (
    <Disclosure title={`Derived structures (${draft.dose.structures.length})`} hasFault={false}>
      <ListEditor
        noun="derived structure"
        items={draft.dose.structures}
        onChange={(kept) => attempt(() => keepOnly(kept))}
      >
        {(derived) => (
          <span>
            {derived.name} <span className="hint">{describeDerived(derived)}</span>
          </span>
        )}
      </ListEditor>
      <Field label="Name" notation={TEXT} value={fresh.name} onChange={(name) => change({ name })} />
      <Parts label="Union of" names={fresh.union} onChange={(union) => change({ union })} />
      <Field
        label="Margin"
        unit="mm"
        help="Outward, or inward if negative."
        notation={NUMBER}
        value={fresh.marginMm}
        onChange={(marginMm) => change({ marginMm })}
      />
      <Parts label="Less" names={fresh.minus} onChange={(minus) => change({ minus })} />
      <button disabled={fresh.name.trim() === '' || fresh.union.length === 0} onClick={() => attempt(add)}>
        Add this structure
      </button>
    </Disclosure>
  );
}

interface PartsProps {
  readonly label: string;
  readonly names: readonly string[];
  readonly onChange: (names: string[]) => void;
}

/** A list of structure names, in which choosing a name adds it or removes it. */
function Parts({ label, names, onChange }: PartsProps): ReactElement {
  const toggle = (name: string): void =>
    onChange(names.includes(name) ? names.filter((own) => own !== name) : [...names, name]);
  return (
    <label className="field" title={names.join(', ')}>
      <span className="label">{label}</span>
      <select aria-label={label} value="" onChange={({ target }) => toggle(target.value)}>
        <option value="" hidden>
          {names.join(', ') || 'choose'}
        </option>
        {useStructureNames().map((name) => (
          <option key={name} value={name}>
            {names.includes(name) ? `✓ ${name}` : name}
          </option>
        ))}
      </select>
    </label>
  );
}
