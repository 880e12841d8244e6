import type { SpotPositions } from '../../plan/plan';
import type { Anatomy } from '../../raytrace/anatomy';
import { type Fan, PLANE_STEP_MM, traceFan } from '../../raytrace/fan';
import { type Extent, extentOf, extentOfLattice, latticeOver, placesNear } from '../../raytrace/lattice';
import type { LayerGeometry } from '../../raytrace/layer-geometry';
import { GY_MM3_PER_MEV } from '../dose-grid';
import type { DoseCase } from '../engine';
import type { Points } from '../points';
import { BLOCK_SIZE, blocksWithin } from './blocks';
import { CUT_SIGMAS } from './fluence-map';
import { Halo } from './halo';
import { pastShifterMm, pathFromSkinMm, scatterAlong } from './scatter';
import type { ScenarioTable } from './scenario-table';
import { SubSpots } from './sub-spots';

/**
 * The points that a layer can reach, in their original order. The arrays are shared between calls, so they are valid
 * only until the next projection.
 */
export interface Projection {
  readonly count: number;
  readonly points: Int32Array;
  /** How many numbers each point has in `projected`. */
  readonly stride: number;
  /**
   * For each point, its x and y in the isocentre plane, followed by a gain for each stopping power scale. A gain is the
   * total dose in Gy (RBE) for a fluence of 1 MU per mm² in each fraction.
   */
  readonly projected: Float32Array;
  /** The lateral variance of a spot at each point's depth, scaled to the isocentre plane. */
  readonly variancesMm2: Float32Array;
}

/** One Gaussian of a spot, and the rays on which it is computed. `whole` is the core, with the dose of the halo too. */
export interface SpotPart {
  readonly part: 'core' | 'halo' | 'whole';
  /** The distance between the rays from which depths are interpolated. */
  readonly rayPitchMm: number;
}

/** A point this far beyond the range on its own ray can still get dose along a neighbouring one. */
const SPLIT_REACH_MM = 10;

let shared = { points: new Int32Array(0), projected: new Float32Array(0), variancesMm2: new Float32Array(0) };

export function project(
  { anatomy, settings }: DoseCase,
  beam: LayerGeometry,
  positions: SpotPositions,
  { rspScales: scales, greatestShiftMm }: ScenarioTable,
  { positionsMm }: Points,
  { part, rayPitchMm }: SpotPart,
): Projection {
  const total = positionsMm.length / 3;
  const stride = 2 + scales.length;
  if (shared.points.length < total || shared.projected.length < stride * total)
    shared = {
      points: new Int32Array(total),
      projected: new Float32Array(stride * total),
      variancesMm2: new Float32Array(total),
    };
  const { points, projected, variancesMm2 } = shared;
  const { rangeShifterMm, sourceDistanceMm } = beam;
  const [halo, isHalo] = [new Halo(beam), part === 'halo'];
  const curve = part === 'whole' ? beam.curve : halo.curves[part];
  const deepestMm = beam.deepestMm + (isHalo ? 0 : SPLIT_REACH_MM);

  const spots = extentOf(positions);
  const reachMm = reachMmOf(beam, spots, anatomy, part) + greatestShiftMm;
  const rays = latticeOver(spots, reachMm, rayPitchMm);
  const fan = traceFan(beam, rays, anatomy, placesNear(rays, positions, reachMm + rayPitchMm));
  const scatter = scatterAlong(beam, fan);
  const subSpots = new SubSpots(fan, scatter, curve, rangeShifterMm);
  const gyPerMev = GY_MM3_PER_MEV * beam.protonsPerMu * settings.dose.rbe * settings.prescription.fractions;

  const [[sx, sy, sz], [ax, ay, az], [bx, by, bz], [cx, cy, cz]] = [
    beam.sourceMm,
    beam.frame.x,
    beam.frame.y,
    beam.frame.towardSource,
  ];
  let count = 0;
  for (const block of blocksWithin(positionsMm, beam, extentOfLattice(fan))) {
    for (let point = BLOCK_SIZE * block, end = Math.min(total, point + BLOCK_SIZE); point < end; point++) {
      const x = positionsMm[3 * point] - sx;
      const y = positionsMm[3 * point + 1] - sy;
      const z = positionsMm[3 * point + 2] - sz;
      const alongMm = -(x * cx + y * cy + z * cz);
      const magnification = sourceDistanceMm / alongMm;
      const yMm = magnification * (x * bx + y * by + z * bz);
      const row = yMm / rayPitchMm - fan.firstRow;
      if (row < 0 || row >= fan.rows - 1) continue;
      const xMm = magnification * (x * ax + y * ay + z * az);
      const column = xMm / rayPitchMm - fan.firstColumn;
      if (column < 0 || column >= fan.columns - 1) continue;
      const plane = Math.min(fan.planes - 1.001, Math.max(0, (alongMm - fan.firstPlaneMm) / PLANE_STEP_MM));
      const depthMm = interpolateFan(fan.depthsMm, fan, column, row, plane);
      if (depthMm >= deepestMm) continue;
      const scatterMm2 = interpolateFan(scatter.variancesMm2, fan, column, row, plane);
      const leverMm = pastShifterMm(beam, alongMm);
      const ofHaloMm2 = isHalo
        ? halo.varianceMm2(depthMm, pathFromSkinMm(fan, scatter, column, row, plane), leverMm)
        : 0;
      const addedMm2 = scatterMm2 + scatter.ofShifter * leverMm * leverMm + ofHaloMm2;
      const varianceMm2 = beam.spotSigmaMm ** 2 + magnification * magnification * addedMm2;
      const asideMm = Math.max(spots.leastX - xMm, xMm - spots.greatestX, spots.leastY - yMm, yMm - spots.greatestY);
      if (asideMm > CUT_SIGMAS * Math.sqrt(varianceMm2) + greatestShiftMm) continue;
      const at = stride * count;
      if (!isHalo) subSpots.splitAt(column, row, plane, depthMm, scatterMm2, leverMm);
      let gains = 0;
      for (let range = 0; range < scales.length; range++)
        gains += projected[at + 2 + range] =
          gyPerMev * magnification * magnification * subSpots.mevPerMm(depthMm, scales[range]);
      if (gains <= 0) continue;
      projected[at] = xMm + magnification * subSpots.shiftMm[0];
      projected[at + 1] = yMm + magnification * subSpots.shiftMm[1];

      variancesMm2[count] = varianceMm2;
      points[count++] = point;
    }
  }
  return { count, stride, points, projected, variancesMm2 };
}

