import { type DoseVolume, nodeVolumesOf } from '../../engines/dose-grid';
import { indices, roundTo } from '../../numbers';
import { weightedQuantile } from '../../numerics/quantile';
import type { Anatomy } from '../../raytrace/anatomy';

/** LET says nothing where there is hardly any dose, so it is read only above this percentage of the prescription. */
export const LET_THRESHOLD_PERCENT = 10;

/** The dose-averaged LET in that part of a structure whose nominal dose is above the threshold. */
export interface LetStatistics {
  /** The volume of that part. */
  readonly volumeCc: number;
  readonly meanKevPerUm: number;
  /** The LET that 98 % of that part has at least. */
  readonly let98KevPerUm: number;
  readonly let50KevPerUm: number;
  readonly let2KevPerUm: number;
}

export const LET_BIN_KEV_PER_UM = 0.05;
/** A histogram ends here. Only the last millimetres of a range have a higher LET. */
const GREATEST_KEV_PER_UM = 30;

/** The cumulative LET-volume histogram of the same part of a structure. */
export interface LetHistogram {
  readonly name: string;
  /** The fraction of that part whose LET is at least each multiple of `LET_BIN_KEV_PER_UM`. The last is 0. */
  readonly atLeast: Float32Array;
}

/** Returns the statistics and the histogram of each structure that has any dose above the threshold. */
export function analyseLet(
  { structures, grid: ct }: Anatomy,
  { grid, dosesGy }: DoseVolume,
  letKevPerUm: Float32Array,
  prescriptionGy: number,
): { statistics: Record<string, LetStatistics>; histograms: LetHistogram[] } {
  const analysed = [...structures].flatMap(([name, mask]) => {
    const { nodes, volumesCc: allCc } = nodeVolumesOf(mask, ct, grid);
    const isDosed = (_: number, at: number): boolean =>
      100 * dosesGy[nodes[at]] >= LET_THRESHOLD_PERCENT * prescriptionGy;
    const values = Float64Array.from(nodes.filter(isDosed), (node) => letKevPerUm[node]);
    const volumesCc = Float64Array.from(allCc.filter(isDosed));
    if (values.length === 0) return [];
    return [{ name, atLeast: histogramOf(values, volumesCc), statistics: statisticsOf(values, volumesCc) }];
  });
  return {
    statistics: Object.fromEntries(analysed.map(({ name, statistics }) => [name, statistics])),
    histograms: analysed.map(({ name, atLeast }) => ({ name, atLeast })),
  };
}

function statisticsOf(values: Float64Array, volumesCc: Float64Array): LetStatistics {
  const volumeCc = volumesCc.reduce((total, own) => total + own);
  const meanKevPerUm = roundTo(values.reduce((total, own, at) => total + own * volumesCc[at], 0) / volumeCc, 2);
  const [let98KevPerUm, let50KevPerUm, let2KevPerUm] = [0.98, 0.5, 0.02].map((share) =>
    roundTo(weightedQuantile(values, volumesCc, values.length, share * volumeCc).value, 2),
  );
  return { volumeCc: roundTo(volumeCc, 3), meanKevPerUm, let98KevPerUm, let50KevPerUm, let2KevPerUm };
}

function histogramOf(values: Float64Array, volumesCc: Float64Array): Float32Array {
  const bins = values.map((own) => Math.floor(Math.min(own, GREATEST_KEV_PER_UM) / LET_BIN_KEV_PER_UM));
  const atLeastCc = new Float64Array(2 + bins.reduce((greatest, bin) => Math.max(greatest, bin)));
  bins.forEach((bin, at) => (atLeastCc[bin] += volumesCc[at]));
  for (const bin of indices(atLeastCc.length - 1).reverse()) atLeastCc[bin] += atLeastCc[bin + 1];
  return Float32Array.from(atLeastCc, (cc) => cc / atLeastCc[0]);
}
