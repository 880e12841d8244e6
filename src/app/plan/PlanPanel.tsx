import { Download, Play } from 'lucide-react';
import type { ReactElement } from 'react';
import { deliveryFaults } from '../../core/io/layers/complete-layers';
import { writeLayerCsv } from '../../core/io/layers/layer-file';
import { exportCautions } from '../../core/io/results/cautions';
import { type ChosenList, writePlanJson } from '../../core/io/results/front-file';
import { STALE_NOTICE } from '../../core/io/results/plan-result';
import { isListStale } from '../../core/io/results/staleness';
import { isOfUnfinishedFront } from '../../core/io/results/suggestion';
import { CoverageSummary } from '../coverage/CoverageSummary';
import { useSuggestion } from '../dose-front/dose-front-store';
import { doseChosenList } from '../dose/dose-actions';
import { hasList, useIsDosing, useShownDose } from '../dose/dose-store';
import { PinButton } from '../pins/PinButton';
import { Standing } from '../pins/Standing';
import { IMPORTED, usePins } from '../pins/pin-store';
import { useIsRunStale, useRun } from '../run/run-store';
import { faultlessSettings, useSettings } from '../settings/settings-store';
import { attempt } from '../shell/message-store';
import { goTo } from '../shell/workspace-store';
import { Notice } from '../ui/Notice';
import { Placeholder } from '../ui/Panel';
import { LayerTable } from './LayerTable';
import { figuresOf } from './figures';
import { saveResult } from './save-result';
import { isSameList, useChoice } from './selection-store';
import './plan.css';

export function PlanPanel(): ReactElement {
  const choice = useChoice();
  return choice ? (
    <PlanDetails choice={choice} />
  ) : (
    <Placeholder>The figures and layers of the plan that you pick appear here.</Placeholder>
  );
}

function PlanDetails({ choice }: { readonly choice: ChosenList }): ReactElement {
  const { list, provenance } = choice;
  const run = useRun((state) => state.run);
  const entry = run?.front.find((other) => isSameList(other, list));
  const isOfStaleRun = useIsRunStale(entry ? run : null);
  const isOutdated = useSettings((state) => {
    const settings = faultlessSettings(state);
    return !settings || isListStale(choice, settings);
  });
  const isStale = isOfStaleRun || isOutdated;
  const byDose = useSuggestion();
  const isSuggested = byDose
    ? byDose.meetsGoals && hasList(byDose.plan, list) && !isOfUnfinishedFront(byDose.plan)
    : entry?.suggested && !isStale;
  const pin = usePins(({ pins }) => pins.find((other) => isSameList(other.list, list)));
  const [dose, isDosing] = [useShownDose(), useIsDosing()];
  const hasDose = dose !== undefined && !dose.isStale;
  const isDeliverable = deliveryFaults(list, provenance.settings).length === 0;
  const cautions = exportCautions(list.layers, provenance, hasDose ? dose.evaluation : undefined);
  const warnings = [...new Set([...(isStale ? [STALE_NOTICE] : []), ...cautions, ...provenance.warnings])];
  const time = hasDose ? `${Math.round(dose.evaluation.totalTimeS)}s` : `est ${Math.round(list.idealTimeS)}s`;
  const save = (extension: string, content: string): void =>
    saveResult(`layers ${provenance.settings.target} ${time}`, extension, content, isStale, cautions);

  return (
    <>
      <header>
        <h2>Plan</h2>
        {isSuggested && <span className="badge">Suggested</span>}
        {pin?.origin === IMPORTED && <span className="badge">Imported</span>}
        {isStale && <span className="badge warning">Stale</span>}
        <span className="grow" />
        <PinButton choice={choice} />
      </header>
      <div className="plan-summary stack">
        <dl className="figures">
          {figuresOf(list, hasDose ? dose : undefined).map(({ label, help, value }) => (
            <div key={label} title={help}>
              <dt className="hint">{label}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
        {cautions.map((caution) => (
          <Notice key={caution} tone="warning">
            {caution}
          </Notice>
        ))}
        {pin?.origin === IMPORTED && <Standing pin={pin} />}
        <button
          disabled={!isDeliverable || (isDosing && !hasDose)}
          onClick={() => (hasDose ? goTo('dose') : attempt(() => doseChosenList(choice)))}
        >
          <Play /> {hasDose ? 'Show the dose' : 'Compute the dose'}
        </button>
        <div className="row">
          <button className="grow" disabled={!isDeliverable} onClick={() => save('csv', writeLayerCsv(list))}>
            <Download /> Export CSV
          </button>
          <button
            className="grow"
            disabled={!isDeliverable}
            onClick={() => save('json', writePlanJson(list, { ...provenance, warnings }))}
          >
            <Download /> Export JSON
          </button>
        </div>
      </div>
      <CoverageSummary choice={choice} />
      <LayerTable plan={list} />
    </>
  );
}
