import { create } from 'zustand';
import type { Front, JudgedPlan } from '../../core/formats/results';
import type { Plan } from '../../core/preselect/plans';
import { sameJson } from '../../core/text';
import { useRun } from '../run/run-store';

interface SelectionState {
  /** Null follows the suggested plan. */
  readonly plan: JudgedPlan | null;
}

export const useSelection = create<SelectionState>(() => ({ plan: null }));

export function selectPlan(plan: JudgedPlan): void {
  useSelection.setState({ plan });
}

export function isSamePlan(a: Plan, b: Plan): boolean {
  return a === b || (a.timeProxyS === b.timeProxyS && sameJson(a.layers, b.layers));
}

/** Keeps the selection only if the new front still holds it. */
export function clearSelection(front?: Front): void {
  useSelection.setState(({ plan }) => ({
    plan: (plan && front?.front.find((other) => isSamePlan(plan, other))) ?? null,
  }));
}

export function useSelectedPlan(): JudgedPlan | null {
  const suggested = useRun(({ front }) => front?.front.find((plan) => plan.suggested));
  return useSelection(({ plan }) => plan) ?? suggested ?? null;
}
