import type { Influence, LayerInfluence, SelectableInfluence } from '../engines/engine';
import { type Selection, selectionOf } from '../engines/points';
import { ALONE, DoseSum, type Team } from '../team';

/**
 * The influence of all spots of a plan on an array of doses. Arrays over the spots run layer after layer. On a team,
 * each worker holds only its own layers, and has null for the others. So has a layer without spots.
 */
export class InfluenceMatrix<Part extends Influence = SelectableInfluence> {
  readonly spotCount: number;
  readonly doseCount: number;
  private readonly starts: number[] = [0];
  /** It sums an array that holds the doses, followed by each point's dose that is common to all scenarios. */
  private readonly sum: DoseSum;
  private readonly byCommonDose: Float64Array;

  constructor(
    private readonly layers: readonly (LayerInfluence<Part> | null)[],
    private readonly spotCounts: readonly number[],
    /** The point of each dose, in rising order. */
    private readonly pointOfSlot: Int32Array,
    private readonly team: Team = ALONE,
    /** These doses are added to those of any MU. They carry what a better engine has found. */
    private readonly offsetsGy: Float64Array | null = null,
  ) {
    spotCounts.forEach((count, layer) => this.starts.push(this.starts[layer] + count));
    this.spotCount = this.starts[layers.length];
    this.doseCount = pointOfSlot.length;
    this.byCommonDose = new Float64Array((pointOfSlot.at(-1) ?? -1) + 1);
    this.sum = new DoseSum(team, this.doseCount + this.byCommonDose.length);
  }

  /** A view of one layer's part of an array over all spots. */
  ofLayer(layer: number, values: Float64Array): Float64Array {
    return values.subarray(this.starts[layer], this.starts[layer + 1]);
  }

  /** Returns the doses of these MU. The array is overwritten by the next call. */
  doses(mu: Float64Array): Float64Array {
    const { layers, offsetsGy, pointOfSlot, doseCount } = this;
    const sumGy = this.sum.of(layers.length, (at, intoGy) => {
      layers[at]?.byScenario.addDose(this.ofLayer(at, mu), intoGy);
      layers[at]?.common?.addDose(this.ofLayer(at, mu), intoGy.subarray(doseCount));
    });
    for (let slot = 0; slot < doseCount; slot++) sumGy[slot] += sumGy[doseCount + pointOfSlot[slot]];
    for (let slot = 0; offsetsGy && slot < doseCount; slot++) sumGy[slot] += offsetsGy[slot];
    return sumGy.subarray(0, doseCount);
  }

  /** Turns a gradient with respect to dose into one with respect to MU, and overwrites `byMu` with it. */
  gradient(byDose: Float64Array, byMu: Float64Array): void {
    const { pointOfSlot, byCommonDose } = this;
    byCommonDose.fill(0);
    for (let slot = 0; slot < pointOfSlot.length; slot++) byCommonDose[pointOfSlot[slot]] += byDose[slot];
    byMu.fill(0);
    this.layers.forEach((layer, at) => {
      layer?.byScenario.addGradient(byDose, this.ofLayer(at, byMu));
      layer?.common?.addGradient(byCommonDose, this.ofLayer(at, byMu));
    });
    this.team.sum(byMu);
  }

  select(this: InfluenceMatrix, selection: Selection): InfluenceMatrix<Influence> {
    const { offsetsGy, pointOfSlot } = this;
    const hasSelectedDose = new Uint8Array(this.byCommonDose.length);
    for (const slot of selection.slots) hasSelectedDose[pointOfSlot[slot]] = 1;
    const points = selectionOf(hasSelectedDose);
    return new InfluenceMatrix(
      this.layers.map(
        (layer) =>
          layer && {
            ...layer,
            byScenario: layer.byScenario.select(selection),
            common: layer.common?.select(points) ?? null,
          },
      ),
      this.spotCounts,
      selection.slots.map((slot) => points.countsBefore[pointOfSlot[slot]]),
      this.team,
      offsetsGy && Float64Array.from(selection.slots, (slot) => offsetsGy[slot]),
    );
  }

  /** Returns this matrix with other offsets. */
  withOffsets(offsetsGy: Float64Array | null): InfluenceMatrix<Part> {
    return new InfluenceMatrix(this.layers, this.spotCounts, this.pointOfSlot, this.team, offsetsGy);
  }
}
