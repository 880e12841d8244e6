import { TISSUE_HU } from '../patient/auto-body';
import type { Contains, Mask, Run } from '../patient/mask';
import type { Patient } from '../patient/patient';
import { firstFew } from '../text';
import { type AngleDepths, type Hazard, HAZARDS } from './depth-table';

/** Higher values count as metal. Scanners that store 12 bits saturate at 2976 to 3071 HU, and bone stays far below. */
const METAL_HU = 2900;
/** A body outline that merely crosses the edge of the field of view touches it in fewer rows than this. */
const LEAST_ROWS_CUT = 10;

const WORDING: Record<Hazard, { readonly cause: string; readonly remedy: string }> = {
  metal: {
    cause: 'cross metal or saturated HU, whose stopping power the CT does not give',
    remedy: 'Override it, or forbid those angles',
  },
  cutOff: {
    cause:
      'cross a place where the body is cut off by the field of view or the end of the scan, so their depths are too small',
    remedy: 'Forbid those angles',
  },
};
const AVOIDED = 'Suggested plans avoid those angles where they can (arc.hazards)';

/** Finds where each kind of hazard lies within the tissue that beams may cross. */
export function findHazards(
  patient: Patient,
  tissue: Mask,
  isOverridden: Contains,
  raysLeaveSlices: boolean,
): Record<Hazard, Mask> {
  const {
    huSlices,
    grid: {
      size: [columns, rows, slices],
      spacingMm,
    },
  } = patient;
  const voxelsOf = (run: Run, test: (hu: number, column: number) => boolean): Run[] => {
    const found: Run[] = [];
    const hu = huSlices[run.slice];
    for (let column = run.firstColumn; column < run.endColumn; column++) {
      if (test(hu[run.row * columns + column], column))
        found.push({ ...run, firstColumn: column, endColumn: column + 1 });
    }
    return found;
  };
  const metal = tissue.flatMap((run) =>
    voxelsOf(run, (hu, column) => hu >= METAL_HU && !isOverridden(column, run.row, run.slice)),
  );

  const atEdge = tissue.flatMap((run) => {
    const isFace =
      run.row === 0 || run.row === rows - 1 || (raysLeaveSlices && (run.slice === 0 || run.slice === slices - 1));
    if (!isFace && run.firstColumn > 0 && run.endColumn < columns) return [];
    return voxelsOf(run, (hu, column) => hu > TISSUE_HU && (isFace || column === 0 || column === columns - 1));
  });
  // Most scanners reconstruct only the circle inscribed in the image. Tissue that ends on it in many rows is cut off.
  const onCircle = tissue.flatMap((run) => {
    const half = Math.sqrt(
      Math.max(0, (columns / 2) ** 2 - ((run.row + 0.5 - rows / 2) * (spacingMm[1] / spacingMm[0])) ** 2),
    );
    const hu = huSlices[run.slice];
    return [-1, 1].flatMap((side) => {
      const [inner, outer] = [-2, 2].map((pixels) => Math.floor(columns / 2 + side * (half + pixels)));
      const isCut =
        inner >= run.firstColumn &&
        inner < run.endColumn &&
        hu[run.row * columns + inner] > TISSUE_HU &&
        (outer < 0 || outer >= columns || hu[run.row * columns + outer] <= TISSUE_HU);
      return isCut ? [{ ...run, firstColumn: inner - (side > 0 ? 2 : 0), endColumn: inner + (side > 0 ? 1 : 3) }] : [];
    });
  });
  const rowsCut = new Int32Array(slices);
  for (const { slice } of onCircle) rowsCut[slice]++;
  return { metal, cutOff: [...atEdge, ...onCircle.filter(({ slice }) => rowsCut[slice] >= LEAST_ROWS_CUT)] };
}

/**
 * Returns one warning for each kind of hazard that any of the angles meets. The angles must be in delivery order.
 * `areAvoided` is for the angles of a whole arc, under settings that avoid hazards.
 */
export function hazardWarnings(
  depths: readonly Pick<AngleDepths, 'gantryDeg' | 'hazards'>[],
  areAvoided = false,
): string[] {
  return HAZARDS.flatMap((hazard) => {
    const meets = (at: number): boolean => at >= 0 && at < depths.length && depths[at].hazards.includes(hazard);
    const firsts = depths.filter((_, at) => meets(at) && !meets(at - 1));
    const lasts = depths.filter((_, at) => meets(at) && !meets(at + 1));
    const ranges = firsts.map(
      ({ gantryDeg }, at) => `${gantryDeg}°${lasts[at].gantryDeg === gantryDeg ? '' : ` to ${lasts[at].gantryDeg}°`}`,
    );
    const { cause, remedy } = WORDING[hazard];
    return ranges.length > 0 ? [`Beams at ${firstFew(ranges)} ${cause}. ${areAvoided ? AVOIDED : remedy}.`] : [];
  });
}
