import type { KeyboardEvent, ReactElement } from 'react';
import { describeEngine } from '../../core/engines/engines';
import type { Evaluation } from '../../core/evaluate/evaluate';
import { complicationOf, describeGoalsMet } from '../../core/io/results/dose-wording';
import type { PlanResult } from '../../core/io/results/plan-result';
import { isDoseGuided, meetsGoals, suggestedByDose } from '../../core/methods/comparison';
import type { Verdict } from '../../core/methods/flexi-arc/pick';
import type { Settings } from '../../core/settings/settings';
import { LegendMark, PlanMark } from '../PlanMark';
import { XyPlot } from '../XyPlot';
import type { Size } from '../size';

export type Quality = (evaluation: Evaluation) => number | undefined;

/** Returns the quantities that the plot's y axis can show, by their titles. */
export function qualitiesOf({ oars, dose }: Settings): Record<string, Quality> {
  return Object.fromEntries<Quality>([
    ['Worst-case D98 (Gy)', ({ worst }) => worst.d98Gy],
    ['Body D0.03cc (Gy)', ({ statistics }) => statistics?.bodyMaxGy],
    ['HI', ({ nominal }) => nominal.hi],
    ['CI', ({ nominal }) => nominal.ci],
    ...oars.map(({ name }): [string, Quality] => [`${name}, mean (Gy)`, ({ organMeanGy }) => organMeanGy[name]]),
    ...dose.endpoints.map((endpoint): [string, Quality] => [
      `${endpoint.name}, ${endpoint.structure} (%)`,
      (evaluation) => complicationOf(evaluation, endpoint)?.ntcpPercent,
    ]),
  ]);
}

interface DoseFrontPlotProps<T> extends Size {
  readonly doses: readonly T[];
  readonly title: string;
  readonly quality: Quality;
  readonly selected?: T;
  readonly onSelect?: (dose: T) => void;
}

const colourOf = (verdict: Verdict | null): string =>
  verdict ? (verdict.realistic ? 'var(--good)' : 'var(--accent)') : 'var(--muted)';
const LEGEND = Object.entries({
  Suggested: { suggested: true, realistic: true },
  'Meets goals': { suggested: false, realistic: true },
  Misses: { suggested: false, realistic: false },
  'Other plans': null,
}).map(([caption, verdict]) => ({
  caption,
  mark: <LegendMark colour={colourOf(verdict)} verdict={verdict} />,
}));

/** Plots dose quality against delivery time for the dose-guided plans and any other plans that have a dose. */
export function DoseFrontPlot<T extends PlanResult>({
  doses,
  title,
  quality,
  selected,
  onSelect,
  ...size
}: DoseFrontPlotProps<T>): ReactElement {
  const points = doses
    .flatMap((dose) => {
      const value = quality(dose.evaluation);
      return value === undefined ? [] : [{ dose, value, timeS: dose.evaluation.totalTimeS }];
    })
    .sort((a, b) => a.timeS - b.timeS);
  const suggested = suggestedByDose(doses);
  // Plans with static beams are drawn, but cannot be selected because they have no layer list.
  const controlOf = (dose: T): object | null | undefined =>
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
      note={doses.length > 0 ? describeEngine(doses[0].evaluation.engine).title : undefined}
      interactive={onSelect !== undefined}
      x={{ title: 'Delivery time (s)', values: points.map(({ timeS }) => timeS) }}
      y={{ title, values: points.map(({ value }) => value) }}
      legend={LEGEND}
    >
      {(x, y) =>
        points.map(({ dose, value, timeS }, at) => {
          const verdict =
            isDoseGuided(dose) && !dose.isStale
              ? { suggested: dose === suggested, realistic: meetsGoals(dose.evaluation) }
              : null;
          return (
            <g key={at} data-testid="dose-point" transform={`translate(${x(timeS)} ${y(value)})`} {...controlOf(dose)}>
              <title>{`${dose.name}: ${timeS.toFixed(1)} s, ${title} ${value}, goals met: ${describeGoalsMet(dose)}`}</title>
              {dose === selected && <circle r={11.5} fill="none" stroke="var(--ink)" strokeWidth={1.5} />}
              <PlanMark colour={colourOf(verdict)} verdict={verdict} />
            </g>
          );
        })
      }
    </XyPlot>
  );
}
