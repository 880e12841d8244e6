import { createContext, type KeyboardEvent, memo, type ReactElement, use, useMemo } from 'react';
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
import type { ChosenList } from '../../core/io/results/front-file';
import type { Run } from '../../core/io/results/work-file';
import { shortName } from '../../core/methods/comparison';
import { evenSectorArcs } from '../../core/methods/even-sectors/even-sectors';
import type { Verdict } from '../../core/methods/flexi-arc/pick';
import type { FrontEntry } from '../../core/methods/flexi-arc/scoring';
import { ColourBar } from '../../views/ColourBar';
import { LegendMark, PlanMark } from '../../views/PlanMark';
import { countColours } from '../../views/colours';
import type { Size } from '../../views/size';
import { clickCoveragePoint } from '../dose-front/dose-front-actions';
import { useDoses } from '../dose/dose-store';
import { areComparable, usePins } from '../pins/pin-store';
import { describePlan, FIGURES } from '../plan/figures';
import { hoverPlan, isSameList, selectList, useChoice, useSelection } from '../plan/selection-store';
import { AXIS_STYLE, axisOver, xTitle, yTitle } from '../plots/axis';
import { useIsRunStale } from '../run/run-store';
import { steppedIndex } from '../ui/keys';
import { coverageTitle, type Metric, TIME_TITLES, type TimeMetric } from './metrics';

interface ParetoPlotProps extends Size {
  readonly run: Run;
  readonly plans: readonly FrontEntry[];
  readonly metric: Metric;
  readonly timeMetric: TimeMetric;
}

interface Point extends ChosenList {
  readonly timeS: number;
  readonly coverage: number;
  /** This is null for a plan that is not on this front. */
  readonly verdict: Verdict | null;
  readonly letter?: string;
}

/** The plans of a stale front are neither suggested nor realistic. */
const NO_VERDICT: Verdict = { suggested: false, realistic: false };

/** Returns the run's plans, plus the pinned plans and even-sector arcs with comparable settings, sorted by time. */
function usePoints({ run, plans, metric, timeMetric }: ParetoPlotProps): Point[] {
  const allPins = usePins((state) => state.pins);
  const doses = useDoses((state) => state.doses);
  const isStale = useIsRunStale(run);
  return useMemo(() => {
    const pins = allPins.filter(({ provenance }) => areComparable(provenance.settings, run.settings));
    const own = plans.map((plan) => ({
      list: plan,
      provenance: run,
      verdict: isStale ? NO_VERDICT : plan,
      letter: pins.find((pin) => isSameList(pin.list, plan))?.letter,
    }));
    const otherPins = pins
      .filter((pin) => !own.some(({ letter }) => letter === pin.letter))
      .map((pin) => ({ ...pin, verdict: null }));
    const evenArcs = doses.flatMap(({ name, kind, list, provenance, isStale: isDoseStale }) =>
      list &&
      (isStale || !isDoseStale) &&
      kind === evenSectorArcs.kind &&
      areComparable(provenance.settings, run.settings) &&
      !pins.some((pin) => isSameList(pin.list, list))
        ? [{ list, provenance, verdict: null, letter: shortName({ name, kind }) }]
        : [],
    );
    return [...own, ...otherPins, ...evenArcs]
      .map((point) => ({ ...point, timeS: point.list[timeMetric], coverage: point.list[metric] }))
      .sort((a, b) => a.timeS - b.timeS);
  }, [allPins, doses, run, plans, metric, timeMetric, isStale]);
}

export function ParetoPlot(props: ParetoPlotProps): ReactElement {
  const points = usePoints(props);
  const selected = useChoice()?.list;
  const onKeyDown = (event: KeyboardEvent): void => {
    const at = steppedIndex(
      event,
      selected ? points.findIndex(({ list }) => isSameList(list, selected)) : -1,
      points.length,
    );
    if (at !== null) selectList(points[at]);
  };
  return (
    <div
      className="plot"
      role="group"
      aria-label="Pareto plot. The arrow keys step through the plans."
      tabIndex={0}
      onKeyDown={onKeyDown}
      onPointerLeave={() => hoverPlan(null)}
    >
      <Chart
        points={points}
        metric={props.metric}
        timeMetric={props.timeMetric}
        width={props.width}
        height={props.height}
      />
      <span className="sr-only" role="status">
        {selected && describePlan(selected)}
      </span>
    </div>
  );
}

