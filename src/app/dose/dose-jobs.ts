import { useEffect } from 'react';
import { InputError } from '../../core/errors';
import type { DetailedResult, PlanResult } from '../../core/io/results/plan-result';
import { fittingGridMm } from '../../core/optimise/memory-need';
import type { Plan } from '../../core/plan/plan';
import { bindCase, type BoundCase } from '../../library/bound-case';
import { restoreDetails } from '../../library/dose';
import type { Phase, Progress } from '../../runtime/progress';
import { currentCase } from '../case/case-store';
import { faultlessSettings, useSettings } from '../settings/settings-store';
import { attempt } from '../shell/message-store';
import { updateDoses, useDoses } from './dose-store';

export interface JobOptions {
  readonly signal: AbortSignal;
  readonly onProgress: (progress: Progress) => void;
}

type Slot = 'job' | 'sideJob';

/** Runs a dose job. It first cancels any job that runs in its slot. */
export async function runJob<T>(
  phase: Phase,
  work: (options: JobOptions) => Promise<T>,
  { isBackground = false, slot = 'job' }: { readonly isBackground?: boolean; readonly slot?: Slot } = {},
): Promise<T> {
  cancelIn(slot);
  const controller = new AbortController();
  const { signal } = controller;
  const onProgress = (progress: Progress): void => {
    const shown = useDoses.getState()[slot]?.progress;
    if (signal.aborted || (progress.phase === shown?.phase && Math.abs(progress.share - shown.share) < 0.02)) return;
    useDoses.setState({ [slot]: { controller, progress, isBackground } });
  };
  onProgress({ phase, share: 0 });
  try {
    const result = await work({ signal, onProgress });
    signal.throwIfAborted();
    return result;
  } finally {
    if (!signal.aborted) cancelIn(slot);
  }
}

/** Cancels the job in a slot, and keeps the doses that it has finished. */
export function cancelIn(slot: Slot): void {
  useDoses.getState()[slot]?.controller.abort();
  useDoses.setState(slot === 'job' ? { job: null, estimate: null, offer: null } : { sideJob: null });
}

export function cancelJobs(): void {
  cancelIn('job');
  cancelIn('sideJob');
}

/** Starts a job on the current settings. If it would not fit in memory, a coarser grid is offered first. */
export async function startOnSettings(layerCount: number, start: (bound: BoundCase) => Promise<void>): Promise<void> {
  const valid = faultlessSettings(useSettings.getState());
  if (!valid) throw new InputError('Correct the setting marked in red first.');
  const { opened, patient } = currentCase();
  const bound = bindCase(opened, valid);
  const gridMm = fittingGridMm(patient, { ...bound.settings, dose: valid.dose }, layerCount);
  if (gridMm === null || gridMm === valid.dose.gridMm) await start(bound);
  else useDoses.setState({ offer: { gridMm, start: () => startOnSettings(layerCount, start) } });
}

/** The plans whose details have been requested, so that a failed or cancelled job does not restart by itself. */
const tried = new WeakSet<Plan>();

/** Computes the doses and histograms of stored plans again. All must have the same `peerKey`. */
export function recomputeDetails(wanted: readonly PlanResult[]): Promise<void> {
  for (const { plan } of wanted) tried.add(plan);
  const onRestored = ({ plan, detail, evaluation: { statistics } }: DetailedResult): void =>
    updateDoses((doses) =>
      doses.map((dose) =>
        dose.plan === plan ? { ...dose, detail, evaluation: { ...dose.evaluation, statistics } } : dose,
      ),
    );
  return runJob('dose', (options) => restoreDetails(currentCase().opened, wanted, { ...options, onRestored }));
}

/** Computes the missing dose grids and DVHs of these plans, as soon as no other job is running. */
export function useDetailsOf(doses: readonly (PlanResult | undefined)[]): void {
  const isIdle = useDoses(({ job }) => job === null);
  useEffect(() => {
    const wanted = doses.flatMap((dose) => (dose && !dose.detail && !tried.has(dose.plan) ? [dose] : []));
    if (isIdle && wanted.length > 0) attempt(() => recomputeDetails(wanted));
  }, [doses, isIdle]);
}
