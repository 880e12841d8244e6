import type { ReactElement } from 'react';
import type { Settings } from '../../core/settings/settings';
import { Disclosure } from '../ui/Disclosure';
import { Field, type Notation, NUMBER, NUMBER_LIST, NUMBER_OR_NULL } from '../ui/Field';
import { CheckField, SelectField } from '../ui/FormRows';
import { useGroupProps, useHasFault, useSettingProps } from './setting-props';

/** Slashes separate the passes of phase B, as in "6, 9 / 12". An empty pass means 'auto'. */
const REFINEMENTS: Notation<Settings['search']['refinements']> = {
  parse: (text) => text.split('/').map((pass) => (/^\s*(auto)?\s*$/.test(pass) ? 'auto' : NUMBER_LIST.parse(pass))),
  format: (passes) =>
    passes.join() === 'auto'
      ? ''
      : passes.map((pass) => (pass === 'auto' ? pass : NUMBER_LIST.format(pass))).join(' / '),
};

const AUTOMATIC = { notation: NUMBER_OR_NULL, placeholder: 'auto' };
const SPAN_HELP = 'The span is the layer count times the spacing. Plans beyond the limit are penalised.';

export function SearchFields(): ReactElement {
  const [setting, search] = [useSettingProps(), useGroupProps('search')];
  return (
    <Disclosure
      title="Search"
      hasFault={useHasFault(['wetSpacingMm', 'seed', 'search', 'rangeMarginPercent', 'rangeErrorPercent'])}
    >
      <SelectField
        label="Method"
        help="Extended allows for the gantry's acceleration, and adds a range margin. Published is the paper's."
        options={{ extended: 'Extended', published: 'Published' }}
        {...setting('method')}
      />
      <SelectField
        label="Effort"
        help="How long the search may go on while its front still improves."
        options={{ quick: 'Quick', standard: 'Standard', thorough: 'Thorough' }}
        {...search('effort')}
      />
      <Field
        label="Range margin"
        unit="%"
        notation={NUMBER}
        help="Extended sectors start this much past the target's far edge."
        {...setting('rangeMarginPercent')}
      />
      <Field
        label="Range error"
        unit="%"
        notation={NUMBER}
        help="For the worst-case coverage, and the dose."
        {...setting('rangeErrorPercent')}
      />
      <CheckField label="Search on the worst case" {...search('robust')} />
      <Field
        label="WET spacing"
        unit="mm"
        notation={NUMBER}
        help="The depth that one layer covers."
        {...setting('wetSpacingMm')}
      />
      <Field label="Seed" notation={NUMBER} help="The same seed gives the same front." {...setting('seed')} />
      <Field label="Narrowest sector" unit="°" notation={NUMBER} {...search('minWindowDeg')} />
      <Field label="Widest sector" unit="°" notation={NUMBER} {...search('maxWindowDeg')} />
      <Field label="Least span" unit="°" help={SPAN_HELP} {...AUTOMATIC} {...search('minSpanDeg')} />
      <Field label="Greatest span" unit="°" help={SPAN_HELP} {...AUTOMATIC} {...search('maxSpanDeg')} />
      <Field label="Fewest sectors" {...AUTOMATIC} {...search('minSectors')} />
      <Field label="Most sectors" {...AUTOMATIC} {...search('maxSectors')} />
      <Field
        label="Counts to refine"
        placeholder="auto"
        help="Sector counts for phase B, such as 6, 9."
        notation={REFINEMENTS}
        {...search('refinements')}
      />
    </Disclosure>
  );
}
