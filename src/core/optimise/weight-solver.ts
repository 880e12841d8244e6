import type { DoseSettings } from '../evaluate/dose-settings';
import { indices, sum } from '../numbers';
import { type CorrectionPair, type Differentiable, minimise } from '../numerics/lbfgs';
import { augmentedMaximum, type SmoothMaximum } from '../numerics/maximum';
import { ActiveSet } from './active-set';
import { GoalWeights } from './goal-weights';
import type { InfluenceMatrix } from './influence-matrix';
import { ObjectiveFunction } from './objective-function';
import type { WeightProblem } from './weight-problem';
import { evenMu, functionOfMu, LEAST_STEP_SHARE, stepScales, targetSharesOf } from './weights';

/** For each effort, the residual at which the weights count as converged, and the iterations after which it is given up. */
export const EFFORTS: Record<DoseSettings['dose']['effort'], { tolerance: number; mostIterations: number }> = {
  quick: { tolerance: 0.4, mostIterations: 800 },
  standard: { tolerance: 0.06, mostIterations: 3000 },
  thorough: { tolerance: 0.001, mostIterations: 15_000 },
};

/** The first rounds are short, since the active set changes quickly then. */
const [FIRST_ROUND_ITERATIONS, ROUND_GROWTH, LONGEST_ROUND] = [5, 3, 30];
/** Goals are not judged, and no scenario is left out, before this round. */
const [FIRST_GOAL_ROUND, FIRST_CHOOSING_ROUND] = [5, 3];

/** A scenario without a multiplier is left out of a round if its value is below this fraction of the worst. */
const NEAR_WORST = 0.7;
/** Doses that the active set has missed are ignored if they cost less than this fraction of the round's gain. */
const HARMLESS_GAP = 0.1;
/** A round is undone if doses outside its active set have raised the objective by this many units of the residual. */
const GREATEST_RISE = 0.05;
/** The smoothing of the maximum over the scenarios, as a multiple of that maximum. */
const SMOOTHING = 2;

/**
 * Minimises the objective function, with its true worst scenario, over the spots' MU. It works in rounds. A round computes
 * all doses once, updates the scenarios' multipliers and the goals' weights, and runs L-BFGS on the active set alone.
 */
export class WeightSolver {
  /** The MU of each spot in one fraction. */
  readonly mu: Float64Array;
  iterations = 0;
  /** How far the MU were from optimal after the last round. */
  residual = Infinity;
  private round = 0;
  private multipliers: number[];
  private activeSet: ActiveSet;
  private readonly lower: Float64Array;
  private readonly isDropped: Uint8Array;
  private readonly evenMu: number;
  private readonly targetShares: Float64Array;
  private readonly goals = new GoalWeights();
  private readonly pairs: CorrectionPair[] = [];

  constructor(
    private problem: WeightProblem,
    private matrix: InfluenceMatrix,
    private readonly onIteration: () => void = () => undefined,
  ) {
    const { scenarioCount } = problem.sample;
    this.mu = evenMu(problem, matrix);
    this.evenMu = this.mu[0];
    [this.lower, this.isDropped] = [new Float64Array(matrix.spotCount), new Uint8Array(matrix.spotCount)];
    this.multipliers = indices(scenarioCount).map(() => 1 / scenarioCount);
    this.targetShares = targetSharesOf(problem, matrix);
    this.activeSet = new ActiveSet(matrix.doseCount, problem.settings.prescription.doseGy);
  }

  /** The number of goals that are missed at their greatest weight. */
  get abandonedGoalCount(): number {
    return this.goals.abandonedCount;
  }

  /** Goes on with other sample points, or other offsets. The objectives and the spots must be the same. */
  resample(problem: WeightProblem, matrix: InfluenceMatrix): void {
    [this.problem, this.matrix] = [problem, matrix];
    this.activeSet = new ActiveSet(matrix.doseCount, problem.settings.prescription.doseGy);
  }

  /** Sets the spots below this MU to 0, and keeps them there. Returns whether a spot had more than 0. */
  dropBelow(leastMu: number): boolean {
    const hasChanged = this.mu.some((own) => own > 0 && own < leastMu);
    this.mu.forEach((own, spot) => {
      if (own < leastMu) [this.mu[spot], this.lower[spot], this.isDropped[spot]] = [0, 0, 1];
    });
    return hasChanged;
  }

  /** Makes this MU the lower bound of every spot that is not dropped. */
  holdAbove(leastMu: number): void {
    this.isDropped.forEach((isDropped, spot) => {
      if (!isDropped) this.mu[spot] = Math.max(this.mu[spot], (this.lower[spot] = leastMu));
    });
  }

  /** Returns the objective value, with the true worst scenario and with the goals' current weights. */
  value(): number {
    const { nominal, byScenario } = this.objective(augmentedMaximum(this.multipliers, 1)).parts(
      this.matrix.doses(this.mu),
    );
    return nominal + Math.max(...byScenario);
  }

