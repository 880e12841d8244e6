import type { ReactElement } from 'react';
import { Field, NUMBER } from '../ui/Field';
import { Segmented } from '../ui/Segmented';
import { useGroupProps, useSettingProps } from './setting-props';

export function ArcFields(): ReactElement {
  const [setting, arc] = [useSettingProps(), useGroupProps('arc')];
  return (
    <div className="stack">
      <div className="row">
        <h3 className="grow">Arc</h3>
        <Segmented label="Direction" options={{ CW: 'CW', CCW: 'CCW' }} {...arc('direction')} />
      </div>
      <div className="field-pairs">
        <Field label="Start" unit="°" notation={NUMBER} help="Gantry angle, IEC 61217." {...arc('startDeg')} />
        <Field label="Stop" unit="°" notation={NUMBER} help="Equal ends mean a full turn." {...arc('stopDeg')} />
        <Field label="Spacing" unit="°" notation={NUMBER} help="From one layer to the next." {...arc('spacingDeg')} />
        <Field label="Couch" unit="°" notation={NUMBER} help="Couch angle, IEC 61217." {...setting('couchDeg')} />
      </div>
    </div>
  );
}
