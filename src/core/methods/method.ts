import type { DoseCase } from '../engines/engine';
import type { DoseSettings } from '../evaluate/dose-settings';
import type { DoseSummary } from '../evaluate/summary';
import type { Plan } from '../plan/plan';
import type { PlanInput } from '../plan/plan-input';
import type { AngleDepths, DepthTable } from '../raytrace/depth-table';
import type { FrontSettings, Settings } from '../settings/settings';
import type { Gap } from './flexi-arc/gaps';
import type { FrontEntry } from './flexi-arc/scoring';

/** A plan that a method proposes. If it has no spots, they are placed and optimised as for every other method. */
export type Proposal = PlanInput & {
  /** The plan's name in the comparison. The default is the method's name with the plan's delivery time. */
  readonly name?: string;
  /** Warnings that are shown with this plan in the comparison. */
  readonly warnings?: readonly string[];
};

/** The settings and the services that a planning method can use. */
export interface PlanningContext<S = Settings> {
  readonly settings: S;
  /** This signal is aborted when the comparison is cancelled or has failed. */
  readonly signal: AbortSignal;
  /**
   * Returns the target's WET range at each gantry angle. The default is the arc's allowed angles, in delivery order.
   */
  readonly depths: (anglesDeg?: readonly number[]) => Promise<AngleDepths[]>;
  /** Places spots and optimises their weights. Calls that are made together run on several workers. */
  readonly optimise: (input: PlanInput) => Promise<Plan>;
  /** Computes a plan's dose in all scenarios and returns its summary. */
  readonly evaluate: (plan: Plan) => Promise<DoseSummary>;
  /** Returns the delivery time in seconds. A layer without spots takes its `irradiationS`, or else 1 s. */
  readonly time: (input: PlanInput) => Promise<number>;
}

/** A way to choose beams and layers. All methods share one dose engine, one optimiser and one evaluation. */
export interface PlanningMethod {
  /** The `kind` of its plans in a comparison, such as "even-sectors". */
  readonly kind: string;
  /** The name that is shown to the user. */
  readonly name: string;
  /** Yields plans one after another. Each is optimised in the background while the method continues. */
  propose(context: PlanningContext): AsyncIterable<Proposal> | Iterable<Proposal>;
}

/** A function that runs in a search worker, on the depth table of some angles. */
export type DepthTask<Argument, Result> = (table: DepthTable, argument: Argument) => Result;

/** A function that runs in a dose worker. A worker passes the same `doseCase` object to all its tasks. */
export type DoseTask<Argument, Result> = (doseCase: DoseCase<DoseSettings>, argument: Argument) => Result;

/** The additional services that built-in methods can use. */
export interface BuiltInContext<S> extends PlanningContext<S> {
  /** Returns the front of time against coverage. The search runs only once in a comparison. */
  front(settings: FrontSettings): Promise<{ readonly front: readonly FrontEntry[]; readonly gaps: readonly Gap[] }>;
  /** Runs a task on the depth table of these angles. The result is cached for as long as the depths are. */
  onSearchWorker<A, R>(task: DepthTask<A, R>, anglesDeg: readonly number[], argument: A): Promise<R>;
  /**
   * Runs a task on a dose worker. `layerCount` is the most layers whose influence the worker will hold, which decides
   * how many workers fit in memory.
   */
  onDoseWorker<A, R>(task: DoseTask<A, R>, layerCount: number, argument: A): Promise<R>;
  /** Reports the fraction of a long search that is done. */
  report(share: number): void;
}

/** A built-in method. It receives only `inputsOf(settings)`, and its plans become stale when those inputs change. */
export interface BuiltInMethod<S> extends Pick<PlanningMethod, 'kind' | 'name'> {
  /** Whether the method represents current practice, against which the other methods are compared. */
  readonly isBaseline: boolean;
  /** Every function that the method runs on a worker. Functions cannot be posted, so workers look them up here. */
  readonly workerTasks?: readonly (DepthTask<never, unknown> | DoseTask<never, unknown>)[];
  /** Whether a result's layer list holds only the layers that kept a spot, instead of all proposed layers. */
  readonly listsKeptLayers?: boolean;
  /** Whether the method has work for every worker, so that its plans are best optimised on one worker each. */
  readonly keepsWorkersBusy?: boolean;
  inputsOf(settings: Settings): S;
  propose(context: BuiltInContext<S>): AsyncIterable<Proposal> | Iterable<Proposal>;
}
