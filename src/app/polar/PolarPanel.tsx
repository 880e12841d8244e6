import { type ReactElement, useState } from 'react';
import { useSelectedPlan } from '../plan/selection-store';
import { useRun } from '../run/run-store';
import { Measured } from '../ui/Measured';
import { Placeholder } from '../ui/Panel';
import { Segmented } from '../ui/Segmented';
import './polar.css';
import { RADIUS_UNITS, type RadiusUnit } from './polar-frame';
import { PolarPlot } from './PolarPlot';

export function PolarPanel(): ReactElement {
  const front = useRun((state) => state.front);
  const plan = useSelectedPlan();
  const [unit, setUnit] = useState<RadiusUnit>('mm');
  return (
    <>
      <header>
        <h2 className="grow">Layers on the arc</h2>
        <Segmented label="Radius" value={unit} options={RADIUS_UNITS} onChange={setUnit} />
      </header>
      {front && plan ? (
        <Measured>{(size) => <PolarPlot front={front} plan={plan} unit={unit} {...size} />}</Measured>
      ) : (
        <Placeholder>The plan that you pick is drawn here, one dot for each layer.</Placeholder>
      )}
    </>
  );
}