/** Returns how far from a spot this part of it gives a dose. */
export function reachMmOf(beam: LayerGeometry, spots: Extent, anatomy: Anatomy, part: SpotPart['part']): number {
  const ofCoreMm = CUT_SIGMAS * widestSigmaMm(beam, spots, anatomy);
  return part === 'halo' ? Math.hypot(ofCoreMm, new Halo(beam).reachMm) : ofCoreMm;
}

const COARSE_PITCH_MM = 10;

/** Estimates the largest sigma that the spots reach in tissue, from a few rays. */
function widestSigmaMm(beam: LayerGeometry, spots: Extent, anatomy: Anatomy): number {
  const fan = traceFan(beam, latticeOver(spots, 0, COARSE_PITCH_MM), anatomy);
  const [{ depthsMm, planes, firstPlaneMm }, { variancesMm2, ofShifter }] = [fan, scatterAlong(beam, fan)];
  let widestMm2 = 0;
  for (let at = 1; at < depthsMm.length; at++) {
    if (depthsMm[at] <= depthsMm[at - 1] || depthsMm[at] >= beam.curve.rangeMm - beam.rangeShifterMm) continue;
    const leverMm = pastShifterMm(beam, firstPlaneMm + (at % planes) * PLANE_STEP_MM);
    widestMm2 = Math.max(widestMm2, variancesMm2[at] + ofShifter * leverMm * leverMm);
  }
  return Math.sqrt(beam.spotSigmaMm ** 2 + widestMm2);
}

/** Interpolates trilinearly among values that are indexed as the fan's depths are. */
function interpolateFan(
  values: Float32Array,
  { columns, planes }: Fan,
  column: number,
  row: number,
  plane: number,
): number {
  const u = column - (column | 0);
  const v = row - (row | 0);
  const w = plane - (plane | 0);
  const a = ((row | 0) * columns + (column | 0)) * planes + (plane | 0);
  const b = a + columns * planes;
  const near =
    (1 - v) * ((1 - u) * values[a] + u * values[a + planes]) + v * ((1 - u) * values[b] + u * values[b + planes]);
  const far =
    (1 - v) * ((1 - u) * values[a + 1] + u * values[a + planes + 1]) +
    v * ((1 - u) * values[b + 1] + u * values[b + planes + 1]);
  return near + w * (far - near);
}
