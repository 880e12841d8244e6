import { indices } from '../numbers';
import {
  type Grid,
  nearestVoxel,
  vector3,
  type Vector3,
  voxelCentreMm,
  voxelIndex,
  voxelVolumeCc,
} from '../patient/grid';
import { boundsOf, type Mask } from '../patient/mask';
import type { DoseCase } from './engine';

/** The dose that one MeV gives to one mm³ of water. */
export const GY_MM3_PER_MEV = 1.602176634e-7;

/** The nominal dose of all fractions, in Gy (RBE), at each node of a grid. */
export interface DoseVolume {
  readonly grid: Grid;
  readonly dosesGy: Float32Array;
}

/** The trilinear interpolation from a dose grid to the CT along one axis, with an entry for each CT voxel. */
export interface AxisMap {
  /** The node at or below each voxel, or -1 for a voxel outside the grid. */
  readonly below: Int32Array;
  /** The interpolation weight of the next node. */
  readonly shares: Float64Array;
}

/**
 * Returns a dose grid that encloses the mask. One node lies on the CT voxel nearest to `centreMm`, so that the grid's
 * planes can coincide with CT slices.
 */
export function doseGridOver(mask: Mask, ct: Grid, centreMm: Vector3, spacingMm: number): Grid {
  const anchorMm = voxelCentreMm(ct, nearestVoxel(ct, centreMm));
  const { low, high } = boundsOf(mask);
  const [first, last] = [low, high].map((corner) =>
    vector3((axis) => Math.floor((voxelCentreMm(ct, corner)[axis] - anchorMm[axis]) / spacingMm)),
  );
  return {
    size: vector3((axis) => last[axis] - first[axis] + 4),
    originMm: vector3((axis) => anchorMm[axis] + (first[axis] - 1) * spacingMm),
    spacingMm: [spacingMm, spacingMm, spacingMm],
  };
}

/** Returns the grid on which every engine gives a case's dose. */
export function doseGridOf({ anatomy, settings }: DoseCase, spacingMm = settings.dose.gridMm): Grid {
  return doseGridOver(anatomy.body, anatomy.grid, anatomy.targetCentreMm, spacingMm);
}

export function nodeCount({ size }: Grid): number {
  return size[0] * size[1] * size[2];
}

/** A voxel this close to a node is snapped to it, so that a rounding error gives the next node no weight. */
const ON_NODE = 1e-6;

export function axisMaps(ct: Grid, dose: Grid): AxisMap[] {
  return [0, 1, 2].map((axis) => {
    const places = indices(ct.size[axis]).map((at) => {
      const place = (ct.originMm[axis] + at * ct.spacingMm[axis] - dose.originMm[axis]) / dose.spacingMm[axis];
      return Math.abs(place - Math.round(place)) < ON_NODE ? Math.round(place) : place;
    });
    return {
      below: Int32Array.from(places, (place) => (place >= 0 && place < dose.size[axis] - 1 ? Math.floor(place) : -1)),
      shares: Float64Array.from(places, (place) => place - Math.floor(place)),
    };
  });
}

/** Returns the dose grid rows from which a CT row is interpolated: the first node and the weight of each. */
export function rowsAround(
  maps: readonly AxisMap[],
  dose: Grid,
  row: number,
  slice: number,
): { start: number; weight: number }[] {
  const [, rows, slices] = maps;
  if (rows.below[row] < 0 || slices.below[slice] < 0) return [];
  const around = [];
  for (let corner = 0; corner < 4; corner++) {
    const [down, up] = [corner & 1, corner >> 1];
    const weight =
      (down ? rows.shares[row] : 1 - rows.shares[row]) * (up ? slices.shares[slice] : 1 - slices.shares[slice]);
    if (weight > 0)
      around.push({ start: voxelIndex(dose, 0, rows.below[row] + down, slices.below[slice] + up), weight });
  }
  return around;
}

