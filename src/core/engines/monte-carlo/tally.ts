import type { Grid } from '../../patient/grid';
import { nodeCount } from '../dose-grid';

/**
 * The places of a cell's numbers in a tally. The first two hold the energy in MeV that each half of the protons has left
 * there. `LOCAL` is the part of both that nuclear events left on the spot, and `LET` is the rest times its LET.
 */
export const [HALVES, LOCAL, LET, PER_CELL] = [[0, 1], 2, 3, 4] as const;

/** What protons have left in the cell around each node of a grid. */
export interface Tally {
  readonly grid: Grid;
  readonly values: Float64Array;
}

export function emptyTally(grid: Grid): Tally {
  return { grid, values: new Float64Array(PER_CELL * nodeCount(grid)) };
}
