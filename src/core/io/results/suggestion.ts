import { planEngineOf } from '../../evaluate/final-dose';
import { byNearness, hasRoom, inOrderOfSuggestion, isDoseGuided, meetsGoals } from '../../methods/comparison';
import type { PlanResult } from './plan-result';

/** Monte Carlo checks at most this many plans of a front. */
const MOST_CHECKS = 3;

/** The plan of a front by dose that a planner should take, or the nearest to that if none meets the goals. */
export interface Suggestion<T extends PlanResult = PlanResult> {
  /** The plan as the front holds it. */
  readonly plan: T;
  /** The plan with the dose of the engine that the settings ask for. It is null until Monte Carlo has checked the plan. */
  readonly checked: T | null;
  /** Whether the plan meets every goal, by the best engine that has judged it. */
  readonly meetsGoals: boolean;
  /** The plans that Monte Carlo has checked and found wanting, with its dose. */
  readonly rejected: readonly T[];
}

/**
 * Goes through the plans in their order of suggestion, until one meets its goals with room to spare under Monte Carlo too, or
 * has not been checked yet. If none passes, the nearest of those checked is taken. Returns null if there is no current plan.
 */
export function suggestionOf<T extends PlanResult>(
  plans: readonly T[],
  confirmationOf: (plan: T) => T | undefined = () => undefined,
): Suggestion<T> | null {
  const ordered = inOrderOfSuggestion(plans);
  const worthChecking = ordered
    .filter(({ evaluation }, at) => at === 0 || meetsGoals(evaluation))
    .slice(0, MOST_CHECKS);
  const tried: { plan: T; checked: T }[] = [];
  const suggest = (plan: T, checked: T | null): Suggestion<T> => ({
    plan,
    checked,
    meetsGoals: meetsGoals((checked ?? plan).evaluation),
    rejected: tried.filter((own) => own.plan !== plan).map((own) => own.checked),
  });
  for (const plan of worthChecking) {
    if (plan.evaluation.engine === planEngineOf(plan.provenance.settings)) return suggest(plan, plan);
    const checked = confirmationOf(plan);
    if (!checked || hasRoom(checked.evaluation)) return suggest(plan, checked ?? null);
    tried.push({ plan, checked });
  }
  const nearest = tried.toSorted((a, b) => byNearness(a.checked.evaluation, b.checked.evaluation)).at(0);
  return nearest ? suggest(nearest.plan, nearest.checked) : null;
}

/** Each plan of a front by dose has this among its warnings until the search has ended, so that saved work keeps it too. */
export const UNFINISHED_FRONT = 'The search by dose had not finished. Run to the end, it may suggest another plan.';

export function isOfUnfinishedFront({ provenance }: PlanResult): boolean {
  return provenance.warnings.includes(UNFINISHED_FRONT);
}

export function isFrontUnfinished(plans: readonly PlanResult[]): boolean {
  return plans.some((plan) => !plan.isStale && isOfUnfinishedFront(plan));
}

export function withFrontFinished(result: PlanResult, isFinished: boolean): PlanResult {
  if (!isDoseGuided(result) || isOfUnfinishedFront(result) !== isFinished) return result;
  const others = result.provenance.warnings.filter((warning) => warning !== UNFINISHED_FRONT);
  return {
    ...result,
    provenance: { ...result.provenance, warnings: isFinished ? others : [...others, UNFINISHED_FRONT] },
  };
}
