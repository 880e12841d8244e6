import { useMemo } from 'react';
import { create } from 'zustand';
import type { DoseVolume } from '../../core/engines/dose-grid';
import { peerKey, type PlanResult } from '../../core/io/results/plan-result';
import { withStaleness } from '../../core/io/results/staleness';
import { isDoseGuided } from '../../core/methods/comparison';
import type { ScoredLayerList } from '../../core/methods/flexi-arc/scoring';
import { comparisonEngineOf, doseKey } from '../../core/settings/stage-inputs';
import { maxBy } from '../../core/numbers';
import type { Progress } from '../../runtime/progress';
import { isSameList, useChoice } from '../plan/selection-store';
import { faultlessSettings, useSettings } from '../settings/settings-store';

export interface Job {
  readonly controller: AbortController;
  readonly progress: Progress;
  /** A job in the background is a Monte Carlo run. It leaves the buttons free, and any other job cancels it. */
  readonly isBackground: boolean;
}

interface DoseState {
  /** The results, oldest first. Each is marked as stale or current under the present settings. */
  readonly doses: readonly PlanResult[];
  /** The reasons why the last job left some plans out. */
  readonly failures: readonly string[];
  readonly job: Job | null;
  /** The dose of a clicked layer list, which is computed on one worker beside `job`. */
  readonly sideJob: Job | null;
  /** The nominal dose of the running simulation so far, and the plan that it will confirm. */
  readonly estimate: {
    readonly of: PlanResult;
    readonly volume: DoseVolume;
    readonly uncertaintyPercent: number;
  } | null;
  /** A job that waits for the user to accept a coarser dose grid, on which it fits in memory. */
  readonly offer: { readonly gridMm: number; readonly start: () => Promise<void> } | null;
}

export const useDoses = create<DoseState>(() => ({
  doses: [],
  failures: [],
  job: null,
  sideJob: null,
  estimate: null,
  offer: null,
}));

/** Every change of the doses goes through here, so that none is shown without being checked against the settings. */
export function updateDoses(change: (doses: readonly PlanResult[]) => readonly PlanResult[]): void {
  const before = useDoses.getState().doses;
  const settings = faultlessSettings(useSettings.getState());
  const doses = change(before).map((dose) => withStaleness(dose, settings));
  if (doses.length !== before.length || doses.some((dose, at) => dose !== before[at])) useDoses.setState({ doses });
}

useSettings.subscribe(() => updateDoses((doses) => doses));

export function hasList({ list }: PlanResult, wanted: ScoredLayerList | null): boolean {
  return list !== null && wanted !== null && isSameList(list, wanted);
}

/**
 * Adds a result, replacing any of its engine, or any stale one, with the same layers or name. Results with other dose
 * settings drop their dose grids and DVHs to free memory.
 */
export function addDose(dose: PlanResult): void {
  const { settings } = dose.provenance;
  const isReplaced = (other: PlanResult): boolean =>
    // Two plans of a front by dose may share a name, which only holds their time.
    ((other.name === dose.name && !isDoseGuided(other)) || hasList(other, dose.list)) &&
    (other.evaluation.engine === dose.evaluation.engine || other.isStale === true);
  const hasSameSettings = (other: PlanResult): boolean => peerKey(other) === doseKey(settings, other.evaluation.engine);
  updateDoses((doses) => [
    ...doses
      .filter((other) => !isReplaced(other))
      .map((other) => (hasSameSettings(other) ? other : { ...other, detail: undefined })),
    dose,
  ]);
}

export function discardDoses(isUnwanted: (dose: PlanResult) => boolean): void {
  updateDoses((doses) => doses.filter((dose) => !isUnwanted(dose)));
}

/**
 * Returns the results that may be compared, which have one engine and the same dose settings. Current results are
 * preferred, then those of the engine for comparisons, and then the newest.
 */
export function peersAmong(doses: readonly PlanResult[], engine: string): PlanResult[] {
  const leader = maxBy(
    doses.toReversed(),
    (dose) => 2 * Number(!dose.isStale) + Number(dose.evaluation.engine === engine),
  );
  return leader ? doses.filter((dose) => peerKey(dose) === peerKey(leader)) : [];
}

export function usePeerDoses(): readonly PlanResult[] {
  const [doses, engine] = [useDoses((state) => state.doses), useSettings(({ draft }) => comparisonEngineOf(draft))];
  return useMemo(() => peersAmong(doses, engine), [doses, engine]);
}

export function useIsDosing(): boolean {
  return useDoses(({ job, sideJob }) => job !== null || sideJob !== null);
}

/** Returns the best dose of a layer list: a current one before a stale one, then a simulated one, and then the newest. */
export function bestDoseOf(doses: readonly PlanResult[], list: ScoredLayerList | null): PlanResult | undefined {
  const own = doses.filter((dose) => hasList(dose, list)).reverse();
  return maxBy(own, (dose) => 2 * Number(!dose.isStale) + Number(isSimulatedDose(dose)));
}

/** Returns the current Monte Carlo dose of a plan that has another engine's dose. */
export function confirmationOf({ list, evaluation }: PlanResult, doses: readonly PlanResult[]): PlanResult | undefined {
  const best = bestDoseOf(doses, list);
  return best && !best.isStale && isSimulatedDose(best) && best.evaluation.engine !== evaluation.engine
    ? best
    : undefined;
}

function isSimulatedDose({ evaluation }: PlanResult): boolean {
  return evaluation.protonCount !== undefined;
}

/** Returns the dose result of the selected layer list. */
export function useShownDose(): PlanResult | undefined {
  const list = useChoice()?.list ?? null;
  return useDoses(({ doses }) => bestDoseOf(doses, list));
}

/** Returns the dose of the selected layer list among those that may be compared. */
export function useShownPeer(): PlanResult | undefined {
  return bestDoseOf(usePeerDoses(), useChoice()?.list ?? null);
}
