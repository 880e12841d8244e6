import { expect, test } from 'vitest';
import { doseSetUp, TANK_SETTINGS, waterTank } from '../../../../testing/doses';
import { nodeCount } from '../../engines/dose-grid';
import { indices } from '../../numbers';
import { voxelAt, voxelCentreMm } from '../../patient/grid';
import { analyseLet } from './let';

test('LET is read only where the dose is above the threshold', () => {
  const { anatomy } = doseSetUp(waterTank(), TANK_SETTINGS);
  const { grid } = anatomy;
  const along = (axis: number, valueAt: (mm: number) => number) =>
    Float32Array.from(indices(nodeCount(grid)), (node) => valueAt(voxelCentreMm(grid, voxelAt(grid, node))[axis]));
  const [dosesGy, letKevPerUm] = [along(0, (x) => (x > 0 ? 6 : 5.9)), along(0, (x) => x)];
  // Half of the cube of 36 mm counts, and its nodes lie at x = 1, 3, ..., 17.
  const { statistics, histograms } = analyseLet(anatomy, { grid, dosesGy }, letKevPerUm, 60);
  expect(statistics).toEqual({
    Box: { volumeCc: 23.328, meanKevPerUm: 9, let98KevPerUm: 1, let50KevPerUm: 9, let2KevPerUm: 17 },
  });
  // The bins are 0.05 keV/µm wide, and seven of the nine nodes have at least 4 keV/µm.
  const [{ atLeast }] = histograms;
  expect([atLeast[0], atLeast[80], atLeast.at(-1)]).toEqual([1, expect.closeTo(7 / 9, 5), 0]);
  expect(analyseLet(anatomy, { grid, dosesGy }, letKevPerUm, 70)).toEqual({ statistics: {}, histograms: [] });
});
