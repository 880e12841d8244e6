import type { LeastCoverage } from './coverage';
import { maxBy } from '../../numbers';
import { logCoverageObjective } from './objectives';

export interface Tradeoff extends LeastCoverage {
  readonly timeS: number;
}

/** How phase C classifies a layer list on the front. */
export interface Verdict {
  /**
   * Whether the list covers every target voxel and takes at most twice as long as the quickest list that does. If no
   * list covers every voxel, a `coverageLow` of at least 2 is required instead.
   */
  readonly realistic: boolean;
  /**
   * Whether this is the one suggested list: the knee point of the realistic lists, or the best covered list if none is
   * realistic.
   */
  readonly suggested: boolean;
}

/** The `coverageLow` that a realistic plan needs if no plan covers every voxel. */
export const FALLBACK_COVERAGE_LOW = 2;
const LONGEST_REALISTIC_RATIO = 2;

/**
 * Runs phase C: marks the realistic plans, and suggests exactly one plan unless the front is empty. The suggested plan is one
 * of those that `isPreferred` accepts, if any of them covers the target.
 */
export function classifyFront<T extends Tradeoff>(
  front: readonly T[],
  isPreferred: (plan: T) => boolean = () => true,
): Verdict[] {
  const realistic = realisticPlans(front);
  const suggested =
    knee(realistic.filter(isPreferred)) ??
    knee(realisticPlans(front.filter(isPreferred))) ??
    knee(realistic) ??
    bestCovered(front);
  return front.map((plan) => ({ realistic: realistic.includes(plan), suggested: plan === suggested }));
}

export function bestCovered<T extends LeastCoverage>(plans: readonly T[]): T | undefined {
  return maxBy(plans, (plan) => -logCoverageObjective(plan));
}

function realisticPlans<T extends Tradeoff>(front: readonly T[]): T[] {
  const whole = front.filter(({ coverageMin }) => coverageMin > 0);
  const covering = whole.length > 0 ? whole : front.filter(({ coverageLow }) => coverageLow >= FALLBACK_COVERAGE_LOW);
  const quickestS = Math.min(...covering.map(({ timeS }) => timeS));
  return covering.filter(({ timeS }) => timeS <= LONGEST_REALISTIC_RATIO * quickestS);
}

/**
 * Returns the knee point: the plan furthest on the better side of the line from the quickest plan to the best covered
 * one. If no plan is on that side, it returns the best covered.
 */
function knee<T extends Tradeoff>(plans: readonly T[]): T | undefined {
  const [quickest, best] = [maxBy(plans, ({ timeS }) => -timeS), bestCovered(plans)];
  if (!quickest || !best) return undefined;
  const extraS = (plan: T): number => plan.timeS - quickest.timeS;
  const gain = (plan: T): number => logCoverageObjective(quickest) - logCoverageObjective(plan);
  const lead = (plan: T): number => gain(plan) * extraS(best) - extraS(plan) * gain(best);
  return maxBy([best, ...plans], lead);
}

/** Returns the quickest plan that is at least as good as `other` in both coverage figures. */
export function quickestAsGood<T extends Tradeoff>(plans: readonly T[], other: Tradeoff): T | undefined {
  const asGood = plans.filter((plan) => plan.coverageMin >= other.coverageMin && plan.coverageLow >= other.coverageLow);
  return maxBy(asGood, ({ timeS }) => -timeS);
}
