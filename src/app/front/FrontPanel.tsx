import { type ReactElement, useState } from 'react';
import type { Front } from '../../core/formats/results';
import { describeGap } from '../../core/preselect/gaps';
import { FALLBACK_COVERAGE_LOW } from '../../core/preselect/pick';
import { isUnfinished } from '../run/run-actions';
import { useIsStale, useRun } from '../run/run-store';
import { Notice } from '../ui/Notice';
import { Placeholder } from '../ui/Panel';
import { Segmented } from '../ui/Segmented';
import './front.css';
import { type Metric, ParetoPlot } from './ParetoPlot';

export function FrontPanel(): ReactElement {
  const front = useRun((state) => state.front);
  const isRunning = useRun(({ running }) => running !== null);
  const isStale = useIsStale(front);
  const [metric, setMetric] = useState<Metric>('coverageMin');
  const [realisticOnly, setRealisticOnly] = useState(false);
  const plans = front?.front.filter(({ realistic }) => realistic || !realisticOnly) ?? [];
  return (
    <>
      <header>
        <h2 className="grow">Trade-off</h2>
        {front && isUnfinished(front) && !isRunning && <span className="badge warning">Stopped early</span>}
      </header>
      {front ? (
        <>
          <div className="plot-controls row">
            <Segmented
              label="Coverage shown"
              value={metric}
              options={{ coverageMin: 'Minimum', coverageLow: '10th percentile' }}
              onChange={setMetric}
            />
            <label className="row" title={realisticRule(front)}>
              <input
                type="checkbox"
                checked={realisticOnly}
                onChange={({ target }) => setRealisticOnly(target.checked)}
              />
              Realistic only
            </label>
          </div>
          {isStale && <Notice tone="warning">Stale: the settings have changed. Find the front again.</Notice>}
          {plans.length > 0 ? (
            <ParetoPlot plans={plans} metric={metric} />
          ) : (
            <Placeholder>No plan is realistic. {realisticRule(front)}</Placeholder>
          )}
          {front.gaps.length > 0 && (
            <div className="gaps" tabIndex={0}>
              <Notice tone="warning">
                {front.gaps.map(describeGap).join(' ')} {realisticRule(front)}
              </Notice>
            </div>
          )}
        </>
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

function realisticRule({ front }: Front): string {
  const need = front.some(({ coverageMin }) => coverageMin > 0)
    ? 'covers every voxel'
    : `has a 10th percentile of ${FALLBACK_COVERAGE_LOW}`;
  return `A realistic plan ${need}, and takes at most twice as long as the quickest that does.`;
}
