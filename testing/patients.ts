import { indices } from '../src/core/numbers';
import { type Grid, voxelCentreMm } from '../src/core/patient/grid';
import type { Patient, Rgb, Structure } from '../src/core/patient/patient';

export function rectangle(x0: number, y0: number, x1: number, y1: number) {
  return [x0, y0, x1, y0, x1, y1, x0, y1];
}

export function ellipse(x: number, y: number, radiusX: number, radiusY = radiusX) {
  return indices(180).flatMap((step) => [
    x + radiusX * Math.cos((step * Math.PI) / 90),
    y + radiusY * Math.sin((step * Math.PI) / 90),
  ]);
}

/** The same outline on each slice from the first to the last. */
export function prism(
  name: string,
  outline: number[],
  [first, last]: number[],
  type = 'ORGAN',
  colour: Rgb = [9, 9, 9],
): Structure {
  const contours = indices(last - first + 1).map((at) => ({ slice: first + at, pointsMm: Float64Array.from(outline) }));
  return { name, type, colour, contours };
}

export function makePatient(
  grid: Grid,
  huAt: (x: number, y: number, z: number) => number,
  structures: Structure[],
): Patient {
  const [columns, rows, slices] = grid.size;
  return {
    grid,
    position: 'HFS',
    huSlices: indices(slices).map((slice) =>
      Int16Array.from(indices(columns * rows), (at) =>
        huAt(...voxelCentreMm(grid, [at % columns, Math.floor(at / columns), slice])),
      ),
    ),
    structures,
    source: {
      studyUid: '2.25.71',
      frameOfReferenceUid: '2.25.72',
      ctSeriesUid: '2.25.73',
      structureSetSeriesUid: '2.25.74',
      structureSetUid: '2.25.75',
    },
    warnings: [],
  };
}

/**
 * No two axes alike, and nothing symmetric. The target is left, anterior and superior, with a dense core; the organ is
 * right, posterior and reaches further down; a bone lies left and posterior.
 */
export function lopsidedPatient(coarseness = 1): Patient {
  const grid: Grid = {
    size: [64 / coarseness, 56 / coarseness, 20],
    originMm: [-91, -66, -30],
    spacingMm: [3 * coarseness, 2.5 * coarseness, 4],
  };
  const huAt = (x: number, y: number, z: number) => {
    if ((x / 84) ** 2 + (y / 60) ** 2 > 1) return -1000;
    if (x > 20 && x < 42 && y > -26 && y < -10 && z > 8 && z < 32) return 200;
    if (x > 36 && x < 60 && y > 12 && y < 30) return 900;
    return 0;
  };
  return makePatient(grid, huAt, [
    prism('Body', ellipse(0, 0, 84, 60), [0, 19], 'EXTERNAL', [0, 255, 0]),
    prism('CTV', rectangle(15.5, -32, 45.5, -4.5), [9, 16], 'CTV', [255, 0, 0]),
    prism('Heart', ellipse(-30, 14, 28, 24), [3, 17], 'ORGAN', [0, 128, 255]),
    prism('Bone', rectangle(36, 12, 60, 30), [0, 19], 'ORGAN', [255, 0, 255]),
    { name: 'Unused', type: 'ORGAN', colour: [1, 2, 3], contours: [] },
  ]);
}

export const LOPSIDED_SETTINGS = { target: 'CTV', body: 'Body', oars: [{ name: 'Heart' }] };

/** Coarse enough for a whole comparison to take seconds. */
export const COARSE_SETTINGS = {
  ...LOPSIDED_SETTINGS,
  arc: { startDeg: 320, stopDeg: 120, spacingDeg: 2 },
  search: { effort: 'quick' },
  dose: { gridMm: 6, spotSpacingMm: 9, effort: 'quick', engine: 'pencil-beam' },
};

/** A short arc on the coarsest grid, for tests that need many doses and do not look at their quality. */
export const TINY_SETTINGS = {
  ...LOPSIDED_SETTINGS,
  arc: { startDeg: 0, stopDeg: 48, spacingDeg: 4 },
  wetSpacingMm: 12,
  search: { effort: 'quick', maxSectors: 1 },
  dose: { gridMm: 10, spotSpacingMm: 16, robust: false, effort: 'quick', engine: 'pencil-beam' },
};
