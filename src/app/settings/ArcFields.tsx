import type { ReactElement } from 'react';
import { Plus, X } from 'lucide-react';
import { Field, NUMBER } from '../ui/Field';
import { CheckField } from '../ui/FormRows';
import { Segmented } from '../ui/Segmented';
import { useGroupProps, useSettingProps } from './setting-props';
import { changeGroup, faultAt, useSettings } from './settings-store';

export function ArcFields(): ReactElement {
  const [setting, arc] = [useSettingProps(), useGroupProps('arc')];
  const path = useGroupProps('arc', () => changeGroup('arc', { path: 'fixed' }));
  return (
    <div className="stack tight">
      <div className="row">
        <h3 className="grow">Arc</h3>
        <Segmented label="Direction" options={{ CW: 'CW', CCW: 'CCW' }} {...path('direction')} />
      </div>
      <div className="field-pairs">
        <Field label="Start" unit="°" notation={NUMBER} help="Gantry angle, IEC 61217." {...path('startDeg')} />
        <Field label="Stop" unit="°" notation={NUMBER} help="Equal ends mean a full turn." {...path('stopDeg')} />
        <Field label="Spacing" unit="°" notation={NUMBER} help="From one layer to the next." {...arc('spacingDeg')} />
        <Field label="Couch" unit="°" notation={NUMBER} help="Couch angle, IEC 61217." {...setting('couchDeg')} />
      </div>
      <CheckField
        label="Free direction and start"
        help="The search by dose may reverse the arc, and may start a full turn at any angle."
        value={arc('path').value === 'free'}
        onChange={(isFree) => arc('path').onChange(isFree ? 'free' : 'fixed')}
      />
      <CheckField
        label="Avoid hazardous angles"
        help="From these, beams cross metal or tissue that the image cuts off, so their depths cannot be trusted."
        value={arc('hazards').value === 'avoid'}
        onChange={(avoids) => arc('hazards').onChange(avoids ? 'avoid' : 'allow')}
      />
      <ForbiddenRanges />
    </div>
  );
}

/** A new forbidden range starts at the angles where couch rails are most likely to be. */
const DEFAULT_FORBIDDEN_RANGE = { fromDeg: 170, toDeg: 190 };

function ForbiddenRanges(): ReactElement {
  const { value: ranges, onChange } = useGroupProps('arc')('forbidden');
  const faults = useSettings((state) => state.faults);
  return (
    <>
      {ranges.map((range, at) => (
        <div key={at} className="forbidden-range">
          {(['fromDeg', 'toDeg'] as const).map((end) => (
            <Field
              key={end}
              label={end === 'fromDeg' ? 'Forbid' : 'to'}
              fullLabel={`Forbidden range ${at + 1} ${end === 'fromDeg' ? 'from' : 'to'}`}
              help="Clockwise from the first angle to the second, with both."
              unit="°"
              notation={NUMBER}
              value={range[end]}
              fault={faultAt(faults, `arc.forbidden[${at}].${end}`)}
              onChange={(gantryDeg) => onChange(ranges.with(at, { ...range, [end]: gantryDeg }))}
            />
          ))}
          <button
            className="icon"
            aria-label={`Remove forbidden range ${at + 1}`}
            onClick={() => onChange(ranges.toSpliced(at, 1))}
          >
            <X />
          </button>
        </div>
      ))}
      <button className="quiet add-item" onClick={() => onChange([...ranges, DEFAULT_FORBIDDEN_RANGE])}>
        <Plus /> Forbid angles
      </button>
    </>
  );
}
