import type { KeyboardEvent, ReactElement } from 'react';
import { describeEngine } from '../../core/engines/engines';
import { describeGoalsMet } from '../../core/io/results/dose-wording';
import type { PlanResult } from '../../core/io/results/plan-result';
import { isFrontUnfinished, type Suggestion, suggestionOf } from '../../core/io/results/suggestion';
import { isDoseGuided, meetsGoals } from '../../core/methods/comparison';
import type { Verdict } from '../../core/methods/flexi-arc/pick';
import { sameJson } from '../../core/same-data';
import { LegendMark, PlanMark } from '../PlanMark';
import { lineThrough, XyPlot } from '../XyPlot';
import type { Size } from '../size';
import type { Quality } from './qualities';

interface DoseFrontPlotProps extends Size {
  readonly doses: readonly PlanResult[];
  /** By default it follows from these doses alone, without any check by Monte Carlo. */
  readonly suggestion?: Suggestion | null;
  readonly title: string;
  readonly quality: Quality;
  /** Where the figure comes from, if not from the doses' engine. */
  readonly note?: string;
  readonly selected?: PlanResult;
  readonly onSelect?: (dose: PlanResult) => void;
}

/** Here a verdict is `realistic` if the plan meets every goal. Plans of other methods, and stale ones, have none. */
const MARKS: readonly { readonly caption: string; readonly colour: string; readonly verdict: Verdict | null }[] = [
  { caption: 'Suggested', colour: 'var(--good)', verdict: { suggested: true, realistic: true } },
  { caption: 'Nearest', colour: 'var(--danger)', verdict: { suggested: true, realistic: false } },
  { caption: 'Meets all goals', colour: 'var(--good)', verdict: { suggested: false, realistic: true } },
  { caption: 'Misses a goal', colour: 'var(--danger)', verdict: { suggested: false, realistic: false } },
  { caption: 'Other plans', colour: 'var(--muted)', verdict: null },
];
const [SUGGESTED, NEAREST, MEETS, MISSES, OTHER] = MARKS;

/** Plots dose quality against delivery time for the dose-guided plans and any other plans that have a dose. */
export function DoseFrontPlot({
  doses,
  suggestion = suggestionOf(doses),
  title,
  quality,
  note = doses.length > 0 ? describeEngine(doses[0].evaluation.engine).title : undefined,
  selected,
  onSelect,
  ...size
}: DoseFrontPlotProps): ReactElement {
  const isUnfinished = isFrontUnfinished(doses);
  const markOf = (dose: PlanResult): (typeof MARKS)[number] => {
    if (!isDoseGuided(dose) || dose.isStale) return OTHER;
    if (dose === suggestion?.plan && !isUnfinished) return suggestion.meetsGoals ? SUGGESTED : NEAREST;
    const checked = suggestion?.rejected.find(({ list }) => sameJson(list, dose.list));
    return meetsGoals((checked ?? dose).evaluation) ? MEETS : MISSES;
  };
  const points = doses
    .flatMap((dose) => {
      const value = quality(dose);
      return value === undefined ? [] : [{ dose, value, timeS: dose.evaluation.totalTimeS, mark: markOf(dose) }];
    })
    .sort((a, b) => a.timeS - b.timeS);
  const front = improving(points.filter(({ mark }) => mark !== OTHER));
  const legend = MARKS.filter((own) => points.some(({ mark }) => mark === own)).map(({ caption, ...mark }) => ({
    caption,
    mark: <LegendMark {...mark} />,
  }));
  // Plans with static beams are drawn, but cannot be selected because they have no layer list.
  const controlOf = (dose: PlanResult): object | null | undefined =>
    dose.list &&
    onSelect && {
      className: 'plan-point',
      role: 'button',
      tabIndex: 0,
      'aria-label': dose.name,
      'aria-pressed': dose === selected,
      onClick: () => onSelect(dose),
      onKeyDown: ({ key }: KeyboardEvent) => (key === 'Enter' || key === ' ') && onSelect(dose),
    };
  return (
    <XyPlot
      {...size}
      label="Dose quality against delivery time"
      note={isUnfinished ? `Unfinished · ${note}` : note}
      interactive={onSelect !== undefined}
      x={{ title: 'Delivery time (s)', values: points.map(({ timeS }) => timeS) }}
      y={{ title, values: padded(points.map(({ value }) => value)) }}
      legend={legend}
    >
      {(x, y) => (
        <>
          {front.length > 1 && (
            <path
              d={lineThrough(front.map(({ timeS, value }) => [x(timeS), y(value)]))}
              fill="none"
              stroke="var(--line-strong)"
              strokeDasharray={isUnfinished ? '3 4' : undefined}
            />
          )}
          {points.map(({ dose, value, timeS, mark }, at) => (
            <g
              key={at}
              data-testid="dose-point"
              data-mark={mark.caption}
              transform={`translate(${x(timeS)} ${y(value)})`}
              {...controlOf(dose)}
            >
              <title>{`${dose.name}: ${timeS.toFixed(1)} s, ${title} ${value}, goals met: ${describeGoalsMet(dose)}`}</title>
              {dose === selected && <circle r={11.5} fill="none" stroke="var(--ink)" strokeWidth={1.5} />}
              <PlanMark colour={mark.colour} verdict={mark.verdict} />
            </g>
          ))}
        </>
      )}
    </XyPlot>
  );
}

/** Keeps each point that goes further than all quicker ones, in the direction in which the figure moves with time. */
function improving<T extends { readonly value: number }>(points: readonly T[]): T[] {
  const sign = Math.sign((points.at(-1)?.value ?? 0) - (points.at(0)?.value ?? 0));
  return points.filter(({ value }, at) => points.slice(0, at).every((quicker) => sign * (value - quicker.value) > 0));
}

/** Adds a little room above the values, so that the top mark keeps clear of the legend. */
function padded(values: readonly number[]): number[] {
  const [least, greatest] = [Math.min(...values), Math.max(...values)];
  return values.length > 0 ? [least, greatest + 0.06 * (greatest - least)] : [];
}
