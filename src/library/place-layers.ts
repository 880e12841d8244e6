import { planTimeS, timesOf, withIrradiationTimes } from '../core/delivery/plan-time';
import { InputError } from '../core/errors';
import {
  assertDeliverable,
  completeLayers,
  completeWithoutDepths,
  impliedRangeShifterMm,
} from '../core/io/layers/complete-layers';
import { type GivenLayers, readLayerList } from '../core/io/layers/layer-file';
import { readBeams } from '../core/io/layers/read-beams';
import type { ChosenList } from '../core/io/results/front-file';
import { isRecord } from '../core/io/text-file';
import type { Machine } from '../core/machine/machine';
import { rangeShifterFor } from '../core/methods/flexi-arc/arc-layout';
import type { ScoredLayerList } from '../core/methods/flexi-arc/scoring';
import { arcAngles, normaliseDeg } from '../core/plan/arc';
import type { Layer, LayerList } from '../core/plan/layers';
import { arcPlanOf, hasSpots, layersOf, listOf, type Plan } from '../core/plan/plan';
import type { PlanInput } from '../core/plan/plan-input';
import type { AngleDepths } from '../core/raytrace/depth-table';
import type { Settings } from '../core/settings/settings';
import { coverageInputs, deliveryInputs, doseInputs } from '../core/settings/stage-inputs';
import { countOf } from '../core/text';
import type { TaskOptions } from '../runtime/progress';
import { arcProvenanceOf, type BoundCase, targetCentreMm } from './bound-case';

/** A plan that was checked and completed, and is ready for a dose. */
export interface PlacedPlan {
  readonly plan: Plan<Layer>;
  /** The layers with their time and coverage, if the plan is one arc at the settings' couch angle. */
  readonly list: ScoredLayerList | null;
  /** What was assumed about it, and what its beams cross. */
  readonly warnings: readonly string[];
}

/** A layer list from a file, or any plan from a caller. The latter is not trusted to have its type. */
export type PlanSource = { readonly file: GivenLayers } | { readonly input: PlanInput; readonly label: string };

/** A plan that the user has handed in, under a name. */
export interface AddedPlan {
  readonly name: string;
  readonly kind: string;
  readonly source: PlanSource;
  readonly warnings?: readonly string[];
  /** Whether a comparison goes on without it, if it cannot be used or if a method proposes the same layers. */
  readonly isOptional?: boolean;
}

/** A layer list may name its own couch angle, which then replaces that of the settings. */
export function withCouchOf(bound: BoundCase, source: PlanSource): BoundCase {
  const couchDeg = layersIn(source)?.couchDeg ?? bound.settings.couchDeg;
  if (normaliseDeg(couchDeg) === normaliseDeg(bound.settings.couchDeg)) return bound;
  const warning =
    `The layer list is for a couch angle of ${couchDeg}°, ` +
    `which is used in place of the settings' ${bound.settings.couchDeg}°.`;
  return { ...bound, settings: { ...bound.settings, couchDeg }, warnings: [...bound.warnings, warning] };
}

/** Completes any layer list and gives its time and coverage. One that the machine cannot deliver gets a warning. */
export async function scoreLayers(
  bound: BoundCase,
  given: GivenLayers,
  options: TaskOptions,
): Promise<{ list: ScoredLayerList; warnings: string[] }> {
  assertSameCouch(given, bound.settings);
  return bound.opened.withDepths(bound.settings, async (tracedScene) => {
    const delivery = deliveryInputs(bound.settings);
    const rangeShifterMm =
      impliedRangeShifterMm(given, delivery) ??
      rangeShifterFor(await tracedScene.trace(arcAngles(delivery.arc), options), delivery);
    const { list, warnings } = completeLayers(given, delivery, rangeShifterMm);
    return {
      list: await tracedScene.score(list, coverageInputs(bound.settings), options),
      warnings: [...warnings, ...tracedScene.warningsAt(anglesOf(list))],
    };
  });
}

