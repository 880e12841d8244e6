import { clamp } from '../numbers';
import type { Term } from './objective-function';
import { GOAL_MARGIN } from './objectives';
import type { WeightProblem } from './weight-problem';

/** On the sample points, a goal counts as met only with this margin, as a fraction of the prescription. */
const CLEARANCE = 0.004;
/** The least and the greatest factor by which a missed goal's weight is raised at once. */
const [LEAST_RAISE, GREATEST_RAISE] = [1.5, 4];
/** A goal that is still missed at this multiple of its first weight is given up, and keeps that weight. */
const GREATEST_FACTOR = 1024;
/** The levels follow the normalisation once it has moved by this fraction. */
const SCALE_STEP = 0.002;
/** A plan that needs more scaling than this is poor in any case, and its goals do not follow it further. */
export const [LEAST_SCALE, GREATEST_SCALE] = [0.95, 1.05];

/** The weights and dose levels of the clinical goals' terms, which are adjusted until the goals are met. */
export class GoalWeights {
  private readonly factors = new Map<number, number>();
  /** The factor by which the finished plan is expected to be scaled to its prescription. */
  private scale = 1;

  get abandonedCount(): number {
    return [...this.factors.values()].filter((factor) => factor >= GREATEST_FACTOR).length;
  }

  termsOf({ terms }: WeightProblem): Term[] {
    return terms.map((term, at) =>
      term.isGoal
        ? { ...term, weight: term.weight * (this.factors.get(at) ?? 1), levelGy: term.levelGy / this.scale }
        : term,
    );
  }

  /** Raises the weight of each goal that the scaled dose would miss. Returns whether a weight has changed. */
  update(problem: WeightProblem, dosesGy: Float64Array): boolean {
    const { doseGy } = problem.settings.prescription;
    const scale = clamp(doseGy / problem.prescribedFigureGy(dosesGy), LEAST_SCALE, GREATEST_SCALE);
    if (Math.abs(scale - this.scale) > SCALE_STEP) this.scale = scale;

    let hasChanged = false;
    problem.terms.forEach(({ isGoal, levelGy, penalties }, at) => {
      const factor = this.factors.get(at) ?? 1;
      if (!isGoal || factor >= GREATEST_FACTOR) return;
      const missGy = Math.max(...penalties.map((penalty) => penalty.missGy(dosesGy, levelGy / scale)));
      const excess = missGy / ((GOAL_MARGIN - CLEARANCE) * doseGy);
      if (excess <= 1) return;
      // The pull of a dose-volume term grows about with the square of its miss.
      this.factors.set(at, Math.min(GREATEST_FACTOR, factor * clamp(excess ** 2, LEAST_RAISE, GREATEST_RAISE)));
      hasChanged = true;
    });
    return hasChanged;
  }
}
