import type { SpotPositions } from '../plan/plan';

/** A square lattice in the isocentre's plane, along the gantry's x and y. Column 0 of row 0 is the isocentre. */
export interface Lattice {
  readonly pitchMm: number;
  readonly firstColumn: number;
  readonly firstRow: number;
  readonly columns: number;
  readonly rows: number;
}

export interface Extent {
  readonly leastX: number;
  readonly greatestX: number;
  readonly leastY: number;
  readonly greatestY: number;
}

export function latticeOver({ leastX, greatestX, leastY, greatestY }: Extent, padMm: number, pitchMm: number): Lattice {
  const [firstColumn, firstRow] = [leastX, leastY].map((mm) => Math.floor((mm - padMm) / pitchMm));
  const [lastColumn, lastRow] = [greatestX, greatestY].map((mm) => Math.ceil((mm + padMm) / pitchMm));
  return { pitchMm, firstColumn, firstRow, columns: lastColumn - firstColumn + 1, rows: lastRow - firstRow + 1 };
}

/** The position of a place on the lattice, where places are counted row by row. */
export function placeOf(
  { pitchMm, firstColumn, firstRow, columns }: Lattice,
  place: number,
): [xMm: number, yMm: number] {
  return [(firstColumn + (place % columns)) * pitchMm, (firstRow + Math.floor(place / columns)) * pitchMm];
}

export function extentOf({ xMm, yMm }: SpotPositions): Extent {
  return {
    leastX: Math.min(...xMm),
    greatestX: Math.max(...xMm),
    leastY: Math.min(...yMm),
    greatestY: Math.max(...yMm),
  };
}

export function extentOfLattice(lattice: Lattice): Extent {
  const [[leastX, leastY], [greatestX, greatestY]] = [0, lattice.columns * lattice.rows - 1].map((place) =>
    placeOf(lattice, place),
  );
  return { leastX, greatestX, leastY, greatestY };
}

/** Returns a 1 for each place of the lattice that lies within a distance of a spot, or between two such places in its row. */
export function placesNear(lattice: Lattice, { xMm, yMm }: SpotPositions, reachMm: number): Uint8Array {
  const { pitchMm, firstColumn, firstRow, columns, rows } = lattice;
  const flags = new Uint8Array(columns * rows);
  for (let row = 0; row < rows; row++) {
    let leastMm = Infinity;
    let greatestMm = -Infinity;
    for (let spot = 0; spot < xMm.length; spot++) {
      const spareMm2 = reachMm ** 2 - (yMm[spot] - (firstRow + row) * pitchMm) ** 2;
      if (spareMm2 < 0) continue;
      leastMm = Math.min(leastMm, xMm[spot] - Math.sqrt(spareMm2));
      greatestMm = Math.max(greatestMm, xMm[spot] + Math.sqrt(spareMm2));
    }
    const first = Math.max(0, Math.ceil(leastMm / pitchMm) - firstColumn);
    const end = Math.min(columns, Math.floor(greatestMm / pitchMm) - firstColumn + 1);
    if (first < end) flags.fill(1, row * columns + first, row * columns + end);
  }
  return flags;
}
