import type { Influence, LayerInfluence } from '../engines/engine';
import type { Selection } from '../engines/points';
import { ALONE, DoseSum, type Team } from '../team';

/**
 * The influence of all spots of a plan on an array of doses. Arrays over the spots run layer after layer. On a team,
 * each worker holds only its own layers, and has null for the others. So has a layer without spots.
 */
export class InfluenceMatrix<L extends Influence = LayerInfluence> {
  readonly spotCount: number;
  private readonly starts: number[] = [0];
  private readonly sum: DoseSum;

  constructor(
    private readonly layers: readonly (L | null)[],
    private readonly spotCounts: readonly number[],
    readonly doseCount: number,
    private readonly team: Team = ALONE,
    /** These doses are added to those of any MU. They carry what a better engine has found. */
    private readonly offsetsGy: Float64Array | null = null,
  ) {
    spotCounts.forEach((count, layer) => this.starts.push(this.starts[layer] + count));
    this.spotCount = this.starts[layers.length];
    this.sum = new DoseSum(team, doseCount);
  }

  /** A view of one layer's part of an array over all spots. */
  ofLayer(layer: number, values: Float64Array): Float64Array {
    return values.subarray(this.starts[layer], this.starts[layer + 1]);
  }

  /** Returns the doses of these MU. The array is overwritten by the next call. */
  doses(mu: Float64Array): Float64Array {
    const { offsetsGy } = this;
    const dosesGy = this.sum.of(this.layers.length, (at, intoGy) =>
      this.layers[at]?.addDose(this.ofLayer(at, mu), intoGy),
    );
    for (let slot = 0; offsetsGy && slot < dosesGy.length; slot++) dosesGy[slot] += offsetsGy[slot];
    return dosesGy;
  }

  /** Turns a gradient with respect to dose into one with respect to MU, and overwrites `byMu` with it. */
  gradient(byDose: Float64Array, byMu: Float64Array): void {
    byMu.fill(0);
    this.layers.forEach((layer, at) => layer?.addGradient(byDose, this.ofLayer(at, byMu)));
    this.team.sum(byMu);
  }

  select(this: InfluenceMatrix, selection: Selection): InfluenceMatrix<Influence> {
    const layers = this.layers.map((layer) => layer?.select(selection) ?? null);
    const { offsetsGy } = this;
    const selectedGy = offsetsGy && Float64Array.from(selection.slots, (slot) => offsetsGy[slot]);
    return new InfluenceMatrix(layers, this.spotCounts, selection.slots.length, this.team, selectedGy);
  }

  /** Returns this matrix with other offsets. */
  withOffsets(offsetsGy: Float64Array | null): InfluenceMatrix<L> {
    return new InfluenceMatrix(this.layers, this.spotCounts, this.doseCount, this.team, offsetsGy);
  }
}
