/**
 * The workers that compute one plan together. All of them run the same code on the same input. Each does its own part of
 * the costly steps, and then all add up their results.
 */
export interface Team {
  readonly size: number;
  /** This worker's number, from 0. */
  readonly rank: number;
  /** Waits for every worker to make the same call, and replaces each value with its sum over the workers. */
  sum(values: Float64Array): void;
}

export const ALONE: Team = { size: 1, rank: 0, sum: () => undefined };

/**
 * Work is dealt into this many parts, however many workers there are. Rounding then happens in the same places for
 * any number of workers, and so the results are equal to the last bit.
 */
export const PART_COUNT = 8;

export function partOf(item: number): number {
  return item % PART_COUNT;
}

export function isOwn({ size, rank }: Team, item: number): boolean {
  return partOf(item) % size === rank;
}

/** Each worker makes the lists of its own items, and every worker receives all of them. */
export function gather(team: Team, count: number, make: (item: number) => readonly number[]): number[][] {
  const lists = Array.from({ length: count }, (_, item) => (isOwn(team, item) ? make(item) : []));
  const lengths = Float64Array.from(lists, (list) => list.length);
  team.sum(lengths);
  const starts = [0];
  lengths.forEach((length, item) => starts.push(starts[item] + length));
  const values = new Float64Array(starts[count]);
  lists.forEach((list, item) => values.set(list, starts[item]));
  team.sum(values);
  return lists.map((_, item) => [...values.subarray(starts[item], starts[item + 1])]);
}

/** Adding and subtracting this rounds a dose to a multiple of 2⁻³⁰ Gy. Sums of such doses are exact in any order. */
const ROUNDER = 1.5 * 2 ** 22;

/** Sums the doses of many layers on a team. */
export class DoseSum {
  private readonly partGy: Float64Array;
  private readonly totalGy: Float64Array;

  constructor(
    private readonly team: Team,
    length: number,
  ) {
    [this.partGy, this.totalGy] = [new Float64Array(length), new Float64Array(length)];
  }

  /** `addDose` is called for this worker's own layers only. The result is overwritten by the next call. */
  of(layerCount: number, addDose: (layer: number, dosesGy: Float64Array) => void): Float64Array {
    const { team, partGy, totalGy } = this;
    const rounder = ROUNDER * 1;
    totalGy.fill(0);
    for (let part = team.rank; part < Math.min(PART_COUNT, layerCount); part += team.size) {
      for (let layer = part; layer < layerCount; layer += PART_COUNT) addDose(layer, partGy);
      for (let slot = 0; slot < partGy.length; slot++) {
        totalGy[slot] += partGy[slot] + rounder - rounder;
        partGy[slot] = 0;
      }
    }
    team.sum(totalGy);
    return totalGy;
  }
}
