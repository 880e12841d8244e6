import { scaleLinear } from 'd3-scale';
import type { KeyboardEvent, ReactElement } from 'react';
import {
  CartesianGrid,
  Scatter,
  ScatterChart,
  type ScatterShapeProps,
  Tooltip,
  type TooltipContentProps,
  XAxis,
  YAxis,
} from 'recharts';
import type { JudgedPlan } from '../../core/formats/results';
import { describePlan, FIGURES } from '../plan/figures';
import { isSamePlan, selectPlan, useSelectedPlan } from '../plan/selection-store';
import { ColourBar } from '../ui/ColourBar';
import { countColours } from '../ui/colours';
import { steppedIndex } from '../ui/keys';
import { Measured } from '../ui/Measured';
import { PlanMark } from './PlanMark';

export const METRIC_TITLES = { coverageMin: 'Minimum coverage', coverageLow: '10th-percentile coverage' };
export type Metric = keyof typeof METRIC_TITLES;

interface ParetoPlotProps {
  readonly plans: readonly JudgedPlan[];
  readonly metric: Metric;
}

const AXIS = { type: 'number', stroke: 'var(--line-strong)', interval: 0, tick: { fill: 'var(--muted)' } } as const;

/** Round ends and ticks for an axis that holds the values. */
export function axisOver(values: readonly number[], tickCount: number): { domain: number[]; ticks: number[] } {
  const least = Math.min(...values);
  const scale = scaleLinear([least, Math.max(least + 1, ...values)], [0, 1]).nice(tickCount);
  return { domain: scale.domain(), ticks: scale.ticks(tickCount).filter(Number.isInteger) };
}

export function ParetoPlot({ plans, metric }: ParetoPlotProps): ReactElement {
  const selected = useSelectedPlan();
  const selectedAt = selected ? plans.findIndex((plan) => isSamePlan(plan, selected)) : -1;
  const colours = countColours(plans.map(({ layerCount }) => layerCount));
  const onKeyDown = (event: KeyboardEvent): void => {
    const at = steppedIndex(event, selectedAt, plans.length);
    if (at !== null) selectPlan(plans[at]);
  };
  const mark = ({ cx = 0, cy = 0, payload }: ScatterShapeProps): ReactElement => {
    const { plan } = payload as Point;
    return (
      <g
        className="plan-point"
        data-testid="plan-point"
        transform={`translate(${cx} ${cy})`}
        onClick={() => selectPlan(plan)}
      >
        <PlanMark colour={colours.of(plan.layerCount)} {...plan} selected={plan === plans[selectedAt]} />
      </g>
    );
  };
  const points = plans.map((plan): Point => ({ timeS: plan.timeProxyS, coverage: plan[metric], plan }));
  return (
    <Measured>
      {({ width, height }) => (
        <div
          className="plot"
          role="group"
          aria-label="Pareto plot. The arrow keys step through the plans."
          tabIndex={0}
          onKeyDown={onKeyDown}
        >
          <ScatterChart
            width={width}
            height={height}
            margin={{ top: 28, right: 18, bottom: 4, left: 4 }}
            accessibilityLayer={false}
          >
            <CartesianGrid stroke="var(--line)" />
            <XAxis
              {...AXIS}
              {...axisOver(
                points.map(({ timeS }) => timeS),
                Math.round(width / 80),
              )}
              dataKey="timeS"
              height={38}
              padding={{ left: 10, right: 4 }}
              label={{ value: 'Delivery time, proxy (s)', position: 'insideBottom', fill: 'var(--muted)' }}
            />
            <YAxis
              {...AXIS}
              {...axisOver([0, ...points.map(({ coverage }) => coverage)], Math.round(height / 55))}
              dataKey="coverage"
              width={44}
              padding={{ bottom: 10, top: 4 }}
              label={{
                value: `${METRIC_TITLES[metric]} (layers)`,
                angle: -90,
                position: 'insideLeft',
                textAnchor: 'middle',
                offset: 10,
                fill: 'var(--muted)',
              }}
            />
            <Tooltip cursor={false} isAnimationActive={false} content={PlanTooltip} />
            <Scatter data={points} shape={mark} isAnimationActive={false} />
            <Legend />
            <ColourBar scale={colours} unit="layers" x={width - 130} y={12} />
          </ScatterChart>
          <span className="sr-only" role="status">
            {selected && describePlan(selected)}
          </span>
        </div>
      )}
    </Measured>
  );
}

interface Point {
  readonly timeS: number;
  readonly coverage: number;
  readonly plan: JudgedPlan;
}

function Legend(): ReactElement {
  const entries = [
    { caption: 'Suggested', x: 18, suggested: true, realistic: true },
    { caption: 'Realistic', x: 98, suggested: false, realistic: true },
    { caption: 'Other', x: 166, suggested: false, realistic: false },
  ];
  return (
    <>
      {entries.map(({ caption, x, ...verdict }) => (
        <g key={caption} transform={`translate(${x} 12)`}>
          <g transform="scale(0.75)">
            <PlanMark colour="var(--muted)" {...verdict} selected={false} />
          </g>
          <text x={9} y={4}>
            {caption}
          </text>
        </g>
      ))}
    </>
  );
}

function PlanTooltip({ payload }: TooltipContentProps): ReactElement | null {
  const point = payload.at(0)?.payload as Point | undefined;
  if (!point) return null;
  return (
    <dl className="floating plan-tooltip" data-testid="plan-tooltip">
      {FIGURES.map(({ label, of }) => (
        <div key={label} className="row">
          <dt className="grow muted">{label}</dt>
          <dd>{of(point.plan)}</dd>
        </div>
      ))}
    </dl>
  );
}
