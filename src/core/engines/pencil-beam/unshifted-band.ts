import type { Influence } from '../engine';
import type { Points, Selection } from '../points';
import { type Band, read, write } from './band';
import type { FluenceMap } from './fluence-map';

/**
 * A band that gives each point its nominal dose in all scenarios. That is near enough for the optimiser if the band is a
 * halo, and it costs one reading of the map for a point, instead of one for each scenario.
 */
export class UnshiftedBand implements Influence {
  private constructor(
    private readonly fluence: FluenceMap,
    /** For each point, the index of its first dose, and that just after its last. */
    private readonly ranges: Int32Array,
    /** For each point, its x and y in cells of the map, and its dose per unit fluence. */
    private readonly entries: Float32Array,
  ) {}

  /** The band must have been made for the nominal scenario alone, but with the slots of `points`. */
  static of({ fluence, slots, robustCount, projected }: Band, { scenarioCount }: Points): UnshiftedBand {
    const ranges = new Int32Array(2 * slots.length);
    slots.forEach((slot, point) => {
      ranges[2 * point] = slot;
      ranges[2 * point + 1] = slot + (point < robustCount ? scenarioCount : 1);
    });
    return new UnshiftedBand(fluence, ranges, Float32Array.from(projected));
  }

  addDose(mu: Float64Array, dosesGy: Float64Array): void {
    const { fluence, ranges, entries } = this;
    const [map, width] = [fluence.compute(mu), fluence.across.cells];
    for (let range = 0, at = 0; range < ranges.length; range += 2, at += 3) {
      const doseGy = entries[at + 2] * read(map, width, entries[at], entries[at + 1]);
      for (let slot = ranges[range], end = ranges[range + 1]; slot < end; slot++) dosesGy[slot] += doseGy;
    }
  }

  addGradient(byDose: Float64Array, byMu: Float64Array): void {
    const { fluence, ranges, entries } = this;
    const [map, width] = [fluence.zeroed(), fluence.across.cells];
    for (let range = 0, at = 0; range < ranges.length; range += 2, at += 3) {
      let gradient = 0;
      for (let slot = ranges[range], end = ranges[range + 1]; slot < end; slot++) gradient += byDose[slot];
      if (gradient !== 0) write(map, width, entries[at], entries[at + 1], entries[at + 2] * gradient);
    }
    fluence.addGradient(map, byMu);
  }

  select({ countsBefore }: Selection): UnshiftedBand {
    const [ranges, entries] = [new Int32Array(this.ranges.length), new Float32Array(this.entries.length)];
    let count = 0;
    for (let point = 0; 2 * point < ranges.length; point++) {
      ranges[2 * count] = countsBefore[this.ranges[2 * point]];
      ranges[2 * count + 1] = countsBefore[this.ranges[2 * point + 1]];
      if (ranges[2 * count] === ranges[2 * count + 1]) continue;
      for (let at = 0; at < 3; at++) entries[3 * count + at] = this.entries[3 * point + at];
      count++;
    }
    return new UnshiftedBand(this.fluence, ranges.subarray(0, 2 * count), entries.subarray(0, 3 * count));
  }
}
