import { axisMaps } from '../dose-grid';
import type { ScenarioDoses } from '../engine';

/**
 * Returns the sum of doses on a fine grid and doses on a coarse one, which are interpolated trilinearly. `nodes` are the
 * nodes of the fine grid that may have a dose.
 */
export function withCoarseDoses(fine: ScenarioDoses, coarse: ScenarioDoses, nodes: Int32Array): ScenarioDoses {
  const { grid, scenarioCount } = fine;
  const [columns, rows, slices] = axisMaps(grid, coarse.grid);
  const [width, height] = coarse.grid.size;
  const [corners, weights] = [new Int32Array(8), new Float64Array(8)];
  /** Lists the coarse slots around a node, and returns their number. */
  const findCorners = (node: number): number => {
    const x = node % grid.size[0];
    const y = ((node / grid.size[0]) | 0) % grid.size[1];
    const z = (node / (grid.size[0] * grid.size[1])) | 0;
    if ((columns.below[x] | rows.below[y] | slices.below[z]) < 0) return 0;
    const first = columns.below[x] + width * (rows.below[y] + height * slices.below[z]);
    let count = 0;
    for (let corner = 0; corner < 8; corner++) {
      corners[count] = coarse.slots[first + (corner & 1) + width * (((corner >> 1) & 1) + height * (corner >> 2))];
      if (corners[count] < 0) continue;
      weights[count] =
        (corner & 1 ? columns.shares[x] : 1 - columns.shares[x]) *
        (corner & 2 ? rows.shares[y] : 1 - rows.shares[y]) *
        (corner & 4 ? slices.shares[z] : 1 - slices.shares[z]);
      if (weights[count] > 0) count++;
    }
    return count;
  };

  const dosed = nodes.filter((node) => fine.slots[node] >= 0 || findCorners(node) > 0);
  const slots = new Int32Array(fine.slots.length).fill(-1);
  const dosesGy = new Float32Array(scenarioCount * dosed.length);
  dosed.forEach((node, point) => {
    const slot = (slots[node] = scenarioCount * point);
    for (let scenario = 0; scenario < scenarioCount && fine.slots[node] >= 0; scenario++)
      dosesGy[slot + scenario] = fine.dosesGy[fine.slots[node] + scenario];
    for (let corner = findCorners(node) - 1; corner >= 0; corner--)
      for (let scenario = 0; scenario < scenarioCount; scenario++)
        dosesGy[slot + scenario] += weights[corner] * coarse.dosesGy[corners[corner] + scenario];
  });
  return { grid, scenarioCount, slots, dosesGy };
}
