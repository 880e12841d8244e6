import { roundTo } from '../numbers';
import type { Grid } from '../patient/grid';
import type { Dataset } from './dataset';

/** How the files of a series stack up to a grid. */
export interface CtGeometry {
  readonly grid: Grid;
  /** By rising z. */
  readonly slices: readonly Dataset[];
  /** Whether the files' columns and rows run against patient x and y. */
  readonly mirrored: readonly [columns: boolean, rows: boolean];
}

/** Moves a point by 0.05 mm over a 500 mm image. */
const COSINE_TOLERANCE = 1e-4;
/** Scanners round positions to 0.1 mm. */
const POSITION_TOLERANCE_MM = 0.11;
const RESAMPLE = 'Resample the series to even axial slices and export it again.';

/** Accepts only axial, evenly spaced slices that lie exactly above one another. */
export function stackSlices(series: readonly Dataset[]): CtGeometry {
  const positionOf = (slice: Dataset): number[] => slice.requiredNumbers('ImagePositionPatient', 3);
  const slices = series.toSorted((a, b) => positionOf(a)[2] - positionOf(b)[2]);
  const [first] = slices;
  if (slices.length < 2) throw first.refusal('is the only CT slice of its series. Add the others.');

  const plane = planeOf(first);
  const corner = positionOf(first);
  for (const slice of slices) {
    if (planeOf(slice).some((value, index) => Math.abs(value - plane[index]) > 1e-4)) {
      throw slice.refusal(`differs from ${first.path} in size, pixel spacing or orientation. ${RESAMPLE}`);
    }
    if ([0, 1].some((axis) => Math.abs(positionOf(slice)[axis] - corner[axis]) > POSITION_TOLERANCE_MM)) {
      throw slice.refusal(`is shifted sideways from ${first.path}, as in a scan with gantry tilt. ${RESAMPLE}`);
    }
  }
  const [columns, rows, columnStepMm, rowStepMm] = plane;
  const sliceStepMm = evenStepMm(
    slices,
    slices.map((slice) => positionOf(slice)[2]),
  );
  return {
    slices,
    mirrored: [columnStepMm < 0, rowStepMm < 0],
    grid: {
      size: [columns, rows, slices.length],
      spacingMm: [Math.abs(columnStepMm), Math.abs(rowStepMm), sliceStepMm],
      originMm: [
        corner[0] + Math.min(0, (columns - 1) * columnStepMm),
        corner[1] + Math.min(0, (rows - 1) * rowStepMm),
        corner[2],
      ],
    },
  };
}

/** Column count, row count, and the signed step along patient x for a column and along y for a row. */
function planeOf(slice: Dataset): number[] {
  const cosines = slice.requiredNumbers('ImageOrientationPatient', 6);
  const axial = [1, 0, 0, 0, 1, 0].every(
    (size, index) => Math.abs(Math.abs(cosines[index]) - size) <= COSINE_TOLERANCE,
  );
  if (!axial) {
    throw slice.refusal(`is tilted, turned or not axial (ImageOrientationPatient ${cosines.join(', ')}). ${RESAMPLE}`);
  }
  // PixelSpacing gives the distance between rows first.
  const [rowStepMm, columnStepMm] = slice.requiredNumbers('PixelSpacing', 2);
  const [columns, rows] = [slice.requiredUint16('Columns'), slice.requiredUint16('Rows')];
  if (Math.min(rowStepMm, columnStepMm, columns, rows) <= 0)
    throw slice.damaged('its size or PixelSpacing is not above 0');
  return [columns, rows, Math.sign(cosines[0]) * columnStepMm, Math.sign(cosines[4]) * rowStepMm];
}

function evenStepMm(slices: readonly Dataset[], zMm: readonly number[]): number {
  const gapsMm = zMm.slice(1).map((z, index) => z - zMm[index]);
  const [narrowest, widest] = [Math.min(...gapsMm), Math.max(...gapsMm)];
  if (narrowest < POSITION_TOLERANCE_MM) {
    const at = gapsMm.indexOf(narrowest);
    throw slices[at + 1].refusal(
      `lies at the same position as ${slices[at].path}: the series holds several scans or breathing phases. Export one.`,
    );
  }
  const stepMm = (zMm[zMm.length - 1] - zMm[0]) / gapsMm.length;
  // Gaps that differ only slightly can still add up to a slice in the wrong place.
  const drifts = zMm.some((z, index) => Math.abs(z - zMm[0] - index * stepMm) > 2 * POSITION_TOLERANCE_MM);
  if (widest - narrowest > POSITION_TOLERANCE_MM || drifts) {
    const at = gapsMm.indexOf(widest);
    throw slices[at + 1].refusal(
      `lies ${roundTo(widest, 2)} mm from ${slices[at].path}, while other slices lie ${roundTo(narrowest, 2)} mm apart. ` +
        `If a slice is missing, add it. Otherwise: ${RESAMPLE}`,
    );
  }
  return stepMm;
}
