import { clamp } from '../numbers';
import { vector3, type Vector3, voxelCentreMm } from '../patient/grid';
import { difference, dot } from '../patient/vectors';
import type { Anatomy } from './anatomy';
import { fieldIndex } from './field';
import { type Lattice, placeOf } from './lattice';
import { type LayerGeometry, rayThrough } from './layer-geometry';

/** The diverging rays from the source through a lattice, with their WET sampled on planes normal to the beam axis. */
export interface Fan extends Lattice {
  /** The distance of the first plane from the source. */
  readonly firstPlaneMm: number;
  readonly planes: number;
  /** The WET, indexed by `ray * planes + plane`. Along a ray it stays constant from a little past the beam's range. */
  readonly depthsMm: Float32Array;
}

export const PLANE_STEP_MM = 2;

/**
 * Rays are traced this far past the beam's range. A depth interpolated between a ray that was stopped and one that was
 * not is then still beyond the range.
 */
const OVERRUN_MM = 15;

/** A ray that is not wanted has this WET on every plane, which no beam reaches. */
export const UNTRACED_MM = 1e6;

/** If `isWanted` is given, only the rays that have a 1 in it are traced. */
export function traceFan(beam: LayerGeometry, lattice: Lattice, anatomy: Anatomy, isWanted?: Uint8Array): Fan {
  const { low, high, values } = anatomy.stoppingPower;
  const distancesMm = [0, 1, 2, 3, 4, 5, 6, 7].map((corner) => {
    const voxel = vector3((axis) => ((corner >> axis) & 1 ? high[axis] + 1 : low[axis] - 1));
    return dot(difference(beam.sourceMm, voxelCentreMm(anatomy.grid, voxel)), beam.frame.towardSource);
  });
  const firstPlaneMm = Math.min(...distancesMm);
  const planes = 2 + Math.floor((Math.max(...distancesMm) - firstPlaneMm) / PLANE_STEP_MM);
  const { columns, rows } = lattice;
  const depthsMm = new Float32Array(columns * rows * planes);
  for (let ray = 0; ray < columns * rows; ray++) {
    const ownDepthsMm = depthsMm.subarray(ray * planes, (ray + 1) * planes);
    if (isWanted && !isWanted[ray]) {
      ownDepthsMm.fill(UNTRACED_MM);
      continue;
    }
    const step = rayThrough(beam, ...placeOf(lattice, ray));
    const startMm = vector3((axis) => beam.sourceMm[axis] + firstPlaneMm * step[axis]);
    const passage = passageOf(anatomy, startMm, step);
    if (passage) walk(values, passage, Math.sqrt(dot(step, step)), beam.deepestMm + OVERRUN_MM, ownDepthsMm);
  }
  return { ...lattice, firstPlaneMm, planes, depthsMm };
}

/** A ray's passage through the stopping power grid. Distances are along the beam axis, from the first plane. */
interface Passage {
  readonly entryMm: number;
  readonly exitMm: number;
  /** The index in the field of the first voxel that the ray enters. */
  readonly index: number;
  /** For each axis, the distance at which the ray first crosses a voxel face. */
  readonly facesMm: Vector3;
  /** For each axis, the distance between two such crossings. */
  readonly betweenMm: Vector3;
  /** For each axis, the change of the voxel index at a crossing. */
  readonly strides: Vector3;
}

/** Gives null if the ray misses the box. */
function passageOf({ grid, stoppingPower }: Anatomy, startMm: Vector3, step: Vector3): Passage | null {
  const { low, high, strides } = stoppingPower;
  const starts = vector3((axis) => (startMm[axis] - grid.originMm[axis]) / grid.spacingMm[axis] + 0.5);
  const rates = vector3((axis) => step[axis] / grid.spacingMm[axis] || Number.EPSILON);
  const faceMm = (axis: number, face: number): number => (face - starts[axis]) / rates[axis];
  const entryMm = Math.max(0, ...vector3((axis) => faceMm(axis, rates[axis] > 0 ? low[axis] : high[axis] + 1)));
  const exitMm = Math.min(...vector3((axis) => faceMm(axis, rates[axis] > 0 ? high[axis] + 1 : low[axis])));
  if (entryMm >= exitMm) return null;
  const voxel = vector3((axis) => clamp(Math.floor(starts[axis] + entryMm * rates[axis]), low[axis], high[axis]));
  return {
    entryMm,
    exitMm,
    index: fieldIndex(stoppingPower, ...voxel),
    facesMm: vector3((axis) => faceMm(axis, voxel[axis] + (rates[axis] > 0 ? 1 : 0))),
    betweenMm: vector3((axis) => Math.abs(1 / rates[axis])),
    strides: vector3((axis) => Math.sign(rates[axis]) * strides[axis]),
  };
}

/**
 * Traces a ray voxel by voxel (Amanatides and Woo 1987) and writes its exact WET on each plane. `stretch` is the ray's
 * length per unit length along the beam axis.
 */
// prettier-ignore
function walk(values: Float32Array, passage: Passage, stretch: number, stopMm: number, depthsMm: Float32Array): void {
  const { facesMm, betweenMm, strides } = passage;
  const betweenX = betweenMm[0], betweenY = betweenMm[1], betweenZ = betweenMm[2];
  const strideX = strides[0] | 0, strideY = strides[1] | 0, strideZ = strides[2] | 0;
  const lastMm = passage.exitMm - 1e-6;
  let faceX = facesMm[0], faceY = facesMm[1], faceZ = facesMm[2];
  let atMm = passage.entryMm, index = passage.index | 0, depthMm = 0;
  let plane = Math.ceil(atMm / PLANE_STEP_MM) | 0;
  while (atMm < lastMm && depthMm < stopMm) {
    const rsp = stretch * values[index];
    let nextMm: number;
    if (faceX <= faceY && faceX <= faceZ) { nextMm = faceX; faceX += betweenX; index += strideX; }
    else if (faceY <= faceZ)              { nextMm = faceY; faceY += betweenY; index += strideY; }
    else                                  { nextMm = faceZ; faceZ += betweenZ; index += strideZ; }
    for (; plane * PLANE_STEP_MM <= nextMm; plane++) depthsMm[plane] = depthMm + rsp * (plane * PLANE_STEP_MM - atMm);
    depthMm += rsp * (nextMm - atMm);
    atMm = nextMm;
  }
  depthsMm.fill(depthMm, plane);
}
