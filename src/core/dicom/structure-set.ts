import { roundTo } from '../numbers';
import type { Grid } from '../patient/grid';
import type { Contour, Rgb, Structure } from '../patient/patient';
import { quoted } from '../text';
import type { Dataset } from './dataset';

const GREY: Rgb = [160, 160, 160];
/** Contours this close in z share a plane. */
const PLANE_TOLERANCE_MM = 0.11;
const REDRAW = 'Resample it to the slices of this CT in the planning system, and export again.';

/** Every ROI of the set, with its closed contours put on the nearest slices. Adds to `warnings`. */
export function readStructures(set: Dataset, grid: Grid, warnings: string[]): Structure[] {
  const rois = set.items('StructureSetROISequence');
  const [contourItems, observations] = [set.items('ROIContourSequence'), set.items('RTROIObservationsSequence')];
  if (contourItems.length === 0)
    throw set.refusal('holds no contours. Export the structure set again, with its structures.');
  const numbers = rois.map((roi) => roi.requiredNumbers('ROINumber', 1)[0]);
  if (new Set(numbers).size < numbers.length) throw set.damaged('two of its structures have the same ROINumber');
  const names = readNames(set, rois, numbers, warnings);

  return numbers.map((number, index) => {
    const belongs = (item: Dataset): boolean => item.numbers('ReferencedROINumber')[0] === number;
    const items = contourItems.filter(belongs);
    const colour = items.at(0)?.numbers('ROIDisplayColor') ?? [];
    const polygons = items.flatMap((item) => item.items('ContourSequence')).flatMap(readClosedPolygon);
    return {
      name: names[index],
      type: observations.find(belongs)?.text('RTROIInterpretedType') ?? '',
      colour: colour.length === 3 ? [colour[0], colour[1], colour[2]] : GREY,
      ...placeOnSlices(polygons, grid, (warning) => warnings.push(`The structure ${quoted(names[index])} ${warning}`)),
    };
  });
}

/** A name that repeats, or is missing, gets its ROI number. */
function readNames(set: Dataset, rois: readonly Dataset[], numbers: readonly number[], warnings: string[]): string[] {
  const characterSet = set.text('SpecificCharacterSet');
  const decoder = new TextDecoder(characterSet === 'ISO_IR 192' ? 'utf-8' : 'latin1');
  const names = rois.map((roi) => roi.text('ROIName', decoder));
  if (!['ISO_IR 192', 'ISO_IR 100'].includes(characterSet) && names.some((name) => /[^ -~]/.test(name))) {
    warnings.push('Structure names are read as Latin-1, and some may look wrong.');
  }
  return names.map((name, index) =>
    name !== '' && names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} (ROI ${numbers[index]})`.trim(),
  );
}

/** x, y and z of each corner; nothing for a point or an open line, which enclose no voxel. */
function readClosedPolygon(contour: Dataset): number[][] {
  if (!contour.text('ContourGeometricType').startsWith('CLOSED')) return [];
  const coordinates = contour.numbers('ContourData');
  const pointCount = contour.numbers('NumberOfContourPoints').at(0) ?? Math.floor(coordinates.length / 3);
  if (coordinates.length !== 3 * pointCount) {
    throw contour.damaged(`a contour of ${pointCount} points has ${coordinates.length} coordinates`);
  }
  return pointCount > 0 ? [coordinates] : [];
}

function placeOnSlices(
  polygons: readonly number[][],
  grid: Grid,
  warn: (warning: string) => void,
): Pick<Structure, 'contours' | 'defect'> {
  const contours: Contour[] = [];
  const planeZMm = new Map<number, number>();
  let furthestMm = 0;
  for (const polygon of polygons) {
    const zMm = polygon[2];
    if (polygon.some((value, index) => index % 3 === 2 && Math.abs(value - zMm) > PLANE_TOLERANCE_MM)) {
      return { contours: [], defect: `its contours do not lie in axial planes. ${REDRAW}` };
    }
    const inSlices = (zMm - grid.originMm[2]) / grid.spacingMm[2];
    const slice = Math.round(inSlices) + 0;
    if (slice < 0 || slice >= grid.size[2]) continue;
    // Two planes on one slice would cancel each other out by the odd-number rule.
    if (Math.abs((planeZMm.get(slice) ?? zMm) - zMm) > PLANE_TOLERANCE_MM) {
      return { contours: [], defect: `it was drawn on thinner slices than the CT has. ${REDRAW}` };
    }
    planeZMm.set(slice, zMm);
    furthestMm = Math.max(furthestMm, Math.abs(inSlices - slice) * grid.spacingMm[2]);
    contours.push({ slice, pointsMm: Float64Array.from(polygon.filter((_, index) => index % 3 !== 2)) });
  }
  if (contours.length < polygons.length)
    warn('has contours above or below the CT, which are left out. Are slices missing?');
  if (furthestMm > grid.spacingMm[2] / 4) {
    warn(`has contours up to ${roundTo(furthestMm, 1)} mm from a CT slice. Each is put on the nearest.`);
  }
  if (skipsSlicesThroughout([...planeZMm.keys()])) {
    return {
      contours: [],
      defect: `it was drawn on thicker slices than the CT has, and would be full of gaps. ${REDRAW}`,
    };
  }
  return { contours };
}

/** Gaps all along a structure come from another grid; a few wide ones only separate its parts. */
function skipsSlicesThroughout(slices: number[]): boolean {
  slices.sort((a, b) => a - b);
  const narrowGaps = slices.slice(1).filter((slice, index) => slice - slices[index] > 1 && slice - slices[index] <= 6);
  return narrowGaps.length >= 3 && narrowGaps.length >= slices.length / 6;
}