/** The same, with the depths of the whole arc, which the list's polar plot needs. */
export async function placeLayers(
  bound: BoundCase,
  given: GivenLayers,
  options: TaskOptions,
): Promise<ChosenList & { warnings: string[] }> {
  const tracedScene = await bound.opened.tracedScene(bound.settings);
  const { list, warnings } = await scoreLayers(bound, given, options);
  const depths = await tracedScene.trace(arcAngles(bound.settings.arc), options);
  return { list, warnings, provenance: arcProvenanceOf(bound, depths, list.rangeShifterMm, warnings) };
}

/** Checks and completes a plan. It refuses one that the machine could not deliver. */
export async function placePlan(bound: BoundCase, source: PlanSource, options: TaskOptions): Promise<PlacedPlan> {
  const { settings, opened } = bound;
  const given = layersIn(source);
  if (given) {
    const { list, warnings } = await scoreLayers(bound, given, options);
    assertDeliverable(list, deliveryInputs(settings), given);
    return { plan: arcPlanOf(list, targetCentreMm(bound)), list, warnings };
  }

  const plan = beamsIn(source, bound);
  const isTraced = ({ couchDeg }: { couchDeg: number }): boolean =>
    normaliseDeg(couchDeg) === normaliseDeg(settings.couchDeg);
  return opened.withDepths(settings, async (tracedScene) => {
    const anglesDeg = [...new Set(plan.beams.filter(isTraced).flatMap(anglesOf))];
    await tracedScene.trace(anglesDeg, options);
    const list = listOf(plan);
    return {
      plan,
      list: list && isTraced(list) ? await tracedScene.score(list, coverageInputs(settings), options) : null,
      warnings: [...tracedScene.warningsAt(anglesDeg), ...smallSpotWarnings(plan, doseInputs(settings).machine)],
    };
  });
}

/** The same for a plan that is shown beside others, with the depths of the whole arc. */
export async function placeOnArc(
  bound: BoundCase,
  { source, warnings = [] }: AddedPlan,
  options: TaskOptions,
): Promise<{ placed: PlacedPlan; depths: AngleDepths[] }> {
  const tracedScene = await bound.opened.tracedScene(bound.settings);
  const placed = await placePlan(bound, source, options);
  const depths = await tracedScene.trace(arcAngles(bound.settings.arc), options);
  return { placed: { ...placed, warnings: [...placed.warnings, ...warnings] }, depths };
}

/** The delivery time of a plan, which needs no depths. */
export function timeOfInputS(bound: BoundCase, input: PlanInput): number {
  const { settings } = bound;
  const source = { input, label: 'The plan' };
  const given = layersIn(source);
  if (given)
    return planTimeS(arcPlanOf(completeWithoutDepths(given, settings).list, targetCentreMm(bound)), settings.machine);
  const plan = beamsIn(source, bound);
  return timesOf(hasSpots(plan) ? withIrradiationTimes(plan, settings.machine) : plan, settings.machine).totalTimeS;
}

export function assertSameCouch({ path, couchDeg }: GivenLayers, settings: Pick<Settings, 'couchDeg'>): void {
  if (couchDeg === undefined || normaliseDeg(couchDeg) === normaliseDeg(settings.couchDeg)) return;
  throw new InputError(
    `${path} is for a couch angle of ${couchDeg}°, and the settings have ${settings.couchDeg}°. Set the couch to that first.`,
  );
}

/** Gives null for a source that holds beams. */
function layersIn(source: PlanSource): GivenLayers | null {
  if ('file' in source) return source.file;
  return isRecord(source.input) && 'beams' in source.input ? null : readLayerList(source.input, source.label);
}

function beamsIn(source: PlanSource, bound: BoundCase): Plan<Layer> {
  if ('file' in source) throw new Error('A layer file holds no beams.');
  return readBeams(source.input, source.label, deliveryInputs(bound.settings), targetCentreMm(bound));
}

function anglesOf({ layers }: Pick<LayerList, 'layers'>): number[] {
  return layers.map(({ gantryDeg }) => gantryDeg);
}

function smallSpotWarnings(plan: Plan<Layer>, { minSpotMu }: Machine): string[] {
  const small = hasSpots(plan)
    ? layersOf(plan).flatMap(({ spots }) => spots.mu.filter((mu) => mu > 0 && mu < minSpotMu))
    : [];
  return small.length > 0
    ? [`The plan cannot be delivered: it has ${countOf(small.length, 'spot')} below the least of ${minSpotMu} MU.`]
    : [];
}