/** Distributes the mask's volume over the nodes of the dose grid, by the trilinear interpolation weights. */
export function volumesAtNodesCc(mask: Mask, ct: Grid, dose: Grid): Float32Array {
  const maps = axisMaps(ct, dose);
  const [{ below, shares }] = maps;
  const volumesCc = new Float32Array(nodeCount(dose));
  // For each node along x, the volume that it gets from all voxels of a run.
  const lineCc = new Float64Array(dose.size[0]);
  const voxelCc = voxelVolumeCc(ct);
  for (const { firstColumn, endColumn, row, slice } of mask) {
    let first = lineCc.length;
    let end = 0;
    for (let column = firstColumn; column < endColumn; column++) {
      const node = below[column];
      if (node < 0) continue;
      lineCc[node] += voxelCc * (1 - shares[column]);
      lineCc[node + 1] += voxelCc * shares[column];
      if (node < first) first = node;
      end = node + 2;
    }
    for (const { start, weight } of rowsAround(maps, dose, row, slice))
      for (let node = first; node < end; node++) volumesCc[start + node] += weight * lineCc[node];
    lineCc.fill(0, first, end);
  }
  return volumesCc;
}

/** The nodes of a dose grid that a structure overlaps, with its volume at each. */
export interface NodeVolumes {
  readonly nodes: Int32Array;
  readonly volumesCc: Float32Array;
  readonly volumeCc: number;
}

const knownVolumes = new WeakMap<Mask, Map<string, NodeVolumes>>();

/** Returns `volumesAtNodesCc` without its zeros. The result is kept for the mask's next use, and must not be changed. */
export function nodeVolumesOf(mask: Mask, ct: Grid, grid: Grid): NodeVolumes {
  const byGrid = knownVolumes.get(mask) ?? new Map<string, NodeVolumes>();
  const known = byGrid.get(JSON.stringify(grid));
  if (known) return known;
  const byNodeCc = volumesAtNodesCc(mask, ct, grid);
  const nodes = nodesWhere(byNodeCc.length, (node) => byNodeCc[node] > 0);
  const volumesCc = new Float32Array(nodes.length);
  let volumeCc = 0;
  for (let at = 0; at < nodes.length; at++) volumeCc += volumesCc[at] = byNodeCc[nodes[at]];
  const volumes = { nodes, volumesCc, volumeCc };
  knownVolumes.set(mask, byGrid.set(JSON.stringify(grid), volumes));
  return volumes;
}

export function nodesWhere(count: number, isWanted: (node: number) => boolean): Int32Array {
  const nodes = new Int32Array(count);
  let wantedCount = 0;
  for (let node = 0; node < count; node++) if (isWanted(node)) nodes[wantedCount++] = node;
  return nodes.slice(0, wantedCount);
}

/** Gives the x, y and z of each node in turn. */
export function positionsOfNodesMm({ size, originMm, spacingMm }: Grid, nodes: ArrayLike<number>): Float32Array {
  const positionsMm = new Float32Array(3 * nodes.length);
  for (let at = 0; at < nodes.length; at++) {
    const line = (nodes[at] / size[0]) | 0;
    const slice = (line / size[1]) | 0;
    positionsMm[3 * at] = originMm[0] + (nodes[at] - line * size[0]) * spacingMm[0];
    positionsMm[3 * at + 1] = originMm[1] + (line - slice * size[1]) * spacingMm[1];
    positionsMm[3 * at + 2] = originMm[2] + slice * spacingMm[2];
  }
  return positionsMm;
}

/** Interpolates trilinearly, and gives 0 outside the grid. */
export function doseAtGy({ grid, dosesGy }: DoseVolume, pointMm: Vector3): number {
  const { size, originMm, spacingMm } = grid;
  const x = (pointMm[0] - originMm[0]) / spacingMm[0];
  const y = (pointMm[1] - originMm[1]) / spacingMm[1];
  const z = (pointMm[2] - originMm[2]) / spacingMm[2];
  if (!(x >= 0 && x < size[0] - 1 && y >= 0 && y < size[1] - 1 && z >= 0 && z < size[2] - 1)) return 0;
  const [u, v, w] = [x - (x | 0), y - (y | 0), z - (z | 0)];
  const inRow = (node: number): number => (1 - u) * dosesGy[node] + u * dosesGy[node + 1];
  const inSlice = (node: number): number => (1 - v) * inRow(node) + v * inRow(node + size[0]);
  const first = voxelIndex(grid, x | 0, y | 0, z | 0);
  return (1 - w) * inSlice(first) + w * inSlice(first + size[0] * size[1]);
}
