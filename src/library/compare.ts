import type { EvaluatedPlan } from '../core/evaluate/evaluate';
import { planEngineOf } from '../core/evaluate/final-dose';
import type { Front } from '../core/io/results/front-file';
import { type DetailedResult, peerKey, type PlanResult } from '../core/io/results/plan-result';
import { isFrontStale, planKey } from '../core/io/results/staleness';
import { defaultChoice, isDoseGuided } from '../core/methods/comparison';
import type { BuiltInMethod, Proposal } from '../core/methods/method';
import { rankOfKind } from '../core/methods/methods';
import { arcAngles } from '../core/plan/arc';
import { isSameLayers, type Layer, type LayerList, NOMINAL_IRRADIATION_S } from '../core/plan/layers';
import { layersOf, listOf, mapLayers } from '../core/plan/plan';
import type { AngleDepths } from '../core/raytrace/depth-table';
import { comparisonEngineOf, coverageInputs, doseInputs, doseKey } from '../core/settings/stage-inputs';
import { countOf } from '../core/text';
import type { DosePool } from '../runtime/dose-pool';
import { report, type TaskOptions } from '../runtime/progress';
import type { TracedScene } from '../runtime/traced-scene';
import type { BoundCase } from './bound-case';
import { readProposalLabel, withUniqueNames } from './choose-methods';
import { computeDose, confirmPlan, type DoseOptions, type PlanLabel, resultOf, withDetail } from './dose';
import { type AddedPlan, type PlacedPlan, placeOnArc, placePlan } from './place-layers';
import { type PlanOutcomes, PlanQueue } from './plan-queue';
import { contextOf } from './planning-context';
import { findFront } from './select-layers';

export interface CompareRequest extends TaskOptions {
  readonly methods: readonly BuiltInMethod<unknown>[];
  readonly added?: readonly AddedPlan[];
  /** A finished front. It is used if it is current, and otherwise one is searched for when a method needs it. */
  readonly front?: Front;
  /** Plans that are at hand. Layers that already have a dose under these settings are not optimised again. */
  readonly known?: readonly PlanResult[];
  /** Is called as soon as a plan is done. */
  readonly onResult?: (result: DetailedResult) => void;
}

export interface ComparisonOutcomes extends PlanOutcomes {
  /** The front of time against coverage, if a method needed it. */
  readonly front: Front | null;
}

/** Gives every method's plans and the added ones the same engine, optimiser and evaluation. They come sorted by kind. */
export async function comparePlans(bound: BoundCase, request: CompareRequest): Promise<ComparisonOutcomes> {
  const { opened, settings } = bound;
  return opened.withDosePool(doseInputs(settings, comparisonEngineOf(settings)), request.signal, async (pool) => {
    const tracedScene = await opened.tracedScene(settings);
    const stop = (): void => pool.close(tracedScene.pool.closed.reason);
    tracedScene.pool.closed.addEventListener('abort', stop);
    try {
      return await new ComparisonRun(bound, request, tracedScene, pool).run();
    } finally {
      tracedScene.pool.closed.removeEventListener('abort', stop);
    }
  });
}

class ComparisonRun {
  private readonly options: TaskOptions;
  private readonly queue: PlanQueue;
  private readonly proposedLists: LayerList[] = [];
  private front: Promise<Front> | null = null;
  private arcDepths: readonly AngleDepths[] = [];

  constructor(
    private readonly bound: BoundCase,
    private readonly request: CompareRequest,
    private readonly tracedScene: TracedScene,
    private readonly pool: DosePool,
  ) {
    this.options = { signal: pool.closed, onProgress: request.onProgress };
    this.queue = new PlanQueue(pool, request);
  }

  async run(): Promise<ComparisonOutcomes> {
    const { bound, queue } = this;
    this.arcDepths = await this.tracedScene.trace(arcAngles(bound.settings.arc), this.options);

    // A bad file is refused before any long work begins.
    const added = [];
    for (const plan of this.request.added ?? []) added.push({ ...plan, placed: await this.placeAdded(plan) });
    for (const method of this.request.methods) await this.runMethod(method);
    for (const { name, kind, isOptional, placed } of added) {
      if (!placed || (isOptional && this.proposedLists.some((list) => placed.list && isSameLayers(list, placed.list))))
        continue;
      const label = { name, kind, isProposed: false };
      queue.add(name, async (options) =>
        resultOf(bound, label, placed, await this.doseOf(label, placed, options), this.arcDepths),
      );
    }

    const { results, failures } = await queue.finish();
    const timeOfGuidedS = (result: PlanResult): number => (isDoseGuided(result) ? result.evaluation.idealTimeS : 0);
    const sorted = results.toSorted(
      (a, b) => rankOfKind(a.kind) - rankOfKind(b.kind) || timeOfGuidedS(a) - timeOfGuidedS(b),
    );
    return { results: withUniqueNames(sorted), failures, front: await this.front };
  }

