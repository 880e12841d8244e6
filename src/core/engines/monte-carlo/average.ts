import { indices } from '../../numbers';
import type { Grid } from '../../patient/grid';
import { type Field, fieldIndex } from '../../raytrace/field';

/** A voxel of the CT, and the fraction of another grid's voxel that it fills along one axis. */
interface Overlap {
  readonly into: number;
  readonly from: number;
  readonly share: number;
}

/** Averages a field over the voxels of another grid, and hands over each row's means. The array is reused. */
export function averageOnto(
  grid: Grid,
  ct: Grid,
  field: Field,
  receive: (row: number, slice: number, means: Float64Array) => void,
): void {
  const [columns, rows, slices] = [0, 1, 2].map((axis) => overlapsAlong(axis, grid, ct, field));
  const [intos, froms] = (['into', 'from'] as const).map((key) => Int32Array.from(columns.flat(), (own) => own[key]));
  const shares = Float64Array.from(columns.flat(), ({ share }) => share);
  const [line, means] = [new Float64Array(field.high[0] + 1), new Float64Array(grid.size[0])];
  slices.forEach((inSlices, slice) =>
    rows.forEach((inRows, row) => {
      line.fill(0);
      for (const inSlice of inSlices)
        for (const inRow of inRows) addRow(field, inRow.from, inSlice.from, inRow.share * inSlice.share, line);
      means.fill(0);
      for (let at = 0; at < shares.length; at++) means[intos[at]] += shares[at] * line[froms[at]];
      receive(row, slice, means);
    }),
  );
}

function overlapsAlong(axis: number, grid: Grid, ct: Grid, { low, high }: Field): Overlap[][] {
  const edgeOf = (voxel: number): number =>
    (grid.originMm[axis] + (voxel - 0.5) * grid.spacingMm[axis] - ct.originMm[axis]) / ct.spacingMm[axis] + 0.5;
  return indices(grid.size[axis]).map((into) => {
    const [start, end] = [edgeOf(into), edgeOf(into + 1)];
    return indices(Math.ceil(end) - Math.floor(start))
      .map((at) => Math.floor(start) + at)
      .map((from) => ({ into, from, share: (Math.min(end, from + 1) - Math.max(start, from)) / (end - start) }))
      .filter(({ from, share }) => from >= low[axis] && from <= high[axis] && share > 1e-9);
  });
}

function addRow(field: Field, row: number, slice: number, weight: number, line: Float64Array): void {
  const { values } = field;
  const start = fieldIndex(field, 0, row, slice) | 0;
  for (let column = field.low[0] | 0; column < line.length; column++)
    line[column] += weight * values[(start + column) | 0];
}
