import { Download } from 'lucide-react';
import type { ReactElement } from 'react';
import { writeLayerCsv } from '../../core/formats/layer-file';
import { writePlanJson } from '../../core/formats/results';
import { useIsStale, useRun } from '../run/run-store';
import { download, fileNameOf } from '../ui/files';
import { Placeholder } from '../ui/Panel';
import { FIGURES } from './figures';
import { LayerTable } from './LayerTable';
import './plan.css';
import { useSelectedPlan } from './selection-store';

export function PlanPanel(): ReactElement {
  const front = useRun((state) => state.front);
  const plan = useSelectedPlan();
  const isStale = useIsStale(front);
  if (!front || !plan) return <Placeholder>The figures and layers of the plan that you pick appear here.</Placeholder>;
  const name = `layers ${front.settings.target} ${Math.round(plan.timeProxyS)}s`;
  return (
    <>
      <header>
        <h2>Plan</h2>
        {plan.suggested && <span className="badge">Suggested</span>}
        {isStale && <span className="badge warning">Stale</span>}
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
        <div className="row">
          <button className="grow" onClick={() => download(fileNameOf(name, 'csv'), writeLayerCsv(plan))}>
            <Download /> Export CSV
          </button>
          <button className="grow" onClick={() => download(fileNameOf(name, 'json'), writePlanJson(plan, front))}>
            <Download /> Export JSON
          </button>
        </div>
      </div>
      <LayerTable plan={plan} />
    </>
  );
}
