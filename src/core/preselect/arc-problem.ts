import { type Arc, arcLengthDeg, FULL_TURN_DEG } from '../arc/arc';
import type { LayerList } from '../arc/layers';
import { wetRangeOf, type WetRanges } from '../arc/wet-ranges';
import { indices, roundTo } from '../numbers';
import { chooseRangeShifterMm, type Machine, reachOf } from '../physics/machine';
import { nearestTenths } from '../physics/wet';
import type { AngleView } from '../raytrace/depth-table';

/** Null leaves a limit to follow the arc's length. */
export interface SearchLimits {
  readonly minWindowDeg: number;
  readonly maxWindowDeg: number;
  readonly minSpanDeg: number | null;
  readonly maxSpanDeg: number | null;
  readonly minSectors: number | null;
  readonly maxSectors: number | null;
}

export interface ProblemSettings {
  readonly arc: Arc;
  readonly couchDeg: number;
  readonly rangeShifterMm: number | 'auto';
  readonly wetSpacingMm: number;
  readonly machine: Machine;
  readonly search: SearchLimits;
  readonly seed: number;
}

/** Which sectors to lay on an arc. With the depth table, this is all that the search knows. */
export interface ArcProblem {
  readonly anglesDeg: readonly number[];
  readonly ranges: WetRanges;
  /** What all its plans have in common. */
  readonly delivery: Omit<LayerList, 'layers'>;
  readonly spacingDeg: number;
  readonly bandTenths: number;
  readonly machine: Machine;
  /** A sector's limits, in steps along the arc. */
  readonly leastWidth: number;
  readonly greatestWidth: number;
  readonly minSpanDeg: number;
  readonly maxSpanDeg: number;
  /** One survey island for each, rising. */
  readonly sectorCounts: readonly number[];
  readonly seed: number;
}

const FULL_TURN_LIMITS = { minSpanDeg: 40, maxSpanDeg: 200, minSectors: 5, maxSectors: 20 };

export function poseProblem(views: readonly AngleView[], settings: ProblemSettings): ArcProblem {
  const { arc, couchDeg, machine, search, seed } = settings;
  const rangeShifterMm = rangeShifterFor(views, settings);
  const lengthDeg = arcLengthDeg(arc);
  const scaled = (count: number): number => Math.max(1, Math.round((count * lengthDeg) / FULL_TURN_DEG));
  const steps = (windowDeg: number): number => roundTo(windowDeg / arc.spacingDeg, 6);

  const maxSectors = search.maxSectors ?? Math.max(search.minSectors ?? 1, scaled(FULL_TURN_LIMITS.maxSectors));
  const minSectors = search.minSectors ?? Math.min(maxSectors, scaled(FULL_TURN_LIMITS.minSectors));
  const maxSpanDeg =
    search.maxSpanDeg ?? Math.max(search.minSpanDeg ?? 0, Math.min(FULL_TURN_LIMITS.maxSpanDeg, lengthDeg));
  const leastWidth = Math.ceil(steps(search.minWindowDeg));
  const reach = reachOf(machine, rangeShifterMm);
  return {
    anglesDeg: views.map(({ gantryDeg }) => gantryDeg),
    delivery: { direction: arc.direction, couchDeg, rangeShifterMm },
    ranges: views.map((view) => wetRangeOf(view, reach)),
    spacingDeg: arc.spacingDeg,
    bandTenths: nearestTenths(settings.wetSpacingMm),
    machine,
    leastWidth,
    greatestWidth: Math.max(leastWidth, Math.floor(steps(search.maxWindowDeg))),
    minSpanDeg: search.minSpanDeg ?? Math.min(FULL_TURN_LIMITS.minSpanDeg, lengthDeg / 2, maxSpanDeg),
    maxSpanDeg,
    sectorCounts: indices(maxSectors - minSectors + 1).map((extra) => minSectors + extra),
    seed,
  };
}

export function rangeShifterFor(views: readonly AngleView[], { rangeShifterMm, machine }: ProblemSettings): number {
  if (rangeShifterMm !== 'auto') return rangeShifterMm;
  return chooseRangeShifterMm(machine, Math.min(...views.map(({ visibleRange }) => visibleRange?.minMm ?? Infinity)));
}