const Colours = createContext(countColours([0]));

/** Each mark subscribes to the selection itself, so that a click does not lay out the whole chart again. */
const Chart = memo(function Chart({
  points,
  metric,
  timeMetric,
  width,
  height,
}: Size & { readonly points: Point[]; readonly metric: Metric; readonly timeMetric: TimeMetric }): ReactElement {
  const colours = countColours(points.map(({ list }) => list.layerCount));
  const isNarrow = width < 400;
  return (
    <Colours value={colours}>
      <ScatterChart
        width={width}
        height={height}
        margin={{ top: isNarrow ? 44 : 30, right: 18, bottom: 4, left: 4 }}
        accessibilityLayer={false}
      >
        <CartesianGrid stroke="var(--line)" />
        <XAxis
          {...AXIS_STYLE}
          {...axisOver(
            points.map(({ timeS }) => timeS),
            Math.round(width / 70),
          )}
          dataKey="timeS"
          height={36}
          padding={{ left: 10, right: 4 }}
          label={xTitle(`${TIME_TITLES[timeMetric]} at 1 s a layer (s)`)}
        />
        <YAxis
          {...AXIS_STYLE}
          {...axisOver([0, ...points.map(({ coverage }) => coverage)], Math.round(height / 45))}
          dataKey="coverage"
          width={42}
          padding={{ bottom: 10, top: 8 }}
          label={yTitle(coverageTitle(metric))}
        />
        <Tooltip cursor={false} isAnimationActive={false} content={PlanTooltip} />
        <Scatter data={points} shape={PointMark} isAnimationActive={false} />
        {points.every(({ verdict }) => verdict !== NO_VERDICT) && <Legend />}
        <ColourBar scale={colours} unit="layers" x={width - 126} y={isNarrow ? 29 : 13} />
      </ScatterChart>
    </Colours>
  );
});

function PointMark(props: ScatterShapeProps): ReactElement {
  return <Mark x={props.cx ?? 0} y={props.cy ?? 0} point={props.payload as Point} />;
}

const LETTER_LABEL = { x: -9, y: -10, textAnchor: 'end' } as const;
/** The even-sector arcs lie side by side at low coverage, where level names would overlap. */
const SLANTED_LABEL = { x: 11, y: 3, transform: 'rotate(-55)' };

function Mark({ x, y, point }: { readonly x: number; readonly y: number; readonly point: Point }): ReactElement {
  const { list, verdict, letter } = point;
  const isSelected = useSelection(({ choice }) => choice !== null && isSameList(choice.list, list));
  return (
    <g
      className="plan-point"
      data-testid={verdict ? 'plan-point' : 'pin-point'}
      data-selected={isSelected}
      transform={`translate(${x} ${y})`}
      onClick={() => clickCoveragePoint(point)}
      onPointerEnter={() => hoverPlan(list)}
      onPointerLeave={() => hoverPlan(null)}
    >
      {isSelected && <circle r={11.5} fill="none" stroke="var(--ink)" strokeWidth={1.5} pointerEvents="none" />}
      <PlanMark colour={use(Colours).of(list.layerCount)} verdict={verdict} />
      {letter !== undefined && (
        <text className="halo" {...(letter.length > 1 ? SLANTED_LABEL : LETTER_LABEL)} pointerEvents="none">
          {letter}
        </text>
      )}
    </g>
  );
}

const LEGEND = [
  { caption: 'Suggested', x: 18, suggested: true, realistic: true },
  { caption: 'Short, covering', x: 98, suggested: false, realistic: true },
  { caption: 'Other', x: 200, suggested: false, realistic: false },
];

function Legend(): ReactElement {
  return (
    <>
      {LEGEND.map(({ caption, x, ...verdict }) => (
        <g key={caption} transform={`translate(${x} 13)`}>
          <LegendMark colour="var(--muted)" verdict={verdict} />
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
          <dd>{of(point.list)}</dd>
        </div>
      ))}
    </dl>
  );
}
