import { nodeCount, type NodeVolumes, nodeVolumesOf, positionsOfNodesMm } from '../engines/dose-grid';
import type { Points } from '../engines/points';
import { distanceAtMm, type DistanceMap } from '../patient/distance';
import type { Grid } from '../patient/grid';
import type { Mask } from '../patient/mask';
import type { Anatomy } from '../raytrace/anatomy';

/** The sample points of one structure, with the volume that each of them represents. */
export interface Region {
  readonly points: Int32Array;
  readonly volumesCc: Float32Array;
  /** The volume of the whole structure. */
  readonly volumeCc: number;
}

export interface Sample extends Points {
  /** The node of the dose grid at each point. */
  readonly nodes: readonly number[];
  /** The distance from each point to the target. */
  readonly distancesMm: Float32Array;
  /** One region for each sampled structure, in their order. */
  readonly regions: readonly Region[];
}

export interface SampledStructure {
  readonly mask: Mask;
  readonly robust: boolean;
}

/**
 * The approximate number of sample points in the target, outside it, and at least in each structure that is that large.
 */
export interface Density {
  readonly target: number;
  readonly outside: number;
  readonly structure: number;
  /** Nodes that are sampled whatever the density around them. */
  readonly addedNodes?: readonly number[];
}

/** Outside the target, the density of points falls with the cube of (1 + distance / this length). */
const THINNING_MM = 12;
/** The steps of a 3D low-discrepancy sequence: 1/g, 1/g² and 1/g³, where g is the positive root of x⁴ = x + 1. */
const EVEN_STEPS = [0.8191725134, 0.6710436067, 0.5497004779];

/** Samples nodes of the dose grid, densely in and near the target and sparsely far from it. It is deterministic. */
export function samplePoints(
  sampled: readonly SampledStructure[],
  anatomy: Anatomy,
  grid: Grid,
  toTarget: DistanceMap,
  density: Density,
  scenarioCount: number,
): Sample {
  const volumes = new Map<Mask, NodeVolumes>();
  for (const mask of [anatomy.target, anatomy.body, ...sampled.map((structure) => structure.mask)]) {
    if (!volumes.has(mask)) volumes.set(mask, nodeVolumesOf(mask, anatomy.grid, grid));
  }
  const volumesOfMask = (mask: Mask): NodeVolumes => volumes.get(mask) as NodeVolumes;
  const [target, body] = [volumesOfMask(anatomy.target), volumesOfMask(anatomy.body)];

  const [probabilities, distancesMm] = [
    new Float32Array(nodeCount(grid)),
    new Float32Array(nodeCount(grid)).fill(Infinity),
  ];
  const positionsMm = positionsOfNodesMm(grid, body.nodes);
  let nearness = 0;
  body.nodes.forEach((node, at) => {
    distancesMm[node] = distanceAtMm(toTarget, positionsMm[3 * at], positionsMm[3 * at + 1], positionsMm[3 * at + 2]);
    const thinning = 1 + distancesMm[node] / THINNING_MM;
    probabilities[node] = 1 / (thinning * thinning * thinning);
    if (distancesMm[node] > 0) nearness += probabilities[node];
  });
  for (const node of body.nodes) probabilities[node] *= density.outside / Math.max(1, nearness);
  for (const node of target.nodes) probabilities[node] = density.target / target.nodes.length;
  for (const { nodes } of volumes.values())
    for (const node of nodes) probabilities[node] = Math.max(probabilities[node], density.structure / nodes.length);

  for (const node of density.addedNodes ?? []) probabilities[node] = 1;

  const isRobust = new Uint8Array(probabilities.length);
  for (const { mask, robust } of sampled) if (robust) for (const node of volumesOfMask(mask).nodes) isRobust[node] = 1;
  const chosen = [...body.nodes.filter((node) => quasiRandom(grid, node) < probabilities[node])];
  const robust = chosen.filter((node) => isRobust[node]);
  const nodes = [...robust, ...chosen.filter((node) => !isRobust[node])];
  const pointOf = new Int32Array(probabilities.length).fill(-1);
  nodes.forEach((node, point) => (pointOf[node] = point));
  return {
    nodes,
    positionsMm: positionsOfNodesMm(grid, nodes),
    robustCount: robust.length,
    scenarioCount,
    distancesMm: Float32Array.from(nodes, (node) => distancesMm[node]),
    regions: sampled.map(({ mask }) => {
      const overlap = volumesOfMask(mask);
      const members: { point: number; cc: number }[] = [];
      overlap.nodes.forEach((node, at) => {
        const point = pointOf[node];
        if (point >= 0) members.push({ point, cc: overlap.volumesCc[at] / Math.min(1, probabilities[node]) });
      });
      return {
        points: Int32Array.from(members, ({ point }) => point),
        volumesCc: Float32Array.from(members, ({ cc }) => cc),
        volumeCc: overlap.volumeCc,
      };
    }),
  };
}

/** Returns a quasi-random number from 0 to 1 that depends only on the node's position in the grid. */
function quasiRandom({ size }: Grid, node: number): number {
  const column = node % size[0];
  const row = ((node / size[0]) | 0) % size[1];
  const slice = (node / size[0] / size[1]) | 0;
  return (column * EVEN_STEPS[0] + row * EVEN_STEPS[1] + slice * EVEN_STEPS[2]) % 1;
}
