import { type Grid, voxelIndex } from '../../patient/grid';
import { nodesWhere } from '../dose-grid';
import type { Medium } from './medium';

/** A cell that holds less than this fraction of its volume in water, as one of air or at the skin does, is too noisy alone. */
const LEAST_FILLING = 0.1;

/** The cells around the nodes of a dose grid, and which of them give each node its dose. */
export class Cells {
  readonly grid: Grid;
  readonly waterMm3: Float64Array;
  /** The nodes that have matter in their own cell or in one that touches it. */
  readonly nodes: Int32Array;
  private readonly leastMm3: number;

  constructor({ grid, waterMm3 }: Medium) {
    [this.grid, this.waterMm3] = [grid, waterMm3];
    const { size, spacingMm } = grid;
    this.leastMm3 = LEAST_FILLING * spacingMm[0] * spacingMm[1] * spacingMm[2];
    let isNear = new Uint8Array(waterMm3.length);
    for (let node = 0; node < isNear.length; node++) if (waterMm3[node] > 0) isNear[node] = 1;
    for (const stride of [1, size[0], size[0] * size[1]]) isNear = dilated(isNear, stride);
    this.nodes = nodesWhere(isNear.length, (node) => isNear[node] === 1);
  }

  /**
   * Returns the sum of a quantity over the cells that give a node its dose. That is its own cell, or the 27 around it if
   * its own is nearly empty. So a node just outside the skin has a dose, from which the skin's can be interpolated. A
   * cell's quantity is at `stride * cell + place`.
   */
  pooled(node: number, values: Float64Array, stride = 1, place = 0): number {
    if (this.waterMm3[node] >= this.leastMm3) return values[stride * node + place];
    const { grid } = this;
    const x = node % grid.size[0];
    const y = ((node / grid.size[0]) | 0) % grid.size[1];
    const z = (node / (grid.size[0] * grid.size[1])) | 0;
    let total = 0;
    for (let slice = Math.max(0, z - 1); slice <= z + 1 && slice < grid.size[2]; slice++)
      for (let row = Math.max(0, y - 1); row <= y + 1 && row < grid.size[1]; row++)
        for (let column = Math.max(0, x - 1); column <= x + 1 && column < grid.size[0]; column++)
          total += values[stride * voxelIndex(grid, column, row, slice) + place];
    return total;
  }
}

function dilated(flags: Uint8Array, stride: number): Uint8Array<ArrayBuffer> {
  const grown = flags.slice();
  for (let node = stride; node < flags.length; node++) {
    grown[node] |= flags[node - stride];
    grown[node - stride] |= flags[node];
  }
  return grown;
}
