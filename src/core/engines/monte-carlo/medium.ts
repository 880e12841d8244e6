import { indices } from '../../numbers';
import { type Grid, vector3, type Vector3, voxelIndex } from '../../patient/grid';
import type { Field } from '../../raytrace/field';
import { nodeCount } from '../dose-grid';
import { averageOnto } from './average';
import { PER_CELL, type Tally } from './tally';
import { UNITS_PER_MEV, UNITS_PER_RSP } from './units';

/** The offsets of each axis begin and end with this many entries for places outside the grid. */
const MARGIN = 4;
/** A sum of offsets is negative if any of them is this one. */
const OUTSIDE = -(2 ** 29);
/** A cell takes this many 16-bit words: its eight voxels, and then its four scores. */
const WORDS_PER_CELL = 16;
/** The cells are stored in cubes of this many a side, so that a track in any direction stays in few pages of memory. */
const BRICK = 4;

/** Returns the index in `scores` of the first score of the cell that holds a voxel. */
export function scoresOf(voxel: number): number {
  return ((voxel >> 1) & ~3) | 4;
}

/**
 * The matter in the cells around the nodes of a grid, with vacuum around it. Each cell is split into eight voxels, which
 * have the mean stopping power of the CT in them. Transport waits for memory more than for anything else, so a cell's
 * voxels and its scores lie side by side.
 */
export class Medium {
  /** The stopping power of each voxel. Its index is the sum of the offsets of its column, its row and its slice. */
  readonly rsps: Uint16Array;
  /** The same memory, for the scores that have not yet been moved to a tally. They are in a tally's order. */
  readonly scores: Int32Array;
  /** The offsets of the columns, then those of the rows, and then those of the slices. */
  readonly offsets: Int32Array;
  readonly voxelMm: Vector3;
  /** For each cell, the volume of water that would stop protons as its matter does. */
  readonly waterMm3: Float64Array;
  /** For each axis, the entry of `offsets` for its first voxel. */
  private readonly firstEntries: Vector3;
  /** The grid's lowest and highest corner, and the voxels per mm. */
  private readonly lowMm: Float64Array;
  private readonly highMm: Float64Array;
  private readonly perMm: Float64Array;

  constructor(
    readonly grid: Grid,
    ct: Grid,
    stoppingPower: Field,
  ) {
    const { size, originMm, spacingMm } = grid;
    const bricks = vector3((axis) => Math.ceil(size[axis] / BRICK));
    const brickStrides = [1, bricks[0], bricks[0] * bricks[1]];
    const byAxis = size.map((count, axis) =>
      indices(2 * count + 2 * MARGIN).map((entry) => {
        const cell = (entry - MARGIN) >> 1;
        if (cell < 0 || cell >= count) return OUTSIDE;
        const cells = Math.floor(cell / BRICK) * brickStrides[axis] * BRICK ** 3 + (cell % BRICK) * BRICK ** axis;
        return WORDS_PER_CELL * cells + ((entry & 1) << axis);
      }),
    );
    this.offsets = Int32Array.from(byAxis.flat());
    this.firstEntries = vector3((axis) => MARGIN + byAxis.slice(0, axis).flat().length);
    this.rsps = new Uint16Array(WORDS_PER_CELL * BRICK ** 3 * brickStrides[2] * bricks[2]);
    this.scores = new Int32Array(this.rsps.buffer);
    this.voxelMm = vector3((axis) => spacingMm[axis] / 2);
    this.lowMm = Float64Array.from(originMm, (mm, axis) => mm - this.voxelMm[axis]);
    this.highMm = this.lowMm.map((mm, axis) => mm + size[axis] * spacingMm[axis]);
    this.perMm = Float64Array.from(this.voxelMm, (mm) => 1 / mm);
    this.waterMm3 = new Float64Array(nodeCount(grid));
    this.fillFrom(ct, stoppingPower);
  }

  /** Returns the entry of `offsets` for a coordinate, with 16 bits after the point. */
  placeOf(axis: number, mm: number): number {
    return (0x10000 * (this.firstEntries[axis] + (mm - this.lowMm[axis]) * this.perMm[axis])) | 0;
  }

  /** The inverse of `placeOf`. */
  mmAt(axis: number, place: number): number {
    return this.lowMm[axis] + (place / 0x10000 - this.firstEntries[axis]) / this.perMm[axis];
  }

  /** Returns the distance from a point along a unit vector to the grid, or Infinity if the line misses it. */
  entryMm(x: number, y: number, z: number, u: number, v: number, w: number): number {
    let entryMm = 0;
    let exitMm = Infinity;
    for (let axis = 0; axis < 3; axis++) {
      const mm = axis === 0 ? x : axis === 1 ? y : z;
      const stretch = 1 / ((axis === 0 ? u : axis === 1 ? v : w) || Number.EPSILON);
      const nearMm = ((stretch > 0 ? this.lowMm : this.highMm)[axis] - mm) * stretch;
      const farMm = ((stretch > 0 ? this.highMm : this.lowMm)[axis] - mm) * stretch;
      if (nearMm > entryMm) entryMm = nearMm;
      if (farMm < exitMm) exitMm = farMm;
    }
    return entryMm < exitMm ? entryMm : Infinity;
  }

  /** Adds all scores to a tally on the same grid, and sets them to 0. */
  moveScoresTo({ values }: Tally): void {
    const { scores, grid } = this;
    const [columns, rows, slices] = this.offsetsByAxis();
    for (let slice = 0, to = 0; slice < grid.size[2]; slice++) {
      for (let row = 0; row < grid.size[1]; row++) {
        const line = rows[2 * row] + slices[2 * slice];
        for (let column = 0; column < grid.size[0]; column++) {
          for (let from = scoresOf(line + columns[2 * column]), end = from + PER_CELL; from < end; from++, to++) {
            if (scores[from] === 0) continue;
            values[to] += scores[from] / UNITS_PER_MEV;
            scores[from] = 0;
          }
        }
      }
    }
  }

  private offsetsByAxis(): Int32Array[] {
    return this.firstEntries.map((first, axis) => this.offsets.subarray(first, first + 2 * this.grid.size[axis]));
  }

  private fillFrom(ct: Grid, field: Field): void {
    const { rsps, waterMm3, grid, voxelMm } = this;
    const [columns, rows, slices] = this.offsetsByAxis();
    const mm3PerUnit = (voxelMm[0] * voxelMm[1] * voxelMm[2]) / UNITS_PER_RSP;
    const voxels: Grid = {
      size: vector3((axis) => 2 * grid.size[axis]),
      originMm: vector3((axis) => this.lowMm[axis] + voxelMm[axis] / 2),
      spacingMm: voxelMm,
    };
    averageOnto(voxels, ct, field, (row, slice, means) => {
      const firstCell = voxelIndex(grid, 0, row >> 1, slice >> 1);
      for (let column = 0, line = rows[row] + slices[slice]; column < means.length; column++) {
        if (means[column] === 0) continue;
        const units = (UNITS_PER_RSP * means[column] + 0.5) | 0;
        rsps[line + columns[column]] = units;
        waterMm3[firstCell + (column >> 1)] += mm3PerUnit * units;
      }
    });
  }
}
