import type { FluenceMap } from './fluence-map';
import type { ScenarioTable } from './scenario-table';

/** The points at which one layer's spots have about the same size, and which therefore share a fluence map. */
export interface Band {
  readonly fluence: FluenceMap;
  readonly scenarios: ScenarioTable;
  /** Each point's index in the dose array. The first `robustCount` points have a dose in every scenario. */
  readonly slots: Int32Array;
  readonly robustCount: number;
  /** The points in the layout of `Projection.projected`, but with x and y in cells of the fluence map. */
  readonly projected: Float64Array;
  /**
   * Three numbers for each scenario: its shift along x and along y in cells, and the inverse-square factor for its
   * shift along the beam.
   */
  readonly shifts: Float64Array;
}

/** Adds the dose of these MU at the band's points. */
export function addBandDose(band: Band, mu: Float64Array, dosesGy: Float64Array): void {
  const { fluence, scenarios, slots, robustCount, projected } = band;
  const map = fluence.compute(mu);
  const width = fluence.across.cells;
  const stride = 2 + scenarios.rspScales.length;
  (scenarios.isInThrees ? addDosesInThrees : addDosesOneByOne)(band, map, dosesGy);
  for (let point = robustCount, at = robustCount * stride; point < slots.length; point++, at += stride) {
    dosesGy[slots[point]] += projected[at + 2] * read(map, width, projected[at], projected[at + 1]);
  }
}

/** Applies the transpose of `addBandDose` to a gradient with respect to dose, and adds the result to `byMu`. */
export function addBandGradient(band: Band, byDose: Float64Array, byMu: Float64Array): void {
  const { fluence, scenarios, slots, robustCount, projected } = band;
  const map = fluence.zeroed();
  const width = fluence.across.cells;
  const stride = 2 + scenarios.rspScales.length;
  (scenarios.isInThrees ? spreadGradientInThrees : spreadGradientOneByOne)(band, byDose, map);
  for (let point = robustCount, at = robustCount * stride; point < slots.length; point++, at += stride) {
    const gradient = byDose[slots[point]];
    if (gradient !== 0) write(map, width, projected[at], projected[at + 1], projected[at + 2] * gradient);
  }
  fluence.addGradient(map, byMu);
}

function addDosesOneByOne(band: Band, map: Float64Array, dosesGy: Float64Array): void {
  const width = band.fluence.across.cells;
  forEachScenario(band, (slot, x, y, gain) => (dosesGy[slot] += gain * read(map, width, x, y)));
}

function spreadGradientOneByOne(band: Band, byDose: Float64Array, map: Float64Array): void {
  const width = band.fluence.across.cells;
  forEachScenario(band, (slot, x, y, gain) => write(map, width, x, y, gain * byDose[slot]));
}

/** Visits each scenario of each robust point, with its position on the map and its dose per unit fluence. */
function forEachScenario(
  { scenarios: { rspScales, scaleIndices }, slots, robustCount, projected, shifts }: Band,
  visit: (slot: number, x: number, y: number, gain: number) => void,
): void {
  for (let point = 0, at = 0; point < robustCount; point++, at += 2 + rspScales.length) {
    for (let scenario = 0; scenario < scaleIndices.length; scenario++) {
      const gain = shifts[3 * scenario + 2] * projected[at + 2 + scaleIndices[scenario]];
      visit(
        slots[point] + scenario,
        projected[at] + shifts[3 * scenario],
        projected[at + 1] + shifts[3 * scenario + 1],
        gain,
      );
    }
  }
}

/** Gives the same doses as `addDosesOneByOne`, but reads the map only once for three scenarios. It is the hot loop. */
function addDosesInThrees(
  { fluence, slots, robustCount, projected, shifts }: Band,
  map: Float64Array,
  dosesGy: Float64Array,
): void {
  const width = fluence.across.cells;
  const end = shifts.length;
  for (let point = 0, at = 0; point < robustCount; point++, at += 5) {
    const x = projected[at];
    const y = projected[at + 1];
    const first = projected[at + 2];
    const second = projected[at + 3];
    const third = projected[at + 4];
    for (let shift = 0, slot = slots[point]; shift < end; shift += 9, slot += 3) {
      const here = shifts[shift + 2] * read(map, width, x + shifts[shift], y + shifts[shift + 1]);
      dosesGy[slot] += first * here;
      dosesGy[slot + 1] += second * here;
      dosesGy[slot + 2] += third * here;
    }
  }
}

function spreadGradientInThrees(
  { fluence, slots, robustCount, projected, shifts }: Band,
  byDose: Float64Array,
  map: Float64Array,
): void {
  const width = fluence.across.cells;
  const end = shifts.length;
  for (let point = 0, at = 0; point < robustCount; point++, at += 5) {
    const x = projected[at];
    const y = projected[at + 1];
    const first = projected[at + 2];
    const second = projected[at + 3];
    const third = projected[at + 4];
    for (let shift = 0, slot = slots[point]; shift < end; shift += 9, slot += 3) {
      const gradient = first * byDose[slot] + second * byDose[slot + 1] + third * byDose[slot + 2];
      if (gradient !== 0) write(map, width, x + shifts[shift], y + shifts[shift + 1], shifts[shift + 2] * gradient);
    }
  }
}

/** Interpolates the map bilinearly. */
function read(map: Float64Array, width: number, x: number, y: number): number {
  const u = x - (x | 0);
  const cell = (Math.imul(y | 0, width) + (x | 0)) | 0;
  const next = (cell + width) | 0;
  const near = map[cell] + u * (map[(cell + 1) | 0] - map[cell]);
  return near + (y - (y | 0)) * (map[next] + u * (map[(next + 1) | 0] - map[next]) - near);
}

/** The transpose of `read`. */
function write(map: Float64Array, width: number, x: number, y: number, value: number): void {
  const u = x - (x | 0);
  const cell = (Math.imul(y | 0, width) + (x | 0)) | 0;
  const next = (cell + width) | 0;
  const far = (y - (y | 0)) * value;
  const near = value - far;
  map[cell] += near - u * near;
  map[(cell + 1) | 0] += u * near;
  map[next] += far - u * far;
  map[(next + 1) | 0] += u * far;
}
