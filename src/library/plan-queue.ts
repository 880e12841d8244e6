import { InputError, isInputError } from '../core/errors';
import type { DetailedResult } from '../core/io/results/plan-result';
import { sum } from '../core/numbers';
import type { DosePool } from '../runtime/dose-pool';
import type { Phase, Progress, TaskOptions } from '../runtime/progress';

/** Where each phase begins and ends in the time that a plan takes. */
const SPANS: Partial<Record<Phase, readonly [number, number]>> = {
  spots: [0, 0.1],
  weights: [0.1, 0.8],
  dose: [0.8, 0.95],
  simulate: [0.95, 1],
};

/** Plans in the order in which they were asked for, and why any others could not be made. */
export interface PlanOutcomes {
  readonly results: readonly DetailedResult[];
  readonly failures: readonly string[];
}

/** Collects plans that are made side by side, and sums up their progress. One that cannot be made does not stop the rest. */
export class PlanQueue {
  /** It is switched off while a method reports the progress of its own search. */
  reportsProgress = false;
  private readonly shares: number[] = [];
  private readonly outcomes: Promise<DetailedResult | string>[] = [];

  constructor(
    private readonly pool: DosePool,
    private readonly options: TaskOptions & { readonly onResult?: (result: DetailedResult) => void },
  ) {}

  get isIdle(): boolean {
    return this.shares.every((share) => share === 1);
  }

  add(name: string, make: (options: TaskOptions) => Promise<DetailedResult>): void {
    const place = this.shares.push(0) - 1;
    const onProgress = ({ phase, share }: Progress): void => {
      const [from, to] = SPANS[phase] ?? [0, 0];
      this.advance(place, from + share * (to - from));
    };
    const settle = async (): Promise<DetailedResult | string> => {
      try {
        const result = await make({ onProgress });
        this.pool.closed.throwIfAborted();
        this.options.onResult?.(result);
        return result;
      } catch (error) {
        return this.describeFailure(name, error);
      } finally {
        this.advance(place, 1);
      }
    };
    const outcome = settle();
    // Any other error stops all work at once, and the comparison rejects with it.
    outcome.catch((error: unknown) => this.pool.close(error));
    this.outcomes.push(outcome);
  }

  /** Records bad input as the failure of one plan, and throws any other error again. */
  fail(name: string, error: unknown): void {
    this.outcomes.push(Promise.resolve(this.describeFailure(name, error)));
  }

  async finish(): Promise<PlanOutcomes> {
    this.reportsProgress = true;
    const outcomes = await Promise.all(this.outcomes);
    return {
      results: outcomes.filter((outcome) => typeof outcome !== 'string'),
      failures: outcomes.filter((outcome) => typeof outcome === 'string'),
    };
  }

  private describeFailure(name: string, error: unknown): string {
    if (!isInputError(error) || this.pool.closed.aborted) throw error;
    return `“${name}” could not be planned. ${error.message}`;
  }

  private advance(place: number, share: number): void {
    this.shares[place] = Math.max(this.shares[place], share);
    if (this.reportsProgress && !this.pool.closed.aborted)
      this.options.onProgress?.({ phase: 'plans', share: sum(this.shares) / this.shares.length });
  }
}

export function assertSomeResult({ results, failures }: PlanOutcomes): void {
  if (results.length === 0) throw new InputError(['No plan could be made.', ...failures].join('\n'));
}
