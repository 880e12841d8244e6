export const PHASE_NAMES = {
  read: 'Reading DICOM',
  trace: 'Tracing depths',
  survey: 'Phase A: surveying sector counts',
  refine: 'Phase B: refining',
  spots: 'Placing spots',
  weights: 'Optimising weights',
  dose: 'Computing the dose',
  correct: 'Correcting by Monte Carlo',
  simulate: 'Simulating the dose',
  choose: 'Choosing layers by dose',
  plans: 'Optimising the plans',
};

/**
 * A phase of a calculation. `survey` and `refine` are phases A and B of the layer search, `correct` and `simulate` are the
 * Monte Carlo runs for a plan's correction and its final dose, `choose` is the dose-guided
 * search, and `plans` is the optimisation of the plans in a comparison.
 */
export type Phase = keyof typeof PHASE_NAMES;

/** The progress of a calculation. */
export interface Progress {
  readonly phase: Phase;
  /** The fraction of the current phase that is done, from 0 to 1. */
  readonly share: number;
}

/** Options to follow the progress of a long calculation, and to cancel it. */
export interface TaskOptions {
  /** Aborting this signal stops the work, and the call rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** This is called often, with the current phase and the fraction of it that is done. */
  readonly onProgress?: (progress: Progress) => void;
}

/** Reports progress, and then throws if the caller has cancelled. */
export function report({ signal, onProgress }: TaskOptions, phase: Phase, share: number): void {
  onProgress?.({ phase, share });
  signal?.throwIfAborted();
}
