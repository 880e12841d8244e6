import { clamp } from '../numbers';
import type { Grid } from './grid';
import type { HuSlice, Patient } from './patient';
import { isolines } from './section';

/** As the body in settings, it asks for an outline made from the image. A real structure of that name comes first. */
export const AUTO_BODY = 'auto';
export const AUTO_BODY_NOTICE = 'The body is made from the image, without the couch. Check its outline.';

/** Halfway from air to water. */
export const TISSUE_HU = -500;
/** Half the thickness of a couch's shell or a mask. */
const SHELL_MM = 2.5;
/** A part's width over its thickness: about 2 for a trunk, and far more for a board. */
const FLATTEST = 6;

type Image = Uint8Array;

export function withAutoBody(patient: Patient): Patient {
  const { grid, structures } = patient;
  if (structures.some(({ name }) => name === AUTO_BODY)) return patient;
  const contours = patient.huSlices.flatMap((hu, slice) =>
    isolines(Float32Array.from(bodyOn(hu, grid)), grid.size[0], grid.size[1], 0.5).map((ring) => ({
      slice,
      pointsMm: ring.map((steps, at) => grid.originMm[at % 2] + steps * grid.spacingMm[at % 2]),
    })),
  );
  return {
    ...patient,
    structures: [
      ...structures,
      { name: AUTO_BODY, type: 'AUTO', colour: [120, 190, 120], contours, warnings: [AUTO_BODY_NOTICE] },
    ],
  };
}

/** Tissue without thin shells, with its holes filled, and without flat parts, whether they touch the patient or not. */
function bodyOn(hu: HuSlice, grid: Grid): Image {
  const where = (test: (pixel: number) => boolean): Image => {
    const image = new Uint8Array(hu.length);
    for (let pixel = 0; pixel < image.length; pixel++) if (test(pixel)) image[pixel] = 1;
    return image;
  };
  const tissue = where((pixel) => hu[pixel] > TISSUE_HU);
  const shellMm = SHELL_MM + Math.min(grid.spacingMm[0], grid.spacingMm[1]) / 2;
  const toAir = distancesMm(tissue, 0, grid);
  const toThick = distancesMm(
    where((pixel) => toAir[pixel] > shellMm),
    1,
    grid,
  );
  const open = where((pixel) => tissue[pixel] === 0 || toThick[pixel] > 2 * shellMm);
  const filled = new Uint8Array(hu.length).fill(1);
  const [width, height] = grid.size;
  forEachPart(open, width, (part) => {
    // Lung that the image's edge cuts open is still denser than air.
    const isOutside = part.some(
      (pixel) =>
        hu[pixel] < -950 &&
        (pixel % width === 0 || (pixel + 1) % width === 0 || pixel < width || pixel >= width * (height - 1)),
    );
    if (isOutside || 2 * part.length > hu.length) for (const pixel of part) filled[pixel] = 0;
  });

  const depths = distancesMm(filled, 0, grid);
  const neckMm = clamp(0.15 * depths.reduce((a, b) => Math.max(a, b)), shellMm, 12);
  const cores = new Uint8Array(hu.length);
  forEachPart(
    where((pixel) => depths[pixel] > neckMm),
    width,
    (part) => {
      const thicknessMm = 2 * part.reduce((most, pixel) => Math.max(most, depths[pixel]), 0);
      const [first, last] = [Math.min, Math.max].map((extreme) =>
        part.reduce((column, pixel) => extreme(column, pixel % width), part[0] % width),
      );
      if ((last - first) * grid.spacingMm[0] <= FLATTEST * thicknessMm) for (const pixel of part) cores[pixel] = 1;
    },
  );
  const toCore = distancesMm(cores, 1, grid);
  return where((pixel) => filled[pixel] === 1 && toCore[pixel] <= 1.5 * neckMm + shellMm);
}

/** From each pixel to the nearest that has the value, in steps to its eight neighbours. */
function distancesMm(
  image: Image,
  value: number,
  { size: [width, height], spacingMm: [acrossMm, downMm] }: Grid,
): Float32Array {
  const distances = new Float32Array(image.length);
  for (let pixel = 0; pixel < image.length; pixel++) distances[pixel] = image[pixel] === value ? 0 : 1e4;
  const diagonalMm = Math.hypot(acrossMm, downMm);
  for (const step of [1, -1]) {
    for (let y = step > 0 ? 0 : height - 1; y >= 0 && y < height; y += step) {
      const hasRowBefore = y - step >= 0 && y - step < height;
      for (let x = step > 0 ? 0 : width - 1; x >= 0 && x < width; x += step) {
        const pixel = y * width + x;
        let least = distances[pixel];
        if (least === 0) continue;
        if (x - step >= 0 && x - step < width) least = Math.min(least, distances[pixel - step] + acrossMm);
        if (hasRowBefore) {
          const before = pixel - step * width;
          least = Math.min(
            least,
            distances[before] + downMm,
            distances[x > 0 ? before - 1 : before] + diagonalMm,
            distances[x + 1 < width ? before + 1 : before] + diagonalMm,
          );
        }
        distances[pixel] = least;
      }
    }
  }
  return distances;
}

/** Visits the pixels of each connected part, and uses the image up. */
function forEachPart(image: Image, width: number, visit: (part: Int32Array) => void): void {
  const queue = new Int32Array(image.length);
  let end = 0;
  const take = (pixel: number): void => {
    if (pixel < 0 || pixel >= image.length || image[pixel] === 0) return;
    image[pixel] = 0;
    queue[end++] = pixel;
  };
  for (let seed = 0; seed < image.length; seed++) {
    end = 0;
    take(seed);
    for (let at = 0; at < end; at++) {
      const pixel = queue[at];
      if (pixel % width > 0) take(pixel - 1);
      if ((pixel + 1) % width > 0) take(pixel + 1);
      take(pixel - width);
      take(pixel + width);
    }
    if (end > 0) visit(queue.subarray(0, end));
  }
}
