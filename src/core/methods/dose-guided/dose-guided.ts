import type { DoseCase } from '../../engines/engine';
import { InputError } from '../../errors';
import type { DoseSettings } from '../../evaluate/dose-settings';
import { arcAngles } from '../../plan/arc';
import { bareLayer, NOMINAL_IRRADIATION_S } from '../../plan/layers';
import type { DoseSearchSettings } from '../../settings/settings';
import { doseSearchInputs } from '../../settings/stage-inputs';
import type { BuiltInContext, BuiltInMethod, Proposal } from '../method';
import { ArcChoices } from './arc-choices';
import type { ArcSetup, Candidate, CandidateLayer, Rating } from './candidate';
import { CandidateOptimiser, RoughModel } from './candidate-optimiser';
import { choosePool, searchByDose } from './dose-search';
import type { CandidateWorkers } from './islands';
import { type NearbyRequest, searchNearby } from './nearby';
import { prune } from './prune';

type Context = BuiltInContext<DoseSearchSettings>;

/** Builds plans from sectors all along the arc, and selects their sectors and layers by a rough dose. */
export const doseGuided: BuiltInMethod<DoseSearchSettings> = {
  kind: 'dose-guided',
  name: 'By dose',
  isBaseline: false,
  listsKeptLayers: true,
  keepsWorkersBusy: true,
  workerTasks: [improveTask, priceTask, pruneTask],
  inputsOf: doseSearchInputs,
  async *propose(context) {
    const choices = await choicesOf(context);
    context.report(0);
    const pool = await choosePool(choices, (setup) => workersOf(context, setup));
    let hasProposed = false;
    for await (const candidate of searchByDose(pool, workersOf(context, pool.setup), (share) =>
      context.report(share),
    )) {
      hasProposed = true;
      yield proposalOf(candidate, pool.setup);
    }
    if (hasProposed) return;
    // If no angle is open, the search by coverage says why.
    await context.front(context.settings);
    throw new InputError('No sector has a peak in the target. Lengthen the arc, or spare fewer organs.');
  },
};

/** The same method, for a few more plans near one that it has found under the same settings. */
export function doseGuidedNearby(request: NearbyRequest): BuiltInMethod<DoseSearchSettings> {
  return {
    ...doseGuided,
    async *propose(context) {
      const pool = (await choicesOf(context)).poolOf(request.list.rangeShifterMm, request.list.direction);
      context.report(0);
      const found = await searchNearby(request, pool, workersOf(context, pool.setup), (share) => context.report(share));
      yield* found.map((candidate) => proposalOf(candidate, pool.setup));
    },
  };
}

async function choicesOf({ settings, depths }: Context): Promise<ArcChoices> {
  return new ArcChoices(await depths(arcAngles(settings.arc)), settings);
}

function proposalOf({ layers }: Candidate, setup: ArcSetup): Proposal {
  return { ...setup, layers: layers.map((layer) => ({ ...bareLayer(layer), irradiationS: NOMINAL_IRRADIATION_S })) };
}

/** A worker's rough model takes about as much memory as a plan with this many layers. */
const MODEL_LAYERS = 200;

function workersOf(context: Context, setup: ArcSetup): CandidateWorkers {
  return {
    improve: (layers, iterations) => context.onDoseWorker(improveTask, MODEL_LAYERS, { setup, layers, iterations }),
    price: (layers, iterations) => context.onDoseWorker(priceTask, MODEL_LAYERS, { setup, layers, iterations }),
    prune: (candidate, leastShare) => context.onDoseWorker(pruneTask, MODEL_LAYERS, { setup, candidate, leastShare }),
  };
}

/** Each worker keeps its model between tasks, because the model caches the influence of the layers. */
const models = new WeakMap<DoseCase, RoughModel>();

function optimiserOf(doseCase: DoseCase<DoseSettings>, setup: ArcSetup): CandidateOptimiser {
  const model = models.get(doseCase) ?? new RoughModel(doseCase);
  models.set(doseCase, model);
  return new CandidateOptimiser(model, setup);
}

interface Optimisation {
  readonly setup: ArcSetup;
  readonly layers: readonly CandidateLayer[];
  readonly iterations: number;
}

function improveTask(doseCase: DoseCase<DoseSettings>, { setup, layers, iterations }: Optimisation): Candidate | null {
  return optimiserOf(doseCase, setup).improve(layers, iterations);
}

function priceTask(doseCase: DoseCase<DoseSettings>, { setup, layers, iterations }: Optimisation): Rating | null {
  return optimiserOf(doseCase, setup).price(layers, iterations);
}

function pruneTask(
  doseCase: DoseCase<DoseSettings>,
  { setup, candidate, leastShare }: { setup: ArcSetup; candidate: Candidate; leastShare: number },
): Candidate[] {
  return prune(optimiserOf(doseCase, setup), candidate, leastShare);
}
