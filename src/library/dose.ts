import { proxy } from 'comlink';
import type { OnEstimate } from '../core/engines/engine';
import type { EvaluatedPlan } from '../core/evaluate/evaluate';
import { planEngineOf } from '../core/evaluate/final-dose';
import { complicationsOf } from '../core/evaluate/ntcp';
import type { SimulatedFigures } from '../core/evaluate/simulated/simulated';
import { type DetailedResult, hasDetail, type PlanResult } from '../core/io/results/plan-result';
import { planKey } from '../core/io/results/staleness';
import { sum } from '../core/numbers';
import { bareLayer, type Layer } from '../core/plan/layers';
import { layersOf, mapLayers, type Plan } from '../core/plan/plan';
import type { AngleDepths } from '../core/raytrace/depth-table';
import { doseInputs, ntcpInputs } from '../core/settings/stage-inputs';
import { type DosePool, progressTo } from '../runtime/dose-pool';
import { type Progress, report, type TaskOptions } from '../runtime/progress';
import { arcProvenanceOf, type BoundCase } from './bound-case';
import type { OpenPatient } from './open-patient';
import { type PlacedPlan, placePlan } from './place-layers';

/** What a plan is called, and where its layers came from. */
export type PlanLabel = Pick<PlanResult, 'name' | 'kind' | 'isProposed'>;

export interface DoseOptions extends TaskOptions {
  /** The name of the engine of the nominal dose, if it is not the one that the settings ask for. */
  readonly engine?: string;
  /** Receives the nominal dose so far, while a Monte Carlo dose sharpens. */
  readonly onEstimate?: OnEstimate;
  /** Several workers finish one plan sooner, but spend more time on it between them. Set this if there is other work. */
  readonly usesOneWorker?: boolean;
}

/** Optimises a plan that has no spots. A plan that has spots is evaluated as it is. */
export function computeDose(pool: DosePool, plan: Plan<Layer>, options: DoseOptions): Promise<EvaluatedPlan> {
  const { onEstimate, usesOneWorker } = options;
  return pool.runTogether(
    layersOf(plan).length,
    (worker, membership) => worker.dose(plan, membership, progressTo(options), onEstimate && proxy(onEstimate)),
    usesOneWorker,
  );
}

/** Adds the complications to an evaluated plan, and all that reproduces it. `depths` are the arc's, for a polar plot. */
export function resultOf(
  bound: BoundCase,
  label: PlanLabel,
  { list, warnings }: Omit<PlacedPlan, 'plan'>,
  { plan, evaluation, detail }: EvaluatedPlan,
  depths: readonly AngleDepths[],
): DetailedResult {
  const { name, kind, isProposed } = label;
  const complications = complicationsOf(detail.dvhs, ntcpInputs(bound.settings));
  const provenance = arcProvenanceOf(bound, depths, plan.beams[0].rangeShifterMm, [...warnings, ...bound.goalWarnings]);
  return {
    name,
    kind,
    isProposed,
    inputsKey: planKey(label, evaluation.engine, bound),
    plan,
    evaluation: { ...evaluation, complications },
    list,
    provenance,
    detail,
  };
}

/** The dose of one plan that the user has handed in. Without the arc's depths, its provenance has no angles. */
export async function dosePlan(
  bound: BoundCase,
  label: Omit<PlanLabel, 'isProposed'>,
  placed: PlacedPlan,
  options: DoseOptions,
  depths: readonly AngleDepths[] = [],
): Promise<DetailedResult> {
  return resultOf(
    bound,
    { ...label, isProposed: false },
    placed,
    await doseOnOwnPool(bound, placed.plan, options),
    depths,
  );
}

/**
 * Optimises a result's layers again with the engine that the settings ask for, as the command `dose` would. A current
 * result of that engine is returned as it is.
 */
export async function confirmPlan(bound: BoundCase, result: PlanResult, options: DoseOptions): Promise<DetailedResult> {
  const { list, provenance, name } = result;
  if (result.evaluation.engine === planEngineOf(bound.settings) && hasDetail(result) && !result.isStale) return result;
  const plan = list
    ? (await placePlan(bound, { input: list, label: name }, { signal: options.signal })).plan
    : result.plan;
  const evaluated = await doseOnOwnPool(bound, mapLayers(plan, bareLayer), options);
  const confirmed = resultOf(bound, result, { list, warnings: [] }, evaluated, []);
  return { ...confirmed, provenance: { ...provenance, settings: bound.settings } };
}

function doseOnOwnPool(
  { opened, settings }: BoundCase,
  plan: Plan<Layer>,
  options: DoseOptions,
): Promise<EvaluatedPlan> {
  return opened.withDosePool(doseInputs(settings, options.engine), options.signal, (pool) =>
    computeDose(pool, plan, options),
  );
}

/** Gives a stored plan its dose and histograms again, and its statistics if it has none. Its other figures stay. */
export async function withDetail(pool: DosePool, result: PlanResult, options: TaskOptions): Promise<DetailedResult> {
  if (hasDetail(result)) return result;
  const { detail, evaluation } = await computeDose(pool, result.plan, options);
  return {
    ...result,
    detail,
    evaluation: { ...result.evaluation, statistics: result.evaluation.statistics ?? evaluation.statistics },
  };
}

/** Computes the doses and histograms of stored plans again from their spots. All must have the same `peerKey`. */
export function restoreDetails(
  opened: OpenPatient,
  results: readonly PlanResult[],
  options: TaskOptions & { readonly onRestored: (result: DetailedResult) => void },
): Promise<void> {
  const [{ provenance, evaluation }] = results;
  return opened.withDosePool(doseInputs(provenance.settings, evaluation.engine), options.signal, async (pool) => {
    const shares = results.map(() => 0);
    const restore = async (result: PlanResult, at: number): Promise<void> => {
      const onProgress = ({ share }: Progress): void => {
        shares[at] = share;
        options.onProgress?.({ phase: 'dose', share: sum(shares) / shares.length });
      };
      options.onRestored(await withDetail(pool, result, { onProgress }));
    };
    await Promise.all(results.map(restore));
  });
}

/** The mean LET of a structure needs far fewer protons than its dose does. */
const LET_UNCERTAINTY_PERCENT = 3;

/** Simulates the spots of current plans as they are, briefly, for the LET of each structure. */
export function simulateLet(
  { opened, settings }: BoundCase,
  plans: readonly Plan[],
  options: TaskOptions & { readonly onSimulated: (plan: Plan, byStructure: SimulatedFigures['let']) => void },
): Promise<void> {
  const brief = {
    ...settings,
    dose: { ...settings.dose, engine: 'auto' as const, uncertaintyPercent: LET_UNCERTAINTY_PERCENT },
  };
  return opened.withDosePool(doseInputs(brief), options.signal, async (pool) => {
    let doneCount = 0;
    const simulate = async (plan: Plan): Promise<void> => {
      options.onSimulated(plan, await pool.run(layersOf(plan).length, (worker) => worker.simulateLet(plan)));
      report(options, 'simulate', ++doneCount / plans.length);
    };
    await Promise.all(plans.map(simulate));
  });
}
