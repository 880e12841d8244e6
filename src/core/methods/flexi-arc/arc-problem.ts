import { idealStepTimes, proxyStepTimes, type StepTimes } from '../../delivery/step-times';
import { indices } from '../../numbers';
import { arcLengthDeg, FULL_TURN_DEG } from '../../plan/arc';
import type { AngleDepths } from '../../raytrace/depth-table';
import type { FrontSettings } from '../../settings/settings';
import { type SectorLayout, sectorLayoutOf } from './sector-layout';

/** The optimisation problem of choosing sectors on an arc. The search needs only this and the depth table. */
export interface ArcProblem extends SectorLayout {
  readonly stepTimes: StepTimes;
  /** The range error under which the search evaluates coverage. It is 0 for the nominal range alone. */
  readonly searchErrorPercent: number;
  /** Whether the islands optimise graded coverage, a smoothed form of the coverage figures. See `WorkingSet`. */
  readonly isGraded: boolean;

  readonly minSpanDeg: number;
  readonly maxSpanDeg: number;
  /** The sector counts that phase A surveys with one island each, in ascending order. */
  readonly sectorCounts: readonly number[];
  readonly seed: number;
}

const FULL_TURN_LIMITS = { minSpanDeg: 40, maxSpanDeg: 200, minSectors: 5, maxSectors: 20 };

export function buildProblem(depths: readonly AngleDepths[], settings: FrontSettings): ArcProblem {
  const { arc, machine, search, seed } = settings;
  const lengthDeg = arcLengthDeg(arc);
  const scaled = (count: number): number => Math.max(1, Math.round((count * lengthDeg) / FULL_TURN_DEG));

  const maxSectors = search.maxSectors ?? Math.max(search.minSectors ?? 1, scaled(FULL_TURN_LIMITS.maxSectors));
  const minSectors = search.minSectors ?? Math.min(maxSectors, scaled(FULL_TURN_LIMITS.minSectors));
  const maxSpanDeg =
    search.maxSpanDeg ?? Math.max(search.minSpanDeg ?? 0, Math.min(FULL_TURN_LIMITS.maxSpanDeg, lengthDeg));
  const isExtended = settings.method === 'extended';
  return {
    // The published method keeps its hazardous angles, and only its suggested plan avoids them.
    ...sectorLayoutOf(depths, settings, isExtended && arc.hazards === 'avoid'),
    stepTimes: (isExtended ? idealStepTimes : proxyStepTimes)(machine, arc.spacingDeg, depths.length),
    searchErrorPercent: search.robust ? settings.rangeErrorPercent : 0,
    isGraded: isExtended,

    minSpanDeg: search.minSpanDeg ?? Math.min(FULL_TURN_LIMITS.minSpanDeg, lengthDeg / 2, maxSpanDeg),
    maxSpanDeg,
    sectorCounts: indices(maxSectors - minSectors + 1).map((extra) => minSectors + extra),
    seed,
  };
}
