import { z } from 'zod';
import type { Front } from '../core/io/results/front-file';
import type { DetailedResult } from '../core/io/results/plan-result';
import { validate } from '../core/io/text-file';
import { LIMITS } from '../core/limits';
import type { BuiltInContext, DepthTask, DoseTask } from '../core/methods/method';
import { IMPORTED_KIND, WORKER_TASKS } from '../core/methods/methods';
import { allowedAngles, normaliseDeg } from '../core/plan/arc';
import type { PlanInput } from '../core/plan/plan-input';
import { sameJson } from '../core/same-data';
import { frontInputs } from '../core/settings/stage-inputs';
import type { DosePool } from '../runtime/dose-pool';
import type { TaskOptions } from '../runtime/progress';
import type { TracedScene } from '../runtime/traced-scene';
import type { BoundCase } from './bound-case';
import { computeDose, resultOf } from './dose';
import { EvaluationCache } from './evaluation-cache';
import { type PlacedPlan, placePlan, timeOfInputS } from './place-layers';

const anglesSchema = z.array(z.number()).max(LIMITS.layers);

/** What all methods of one comparison share. */
export interface ComparisonServices {
  readonly bound: BoundCase;
  readonly tracedScene: TracedScene;
  readonly pool: DosePool;
  readonly options: TaskOptions;
  readonly front: () => Promise<Front>;
  readonly report: (share: number) => void;
}

/** The context that a method is handed. Its `settings` are those that the method has declared as its inputs. */
export function contextOf<S>(
  { bound, tracedScene, pool, options, front, report }: ComparisonServices,
  settings: S,
): BuiltInContext<S> {
  const evaluations = new EvaluationCache();
  const dose = async (placed: PlacedPlan): Promise<DetailedResult> =>
    resultOf(
      bound,
      { name: 'The plan', kind: IMPORTED_KIND, isProposed: false },
      placed,
      await computeDose(pool, placed.plan, {}),
      [],
    );
  const place = (input: PlanInput): Promise<PlacedPlan> =>
    placePlan(bound, { input, label: 'The plan' }, { signal: options.signal });

  return {
    settings,
    signal: pool.closed,
    depths: async (anglesDeg = allowedAngles(bound.settings.arc)) =>
      structuredClone(
        await tracedScene.trace(validate(anglesSchema, anglesDeg, 'The angles').map(normaliseDeg), options),
      ),
    optimise: async (input) => evaluations.optimise(await place(input), dose),
    evaluate: async (plan) => evaluations.evaluate(await place(plan), dose),
    time: (input) => Promise.resolve().then(() => timeOfInputS(bound, input)),
    front(inputs) {
      if (!sameJson(frontInputs(inputs), frontInputs(bound.settings)))
        throw new Error('A comparison has one front, that of its settings.');
      return front();
    },
    onSearchWorker: <A, R>(task: DepthTask<A, R>, anglesDeg: readonly number[], argument: A) =>
      tracedScene.runTask(indexOfTask(task), anglesDeg, argument, options) as Promise<R>,
    onDoseWorker: <A, R>(task: DoseTask<A, R>, layerCount: number, argument: A) =>
      pool.run(layerCount, (worker) => worker.runTask(indexOfTask(task), argument)) as Promise<R>,
    report,
  };
}

function indexOfTask(task: (typeof WORKER_TASKS)[number]): number {
  const index = WORKER_TASKS.indexOf(task);
  if (index < 0) throw new Error(`The function ${task.name} is not among its method's workerTasks.`);
  return index;
}
