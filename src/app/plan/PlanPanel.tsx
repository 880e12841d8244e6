import { Download, Pin } from 'lucide-react';
import type { ReactElement } from 'react';
import { deliveryFaults } from '../../core/formats/complete-layers';
import { writeLayerCsv } from '../../core/formats/layer-file';
import { writePlanJson } from '../../core/formats/results';
import { CoverageSummary } from '../coverage/CoverageSummary';
import { pinChoice, unpin } from '../pins/pin-actions';
import { IMPORTED, usePins } from '../pins/pin-store';
import { Standing } from '../pins/Standing';
import { useIsStale, useRun } from '../run/run-store';
import { attempt } from '../shell/message-store';
import { download, fileNameOf } from '../ui/files';
import { Placeholder } from '../ui/Panel';
import { FIGURES } from './figures';
import { LayerTable } from './LayerTable';
import './plan.css';
import { type Choice, isSamePlan, useChoice } from './selection-store';

export function PlanPanel(): ReactElement {
  const choice = useChoice();
  return choice ? (
    <PlanDetails choice={choice} />
  ) : (
    <Placeholder>The figures and layers of the plan that you pick appear here.</Placeholder>
  );
}

function PlanDetails({ choice }: { readonly choice: Choice }): ReactElement {
  const { plan, backdrop } = choice;
  const isStale = useIsStale(backdrop);
  const isSuggested = useRun(({ run }) => run?.front.some((other) => other.suggested && isSamePlan(other, plan)));
  const pin = usePins(({ pins }) => pins.find((other) => isSamePlan(other.plan, plan)));
  const isDeliverable = deliveryFaults(plan, backdrop.settings).length === 0;
  const name = `layers ${backdrop.settings.target} ${Math.round(plan.idealTimeS)}s`;
  return (
    <>
      <header>
        <h2>Plan</h2>
        {isSuggested && <span className="badge">Suggested</span>}
        {pin?.origin === IMPORTED && <span className="badge">Imported</span>}
        {isStale && <span className="badge warning">Stale</span>}
        <span className="grow" />
        <button className="quiet" onClick={() => attempt(() => (pin ? unpin(pin) : pinChoice(choice)))}>
          <Pin /> {pin ? `Unpin ${pin.letter}` : 'Pin'}
        </button>
      </header>
      <div className="plan-summary stack">
        <dl className="figures">
          {FIGURES.map(({ label, help, of }) => (
            <div key={label} title={help}>
              <dt className="hint">{label}</dt>
              <dd>{of(plan)}</dd>
            </div>
          ))}
        </dl>
        {pin?.origin === IMPORTED && <Standing pin={pin} />}
        <div className="row">
          <button
            className="grow"
            disabled={!isDeliverable}
            onClick={() => download(fileNameOf(name, 'csv'), writeLayerCsv(plan))}
          >
            <Download /> Export CSV
          </button>
          <button
            className="grow"
            disabled={!isDeliverable}
            onClick={() => download(fileNameOf(name, 'json'), writePlanJson(plan, backdrop))}
          >
            <Download /> Export JSON
          </button>
        </div>
      </div>
      <CoverageSummary choice={choice} />
      <LayerTable plan={plan} />
    </>
  );
}
