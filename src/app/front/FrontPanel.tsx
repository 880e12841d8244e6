import { type ReactElement, useMemo, useState } from 'react';
import type { Run } from '../../core/io/results/work-file';
import { describeGaps } from '../../core/methods/flexi-arc/gaps';
import { FALLBACK_COVERAGE_LOW } from '../../core/methods/flexi-arc/pick';
import { tradeoffOf } from '../../core/methods/flexi-arc/scoring';
import { PinsDialog } from '../pins/PinsDialog';
import { Measured } from '../plots/Measured';
import { SavePlotMenu } from '../plots/SavePlotMenu';
import { searchLonger } from '../run/run-actions';
import { useIsRunStale, useRun } from '../run/run-store';
import { attempt } from '../shell/message-store';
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

const VIEWS = { front: 'Front', counts: 'Sectors', convergence: 'Progress' };
const PLOT_NAMES = { front: 'Pareto plot', counts: 'fronts by sector count', convergence: 'convergence plot' };

export function FrontPanel(): ReactElement {
  const run = useRun((state) => state.run);
  const isRunning = useRun(({ running }) => running !== null);
  const [view, setView] = useState<keyof typeof VIEWS>('front');
  return (
    <>
      <header>
        <Segmented label="Trade-off" value={view} options={VIEWS} onChange={setView} />
        <span className="grow" />
        <PinsDialog />
        <SavePlotMenu name={PLOT_NAMES[view]} />
        <EnlargeButton />
      </header>
      {run ? (
        <RunPlots run={run} view={view} isRunning={isRunning} />
      ) : (
        <Placeholder>
          {isRunning
            ? 'The first plans appear once the depths are traced.'
            : 'Confirm the target and the organs to spare, then press “Find the front” to see coverage against delivery time.'}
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
  readonly view: keyof typeof VIEWS;
  readonly isRunning: boolean;
}): ReactElement {
  const isStale = useIsRunStale(run);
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
      {view === 'convergence' && (
        <Measured>{(size) => <ConvergencePlot points={run.convergence} {...size} />}</Measured>
      )}
      {view === 'counts' && (
        <Measured>{(size) => <CountPlots run={run} metric={metric} isBusy={isRunning} {...size} />}</Measured>
      )}
      {view === 'front' && plans.length > 0 && (
        <Measured>
          {(size) => <ParetoPlot run={run} plans={plans} metric={metric} timeMetric={timeMetric} {...size} />}
        </Measured>
      )}
      {view === 'front' && plans.length === 0 && (
        <Placeholder>No plan is short and covering. {realisticRule(run)}</Placeholder>
      )}
      {run.gaps.length > 0 && (
        <div className="gaps" tabIndex={0}>
          <Notice tone="warning">
            {describeGaps(run.gaps)} {realisticRule(run)}
          </Notice>
        </div>
      )}
      <div className="plot-controls row">
        {view !== 'convergence' && (
          <Select label="Coverage shown" value={metric} options={METRIC_TITLES} onChange={setMetric} />
        )}
        {view === 'front' && (
          <Select label="Time shown" value={timeMetric} options={TIME_TITLES} onChange={setTimeMetric} />
        )}
        <label className="row" title={realisticRule(run)} hidden={view !== 'front'}>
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
