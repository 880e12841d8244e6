import type { DetailedResult, PlanResult } from '../core/io/results/plan-result';
import { type Suggestion, suggestionOf } from '../core/io/results/suggestion';
import type { TaskOptions } from '../runtime/progress';
import type { BoundCase } from './bound-case';
import { confirmPlan } from './dose';

/** Has Monte Carlo check the suggested plan of a front by dose, and the next one for as long as the check fails. */
export async function checkSuggestion(
  bound: BoundCase,
  plans: readonly DetailedResult[],
  options: TaskOptions,
): Promise<Suggestion<DetailedResult> & { readonly checked: DetailedResult }> {
  const confirmations = new Map<PlanResult, DetailedResult>();
  for (;;) {
    const suggestion = suggestionOf(plans, (plan) => confirmations.get(plan));
    if (!suggestion) throw new Error('A front by dose has no current plan.');
    const { plan, checked } = suggestion;
    if (checked) return { ...suggestion, checked };
    confirmations.set(plan, await confirmPlan(bound, plan, options));
  }
}
