import { expect, test } from 'vitest';
import { indices } from '../../numbers';
import { type Grid, voxelAt, voxelCentreMm } from '../../patient/grid';
import { gammaPassRates } from './gamma';

const REFERENCE: Grid = { size: [3, 11, 2], originMm: [0, 0, 0], spacingMm: [2, 5, 3] };
const OTHER: Grid = { size: [9, 21, 7], originMm: [-7, -9, -8], spacingMm: [3, 4, 5] };

function volumeOf(grid: Grid, doseAt: (yMm: number) => number) {
  const nodes = indices(grid.size[0] * grid.size[1] * grid.size[2]);
  return { grid, dosesGy: Float32Array.from(nodes, (node) => doseAt(voxelCentreMm(grid, voxelAt(grid, node))[1])) };
}

/** On a ramp of 1 Gy/mm up to 100 Gy, an offset of d Gy has a gamma of d / √8 at 2 %/2 mm, and of d / √18 at 3 %/3 mm. */
test.each([
  [2.7, 100, 100],
  [2.9, 0, 100],
  [4.3, 0, 0],
])(
  'a ramp that is %d Gy too high has the pass rates of the closed form',
  (offsetGy, pass2Percent2Mm, pass3Percent3Mm) => {
    const rates = gammaPassRates(
      volumeOf(REFERENCE, (y) => 50 + y),
      volumeOf(OTHER, (y) => 50 + y + offsetGy),
      () => true,
    );
    expect(rates).toEqual({ pass2Percent2Mm, pass3Percent3Mm });
  },
);

test('nodes under a tenth of the greatest dose do not count, and nor do those that are left out', () => {
  const reference = volumeOf(REFERENCE, (y) => (y < 25 ? 9 : 100));
  const other = volumeOf(OTHER, (y) => (y < 41 ? 100 : 50));
  expect(gammaPassRates(reference, other, () => true).pass2Percent2Mm).toBe(66.67);
  expect(gammaPassRates(reference, other, (node) => voxelAt(REFERENCE, node)[1] < 8).pass2Percent2Mm).toBe(100);
});
