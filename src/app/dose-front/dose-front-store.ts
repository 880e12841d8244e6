import { useMemo } from 'react';
import { create } from 'zustand';
import type { SimulatedFigures } from '../../core/evaluate/simulated/simulated';
import type { PlanResult } from '../../core/io/results/plan-result';
import { type Suggestion, suggestionOf } from '../../core/io/results/suggestion';
import { isDoseGuided } from '../../core/methods/comparison';
import type { Plan } from '../../core/plan/plan';
import { confirmationOf, useDoses, usePeerDoses } from '../dose/dose-store';

export type FrontView = 'dose' | 'coverage' | 'counts' | 'convergence';

interface DoseFrontState {
  /** The plot that the user or the search has chosen. Without one, a front by dose is shown if there is one. */
  readonly view: FrontView | null;
  readonly isSearching: boolean;
  /** The LET of plans that have the pencil beam's dose, from a brief simulation of their spots. It is not saved. */
  readonly lets: ReadonlyMap<Plan, SimulatedFigures['let']>;
}

export const useDoseFront = create<DoseFrontState>(() => ({ view: null, isSearching: false, lets: new Map() }));

export function resetDoseFront(): void {
  useDoseFront.setState(useDoseFront.getInitialState());
}

export function showFrontView(view: FrontView): void {
  useDoseFront.setState({ view });
}

export function useFrontView(): FrontView {
  const hasFront = useDoses(({ doses }) => doses.some(isDoseGuided));
  return useDoseFront(({ view }) => view) ?? (hasFront ? 'dose' : 'coverage');
}

/** `peers` are the plans that may be compared, and `doses` are all, with those of Monte Carlo. */
export function suggestionAmong(peers: readonly PlanResult[], doses: readonly PlanResult[]): Suggestion | null {
  return suggestionOf(peers, (plan) => confirmationOf(plan, doses));
}

export function useSuggestion(): Suggestion | null {
  const [peers, doses] = [usePeerDoses(), useDoses((state) => state.doses)];
  return useMemo(() => suggestionAmong(peers, doses), [peers, doses]);
}