  /**
   * Runs rounds until the residual is within the tolerance and no goal's weight changes, or until `iterations` has reached
   * `lastIteration`. Returns whether the first of these has happened.
   */
  solve(tolerance: number, lastIteration: number): boolean {
    let dosesGy = this.matrix.doses(this.mu);
    while (this.iterations < lastIteration) {
      dosesGy = this.runRound(dosesGy, tolerance, lastIteration);
      if (this.round < FIRST_GOAL_ROUND) continue;
      const hasRaisedGoals = this.goals.update(this.problem, dosesGy);
      if (this.residual <= tolerance && !hasRaisedGoals) return true;
    }
    return false;
  }

  /** Takes all doses of the current MU, and returns those of the new MU. */
  private runRound(dosesGy: Float64Array, tolerance: number, lastIteration: number): Float64Array {
    const { mu, round, multipliers } = this;
    const before = this.objective(augmentedMaximum(multipliers, 1)).parts(dosesGy);
    const greatest = Math.max(...before.byScenario);
    const unit = this.unitOf(before.nominal + greatest);
    const worst = augmentedMaximum(multipliers, SMOOTHING * Math.max(greatest, 1e-3 * unit));
    const whole = this.objective(worst);
    const keptOf = (byScenario: readonly number[]): boolean[] =>
      byScenario.map(
        (value, at) => round < FIRST_CHOOSING_ROUND || multipliers[at] > 0 || value >= NEAR_WORST * greatest,
      );
    const selection = this.activeSet.select(whole, dosesGy, keptOf(before.byScenario), round);
    const startMu = mu.slice();
    // The rest of the tolerance is left for the two gaps below.
    const active = this.minimiseOn(
      functionOfMu(whole.select(selection), this.matrix.select(selection)),
      0.9 * tolerance * unit,
      lastIteration,
    );
    this.round++;

    const newGy = this.matrix.doses(mu);
    const { nominal, byScenario } = whole.parts(newGy);
    const { value, derivatives } = worst(byScenario);
    const activeSetGap = Math.max(0, nominal + value - active.value);
    const gain = before.nominal + worst(before.byScenario).value - nominal - value;
    if (activeSetGap > HARMLESS_GAP * Math.max(gain, tolerance * unit))
      this.activeSet.keepMissed(whole, newGy, keptOf(byScenario), selection, round);
    if (gain < -GREATEST_RISE * unit) {
      mu.set(startMu);
      this.residual = activeSetGap / unit + Math.max(1, tolerance);
      return this.matrix.doses(mu);
    }
    const minimaxGap = Math.max(...byScenario) - sum(byScenario.map((own, at) => derivatives[at] * own));
    this.residual = (active.stationarity + activeSetGap + minimaxGap) / unit;
    this.multipliers = derivatives;
    return newGy;
  }

  /**
   * Runs L-BFGS for one round. The gradient swings from step to step in the stiffest directions, where little is to be
   * gained. So stationarity is measured on the mean gradient of the round, as in a bundle method.
   */
  private minimiseOn(
    f: Differentiable,
    enoughStationarity: number,
    lastIteration: number,
  ): { value: number; stationarity: number } {
    const { mu, lower, pairs } = this;
    const mostIterations = Math.min(
      LONGEST_ROUND,
      FIRST_ROUND_ITERATIONS + ROUND_GROWTH * this.round,
      Math.ceil(lastIteration - this.iterations),
    );
    const meanGradient = new Float64Array(mu.length);
    let [count, stationarity] = [0, Infinity];
    const value = minimise(f, mu, {
      lower,
      fixed: this.isDropped,
      mostIterations,
      pairs,
      scales: stepScales(mu, this.evenMu, this.targetShares),
      isDone: (gradient) => {
        this.iterations++;
        this.onIteration();
        count++;
        for (let spot = 0; spot < mu.length; spot++)
          meanGradient[spot] += (gradient[spot] - meanGradient[spot]) / count;
        stationarity = this.stationarityOf(meanGradient);
        return count >= mostIterations / 2 && stationarity <= enoughStationarity;
      },
    });
    return { value, stationarity };
  }

  /**
   * Returns how far the Karush-Kuhn-Tucker conditions are missed: the fall of the objective, to first order, if each spot
   * moved downhill by its own size. It is 0 exactly at an optimum.
   */
  private stationarityOf(gradient: Float64Array): number {
    const { mu, lower, isDropped } = this;
    const leastRise = LEAST_STEP_SHARE * this.evenMu;
    let total = 0;
    for (let spot = 0; spot < mu.length; spot++) {
      if (isDropped[spot]) continue;
      const derivative = gradient[spot];
      total += derivative > 0 ? derivative * (mu[spot] - lower[spot]) : -derivative * Math.max(mu[spot], leastRise);
    }
    return total;
  }

  /**
   * Returns the unit of the residual: the value of missing each objective by 1 % of the prescription, plus a tenth of the
   * current value. The value alone would not do, since it nears 0 for an easy case.
   */
  private unitOf(value: number): number {
    const { terms, settings } = this.problem;
    const weights = sum(terms.map(({ weight, isGoal }) => (isGoal ? 0 : weight)));
    return Math.max(Number.EPSILON, weights * (0.01 * settings.prescription.doseGy) ** 2 + 0.1 * value);
  }

  private objective(worst: SmoothMaximum): ObjectiveFunction {
    return new ObjectiveFunction(this.goals.termsOf(this.problem), this.multipliers.length, worst);
  }
}
