import type { Evaluation } from './evaluate';
import type { DoseFigures } from './figures';
import { type GoalResult, nameOfGoal } from './goals';

export type ComparedFigures = Pick<Evaluation, 'organMeanGy'> & {
  readonly goals: readonly Pick<GoalResult, 'structure' | 'goal' | 'worstCase' | 'met'>[];

  readonly nominal: Pick<DoseFigures, 'hi' | 'ci'>;
  readonly worst: Pick<DoseFigures, 'd98Gy'>;
};

export const AS_GOOD_RULE =
  'A dose is as good as another when its worst-case target D98 is at most 0.5 % of the prescription lower, its HI at most ' +
  '0.01 higher, its CI at most 1.1 times as high, and the mean dose of each spared organ at most 1 % of the prescription ' +
  'higher, and when it meets every clinical goal that the other meets, including those for hot spots.';

/** This tolerance keeps a floating-point error from failing a figure that lies exactly on its limit. */
const ROUNDING = 1e-9;

/** Names the figures in which `plan` is worse than `other` by `AS_GOOD_RULE`. The list is empty if it is as good. */
export function shortfalls(plan: ComparedFigures, other: ComparedFigures, prescriptionGy: number): string[] {
  const excesses: [string, number][] = [
    ['worst-case D98', other.worst.d98Gy - plan.worst.d98Gy - 0.005 * prescriptionGy],
    ['HI', plan.nominal.hi - other.nominal.hi - 0.01],
    ['CI', plan.nominal.ci - 1.1 * other.nominal.ci],
    ...Object.entries(other.organMeanGy).map(([organ, meanGy]): [string, number] => [
      `mean dose of ${organ}`,
      plan.organMeanGy[organ] - meanGy - 0.01 * prescriptionGy,
    ]),
  ];
  const metByOther = other.goals.filter(({ met }) => met).map(nameOfGoal);

  return [
    ...excesses.flatMap(([figure, excess]) => (excess <= ROUNDING ? [] : [figure])),
    ...plan.goals
      .filter(({ met }) => !met)
      .map(nameOfGoal)
      .filter((name) => metByOther.includes(name)),
  ];
}
