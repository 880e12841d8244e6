import { type ReactElement, useMemo, useState } from 'react';
import type { Run } from '../../core/io/results/work-file';
import { describeGaps } from '../../core/methods/flexi-arc/gaps';
import { FALLBACK_COVERAGE_LOW } from '../../core/methods/flexi-arc/pick';
import { tradeoffOf } from '../../core/methods/flexi-arc/scoring';
import { type FrontView, showFrontView, useDoseFront, useFrontView } from '../dose-front/dose-front-store';
import { DoseFrontView } from '../dose-front/DoseFrontView';
import { PinsDialog } from '../pins/PinsDialog';
import { Measured } from '../plots/Measured';
import { SavePlotMenu } from '../plots/SavePlotMenu';
import { searchLonger } from '../run/run-actions';
import { useIsRunStale, useRun } from '../run/run-store';
import { attempt } from '../shell/message-store';
import { useWorkspace } from '../shell/workspace-store';
import { Notice } from '../ui/Notice';
import { EnlargeButton, Placeholder } from '../ui/Panel';
import { Segmented } from '../ui/Segmented';
import { Select } from '../ui/Select';
import { ConvergencePlot } from './ConvergencePlot';
import { CountPlots } from './CountPlots';
import { ParetoPlot } from './ParetoPlot';
import { RunMenu } from './RunMenu';
import { type Metric, METRIC_TITLES, TIME_TITLES, type TimeMetric } from './metrics';
import './front.css';

const MAIN_VIEWS = { dose: 'Dose', coverage: 'Coverage' };
const VIEWS = { ...MAIN_VIEWS, counts: 'Sectors', convergence: 'Progress' };
const PLOT_NAMES = {
  dose: 'front by dose',
  coverage: 'Pareto plot',
  counts: 'fronts by sector count',
  convergence: 'convergence plot',
};

/** The front by dose, and the published method's front by coverage. The phases of its search show under “Layers” alone. */
export function FrontPanel(): ReactElement {
  const run = useRun((state) => state.run);
  const isRunning = useRun(({ running }) => running !== null);
  const [wanted, views] = [useFrontView(), useWorkspace() === 'layers' ? VIEWS : MAIN_VIEWS];
  const view = wanted in views ? wanted : 'coverage';
  return (
    <>
      <header className="front-header">
        <Segmented label="Trade-off" value={view} options={views as typeof VIEWS} onChange={showFrontView} />
        <span className="grow" />
        <PinsDialog />
        <SavePlotMenu name={PLOT_NAMES[view]} />
        <EnlargeButton />
      </header>
      {view === 'dose' ? (
        <DoseFrontView />
      ) : run ? (
        <RunPlots run={run} view={view} isRunning={isRunning} />
      ) : (
        <Placeholder>
          {isRunning
            ? 'The first plans appear once the depths are traced.'
            : 'Confirm the target, the organs to spare and the prescription. Then press “Find the front”.'}
        </Placeholder>
      )}
    </>
  );
}

function RunPlots({
  run,
  view,
  isRunning,
}: {
  readonly run: Run;
  readonly view: Exclude<FrontView, 'dose'>;
  readonly isRunning: boolean;
}): ReactElement {
  const isStale = useIsRunStale(run);
  const isSearchingByDose = useDoseFront((state) => state.isSearching);
  const [metric, setMetric] = useState<Metric>('coverageMin');
  const [timeMetric, setTimeMetric] = useState<TimeMetric>('idealTimeS');
  const [realisticOnly, setRealisticOnly] = useState(false);
  const plans = useMemo(
    () => run.front.filter(({ realistic }) => realistic || !realisticOnly || isStale),
    [run, realisticOnly, isStale],
  );
  return (
    <>
      {isStale && !isRunning && <Notice tone="warning">Stale: the settings have changed. Find the front again.</Notice>}
      {!run.finished && !isRunning && !isStale && (
        <Notice tone="warning">Unfinished: this search was stopped early.</Notice>
      )}
      {view === 'convergence' && (
        <Measured>{(size) => <ConvergencePlot points={run.convergence} {...size} />}</Measured>
      )}
      {view === 'counts' && (
        <Measured>{(size) => <CountPlots run={run} metric={metric} isBusy={isRunning} {...size} />}</Measured>
      )}
      {view === 'coverage' && plans.length > 0 && (
        <Measured>
          {(size) => <ParetoPlot run={run} plans={plans} metric={metric} timeMetric={timeMetric} {...size} />}
        </Measured>
      )}
      {view === 'coverage' && plans.length === 0 && (
        <Placeholder>No plan is short and covering. {realisticRule(run)}</Placeholder>
      )}
      {run.gaps.length > 0 && (
        <div className="plot-notes" tabIndex={0}>
          <Notice tone="warning">
            {describeGaps(run.gaps)} {realisticRule(run)}
          </Notice>
        </div>
      )}
      {isSearchingByDose && (
        <div className="plot-notes">
          <Notice tone="info">Finished plans are on their way, under “Dose”.</Notice>
        </div>
      )}
      <div className="plot-controls row">
        {view !== 'convergence' && (
          <Select label="Coverage shown" value={metric} options={METRIC_TITLES} onChange={setMetric} />
        )}
        {view === 'coverage' && (
          <Select label="Time shown" value={timeMetric} options={TIME_TITLES} onChange={setTimeMetric} />
        )}
        <label className="row" title={realisticRule(run)} hidden={view !== 'coverage'}>
          <input
            type="checkbox"
            checked={realisticOnly}
            disabled={isStale}
            onChange={({ target }) => setRealisticOnly(target.checked)}
          />
          Short, covering only
        </label>
        <span className="grow" />
        <span className="row">
          <RunMenu run={run} isBusy={isRunning} />
          <button
            disabled={isRunning}
            onClick={() => attempt(() => searchLonger(run))}
            title={run.finished ? 'One more pass of phase B, from where it stopped' : 'This search was stopped early'}
          >
            {run.finished || isRunning ? 'Search longer' : 'Resume'}
          </button>
        </span>
      </div>
    </>
  );
}

function realisticRule({ front, settings }: Run): string {
  const need = front.some((plan) => tradeoffOf(plan, settings).coverageMin > 0)
    ? 'covers every voxel'
    : `has a 10th percentile of ${FALLBACK_COVERAGE_LOW}`;
  return `Such a plan ${need}, and takes at most twice as long as the quickest that does.`;
}
