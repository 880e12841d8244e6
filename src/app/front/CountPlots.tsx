import { scaleLinear } from 'd3-scale';
import type { ReactElement } from 'react';
import type { CountFronts } from '../../core/io/results/front-file';
import type { Run } from '../../core/io/results/work-file';
import type { Tradeoff } from '../../core/methods/flexi-arc/pick';
import type { Size } from '../../views/size';
import { axisOver } from '../plots/axis';
import { refineRun } from '../run/run-actions';
import { attempt } from '../shell/message-store';
import { Placeholder } from '../ui/Panel';
import { coverageTitle, type Metric } from './metrics';

interface CountPlotsProps extends Size {
  readonly run: Run;
  readonly metric: Metric;
  readonly isBusy: boolean;
}

const MARGIN = { top: 24, right: 8, bottom: 32, left: 38 };
const GAP = 5;
const WORST_OF = { coverageMin: 'worstCoverageMin', coverageLow: 'worstCoverageLow' } as const;

/** Plots the front of each sector count side by side, on the same axes. Pressing one refines that count. */
export function CountPlots({ run, metric, isBusy, width, height }: CountPlotsProps): ReactElement {
  const counts = run.sectorCounts;
  if (counts.length === 0) return <Placeholder>These fronts appear when phase A is over.</Placeholder>;
  // These fronts hold only the figures that the search optimised.
  const { method, search } = run.settings;
  const figure = metric.endsWith('Min') ? 'coverageMin' : 'coverageLow';
  const columns = Math.ceil(Math.sqrt(counts.length));
  const cellWidth = (width - MARGIN.left - MARGIN.right + GAP) / columns - GAP;
  const cellHeight = (height - MARGIN.top - MARGIN.bottom + GAP) / Math.ceil(counts.length / columns) - GAP;
  const plans = counts.flatMap(({ surveyed, refined }) => [...surveyed, ...refined]);
  const x = scaleLinear(axisOver([0, ...plans.map(({ timeS }) => timeS)], 8).domain, [0, cellWidth]);
  const y = scaleLinear([0, 1.1 * Math.max(1, ...plans.map((plan) => plan[figure]))], [cellHeight - 3, 0]);
  const timeTicks = x.ticks(Math.max(1.5, cellWidth / 45));
  const dots = (front: readonly Tradeoff[], colour: string): ReactElement => (
    <g fill={colour}>
      {front.map((plan, at) => (
        <circle key={at} cx={x(plan.timeS)} cy={y(plan[figure])} r={Math.min(3, 1 + cellWidth / 120)} />
      ))}
    </g>
  );
  const cell = ({ sectorCount, surveyed, refined }: CountFronts, at: number): ReactElement => {
    const left = MARGIN.left + (at % columns) * (cellWidth + GAP);
    const top = MARGIN.top + Math.floor(at / columns) * (cellHeight + GAP);
    const refine = (): void => {
      if (!isBusy) attempt(() => refineRun(run, [sectorCount]));
    };
    return (
      <g
        key={sectorCount}
        className="count-cell"
        transform={`translate(${left} ${top})`}
        role="button"
        tabIndex={0}
        aria-label={`Refine ${sectorCount} sectors${refined.length > 0 ? ' again' : ''}`}
        aria-disabled={isBusy}
        onClick={refine}
        onKeyDown={({ key }) => {
          if (key === 'Enter' || key === ' ') refine();
        }}
      >
        <rect
          width={cellWidth}
          height={cellHeight}
          fill="var(--surface)"
          stroke="var(--line-strong)"
          strokeOpacity={0.6}
        />
        <path
          d={[
            ...timeTicks.map((timeS) => `M${x(timeS)} 0V${cellHeight}`),
            ...y.ticks(2).map((layers) => `M0 ${y(layers)}H${cellWidth}`),
          ].join('')}
          stroke="var(--line)"
        />
        {dots(surveyed, 'var(--muted)')}
        {dots(refined, 'var(--accent)')}
        <text x={4} y={12} fontWeight={600}>
          {sectorCount}
        </text>
        {at % columns === 0 &&
          y
            .ticks(2)
            .filter(Number.isInteger)
            .map((layers) => (
              <text key={layers} x={-4} y={y(layers) + 3} textAnchor="end">
                {layers}
              </text>
            ))}
        {at + columns >= counts.length &&
          timeTicks
            .slice(1)
            .filter((timeS) => x(timeS) < cellWidth - 6)
            .map((timeS) => (
              <text key={timeS} x={x(timeS)} y={cellHeight + 12} textAnchor="middle">
                {timeS}
              </text>
            ))}
      </g>
    );
  };
  return (
    <svg className="plot" width={width} height={height} role="group" aria-label="Fronts by the most sectors allowed">
      <circle cx={MARGIN.left + 3} cy={12} r={3} fill="var(--muted)" />
      <text x={MARGIN.left + 10} y={16}>
        Phase A
      </text>
      <circle cx={MARGIN.left + 68} cy={12} r={3} fill="var(--accent)" />
      <text x={MARGIN.left + 75} y={16}>
        Refined
      </text>
      <text data-screen-only x={width - MARGIN.right} y={16} textAnchor="end">
        Press a sector count to refine it
      </text>
      {counts.map(cell)}
      <text x={(width + MARGIN.left) / 2} y={height - 5} textAnchor="middle">
        {method === 'extended' ? 'Estimated time' : 'Time proxy'} (s)
      </text>
      <text transform={`translate(14 ${height / 2}) rotate(-90)`} textAnchor="middle">
        {coverageTitle(search.robust ? WORST_OF[figure] : figure)}
      </text>
    </svg>
  );
}