  /** An optional plan that cannot be used is reported as a failure. Any other is an error. */
  private async placeAdded(added: AddedPlan): Promise<PlacedPlan | null> {
    try {
      return (await placeOnArc(this.bound, added, this.options)).placed;
    } catch (error) {
      if (!added.isOptional) throw error;
      this.queue.fail(added.name, error);
      return null;
    }
  }

  private async runMethod(method: BuiltInMethod<unknown>): Promise<void> {
    const { bound, tracedScene, pool, options, queue } = this;
    const reportSearch = (share: number): void => {
      // At the start of a search, the plans of the methods before it still occupy the workers.
      if (share > 0 || queue.isIdle) {
        queue.reportsProgress = false;
        report(options, 'choose', share);
      }
    };
    const services = { bound, tracedScene, pool, options, front: () => this.findFront(), report: reportSearch };
    try {
      for await (const proposal of method.propose(contextOf(services, method.inputsOf(bound.settings)))) {
        pool.closed.throwIfAborted();
        await this.addProposal(method, proposal);
      }
    } catch (error) {
      // If the front cannot be found, the settings are at fault and not one method.
      await this.front;
      queue.fail(method.name, error);
    }
    queue.reportsProgress = true;
  }

  private async addProposal(method: BuiltInMethod<unknown>, proposal: Proposal): Promise<void> {
    const { bound, tracedScene } = this;
    const { name, warnings } = readProposalLabel(proposal, method.name);
    const placed = await placePlan(bound, { input: proposal, label: `A proposal of ${method.name}` }, this.options);
    if (placed.list) this.proposedLists.push(placed.list);

    this.queue.add(name ?? `${method.name}, ${countOf(layersOf(placed.plan).length, 'layer')}`, async (options) => {
      const evaluated = await this.doseOf({ kind: method.kind, isProposed: true }, placed, {
        ...options,
        usesOneWorker: method.keepsWorkersBusy,
      });
      const kept = method.listsKeptLayers ? listOf(mapLayers(evaluated.plan, atNominalTime)) : null;
      const list = kept ? await tracedScene.score(kept, coverageInputs(bound.settings), {}) : placed.list;
      const label = {
        name: name ?? `${method.name}, ${evaluated.evaluation.totalTimeS.toFixed(1)} s`,
        kind: method.kind,
        isProposed: true,
      };
      return resultOf(bound, label, { list, warnings: [...placed.warnings, ...warnings] }, evaluated, this.arcDepths);
    });
  }

  private async doseOf(
    label: Omit<PlanLabel, 'name'>,
    { plan, list }: PlacedPlan,
    options: DoseOptions,
  ): Promise<EvaluatedPlan> {
    const { bound } = this;
    const engine = comparisonEngineOf(bound.settings);
    const isSamePlan = (result: PlanResult): boolean =>
      list
        ? !isDoseGuided(result) &&
          result.list !== null &&
          isSameLayers(result.list, list) &&
          peerKey(result) === doseKey(bound.settings, engine)
        : label.isProposed && result.kind === label.kind && result.inputsKey === planKey(label, engine, bound);
    const known = this.request.known?.find(isSamePlan);
    return known ? withDetail(this.pool, known, options) : computeDose(this.pool, plan, options);
  }

  private findFront(): Promise<Front> {
    const { front } = this.request;
    return (this.front ??=
      front && !isFrontStale(front, this.bound.settings)
        ? Promise.resolve(front)
        : findFront(this.bound, this.options));
  }
}

function atNominalTime(layer: Layer): Layer {
  return { ...layer, irradiationS: NOMINAL_IRRADIATION_S };
}

/** The name of the user's plan at this place, counted from 0. A file's name may be the patient's, so it is not used. */
export function importedName(at: number): string {
  return `Imported ${at + 1}`;
}

/**
 * Where a comparison has used the pencil beam in place of the settings' engine, corrects the plan that it would choose by
 * Monte Carlo. `results` must not be empty.
 */
export async function confirmChoice(
  bound: BoundCase,
  results: readonly PlanResult[],
  options: TaskOptions,
): Promise<DetailedResult | undefined> {
  const chosen = defaultChoice(results);
  return chosen.evaluation.engine === planEngineOf(bound.settings) ? undefined : confirmPlan(bound, chosen, options);
}
