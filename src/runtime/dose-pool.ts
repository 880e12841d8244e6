import { proxy, type Remote, wrap } from 'comlink';
import type { DoseSettings } from '../core/evaluate/dose-settings';
import type { OnDoseProgress } from '../core/evaluate/final-dose';
import { LIMITS } from '../core/limits';
import { assertDoseFits, doseBytes } from '../core/optimise/memory-need';
import type { PatientSummary } from '../core/patient/summary';
import type { Anatomy } from '../core/raytrace/anatomy';
import { PART_COUNT } from '../core/team';
import type { DoseWorker } from './dose-worker';
import type { Platform, WorkerHandle } from './platform';
import type { TaskOptions } from './progress';
import { abandon, type Membership, newTeam } from './shared-team';

type Worker = Promise<Remote<DoseWorker>>;

/**
 * A pool of dose workers for one patient and one set of settings. Jobs start in the order in which they are submitted.
 * Workers start on demand, and no more run at once than fit in memory.
 */
export class DosePool {
  private readonly handles: WorkerHandle[] = [];
  private readonly idle: Worker[] = [];
  private readonly waiting: (() => void)[] = [];
  private readonly ended = new AbortController();
  /** The reject function of each running or waiting job. They are needed because a terminated worker never answers. */
  private readonly pending = new Set<(reason: unknown) => void>();
  private anatomy: Promise<Anatomy> | null = null;
  private runningCount = 0;
  private mostRunning: number;

  constructor(
    private readonly platform: Platform,
    private readonly patient: PatientSummary,
    private readonly settings: DoseSettings,
    private readonly buildAnatomy: () => Promise<Anatomy>,
  ) {
    this.mostRunning = platform.workerCount;
  }

  get closed(): AbortSignal {
    return this.ended.signal;
  }

  /** Terminates the workers at once. All running and waiting jobs reject with the reason. */
  close(reason?: unknown): void {
    this.ended.abort(reason);
    for (const fail of this.pending) fail(this.closed.reason);
    for (const handle of this.handles) handle.terminate();
  }

  /** Runs a job on the next free worker. Rejects if a plan with this many layers would not fit in memory. */
  async run<T>(layerCount: number, job: (worker: Remote<DoseWorker>) => Promise<T>): Promise<T> {
    this.closed.throwIfAborted();
    this.limitToMemory(layerCount);

    return new Promise<T>((resolve, reject) => {
      this.pending.add(reject);
      this.waiting.push(() => {
        const worker = this.idle.pop() ?? this.start();
        void worker
          .then(job)
          .then(resolve, reject)
          .finally(() => {
            this.pending.delete(reject);
            this.idle.push(worker);
            this.runningCount--;
            this.dispatch();
          });
      });
      this.dispatch();
    });
  }

  /**
   * Runs a job on all workers together if the pool is idle and they can share memory, and otherwise on one. The result
   * is that of the first worker.
   */
  async runTogether<T>(
    layerCount: number,
    job: (worker: Remote<DoseWorker>, membership: Membership | null) => Promise<T | null>,
    usesOneWorker = false,
  ): Promise<T> {
    this.limitToMemory(layerCount);
    // A worker that would not lower the greatest number of parts for one worker is of no use.
    const size = Math.ceil(PART_COUNT / Math.ceil(PART_COUNT / this.mostRunning));
    const team =
      usesOneWorker || size === 1 || this.runningCount > 0 || !this.platform.allowsTeams ? [null] : newTeam(size);
    try {
      const [first] = await Promise.all(team.map((member) => this.run(layerCount, (worker) => job(worker, member))));
      if (first === null) throw new Error('The first worker of a team gave no result.');
      return first;
    } catch (error) {
      if (team[0]) abandon(team[0]);
      throw error;
    }
  }

  private limitToMemory(layerCount: number): void {
    assertDoseFits(this.patient, this.settings, layerCount);
    const fitting = Math.floor(LIMITS.doseBytes / doseBytes(this.patient, this.settings, layerCount));
    this.mostRunning = Math.min(this.mostRunning, fitting);
  }

  private dispatch(): void {
    while (this.runningCount < this.mostRunning && this.waiting.length > 0 && !this.closed.aborted) {
      this.runningCount++;
      this.waiting.shift()?.();
    }
  }

  private async start(): Worker {
    const handle = this.platform.spawn('dose', (error) => this.close(error));
    this.handles.push(handle);
    // No job can succeed without the anatomy, so a failure to build it closes the pool.
    this.anatomy ??= this.buildAnatomy().catch((error: unknown) => {
      this.close(error);
      throw error;
    });
    const RemoteWorker = wrap<typeof DoseWorker>(handle.endpoint);
    return new RemoteWorker({ anatomy: await this.anatomy, settings: this.settings });
  }
}

/** A progress callback that a dose worker can call. */
export function progressTo({ onProgress }: TaskOptions): OnDoseProgress {
  return proxy<OnDoseProgress>((phase, share) => onProgress?.({ phase, share }));
}
