import type { Grid } from '../../patient/grid';
import type { BeamSetup, SpotLayer } from '../../plan/plan';
import type { Scenario } from '../../plan/scenarios';
import { extentOf, extentOfLattice, latticeOver } from '../../raytrace/lattice';
import { layerGeometry } from '../../raytrace/layer-geometry';
import { isOwn, type Team } from '../../team';
import { nodeCount, nodeVolumesOf, positionsOfNodesMm } from '../dose-grid';
import type { DoseCase } from '../engine';
import { BLOCK_SIZE, blocksWithin } from './blocks';
import { reachMmOf, type SpotPart } from './project';
import { tabulate } from './scenario-table';

/** Nodes are listed in tiles of this many rows and slices, so that a block of consecutive nodes is compact. */
const TILE = 3;

/** Returns the body's nodes of the dose grid, without most of those that no layer can reach. */
export function reachableNodes(
  { anatomy, settings }: DoseCase,
  grid: Grid,
  layers: readonly { layer: SpotLayer; beam: BeamSetup }[],
  scenarios: readonly Scenario[],
  { part, rayPitchMm }: SpotPart,
  team: Team,
): Int32Array {
  const nodes = nodesInTiles(nodeVolumesOf(anatomy.body, anatomy.grid, grid).nodes, grid);
  const positionsMm = positionsOfNodesMm(grid, nodes);
  const { greatestShiftMm } = tabulate(scenarios);
  const layersByBlock = new Float64Array(Math.ceil(nodes.length / BLOCK_SIZE));
  for (const { layer, beam } of layers.filter((_, at) => isOwn(team, at))) {
    const geometry = layerGeometry(layer, beam, anatomy.position, settings.machine, scenarios);
    const spots = extentOf(layer.spots);
    const rays = latticeOver(spots, reachMmOf(geometry, spots, anatomy, part) + greatestShiftMm, rayPitchMm);
    for (const block of blocksWithin(positionsMm, geometry, extentOfLattice(rays))) layersByBlock[block]++;
  }
  team.sum(layersByBlock);
  let count = 0;
  for (let at = 0; at < nodes.length; at++) if (layersByBlock[(at / BLOCK_SIZE) | 0] > 0) nodes[count++] = nodes[at];
  return nodes.slice(0, count);
}

function nodesInTiles(given: Int32Array, grid: Grid): Int32Array {
  const [columns, rows, slices] = grid.size;
  const [isGiven, nodes] = [new Uint8Array(nodeCount(grid)), new Int32Array(given.length)];
  for (const node of given) isGiven[node] = 1;
  let count = 0;
  for (let firstSlice = 0; firstSlice < slices; firstSlice += TILE)
    for (let firstRow = 0; firstRow < rows; firstRow += TILE)
      for (let column = 0; column < columns; column++)
        for (let slice = firstSlice; slice < Math.min(slices, firstSlice + TILE); slice++)
          for (let row = firstRow; row < Math.min(rows, firstRow + TILE); row++) {
            const node = (slice * rows + row) * columns + column;
            if (isGiven[node]) nodes[count++] = node;
          }
  return nodes;
}
