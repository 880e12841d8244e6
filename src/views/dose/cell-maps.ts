import { interpolatePlasma } from 'd3-scale-chromatic';
import type { DoseVolume } from '../../core/engines/dose-grid';
import { GammaTest } from '../../core/evaluate/simulated/gamma';
import { LET_THRESHOLD_PERCENT } from '../../core/evaluate/simulated/let';
import type { SimulatedDetail } from '../../core/evaluate/simulated/simulated';
import { DIFFERENCE_LEVELS, type Swatch } from './Isodoses';

/** A quantity that is shown cell by cell on the dose grid. */
export interface CellMap {
  readonly swatches: readonly Swatch[];
  readonly unit: string;
  /** Returns the index of a node's swatch, or -1 if it has none. */
  readonly swatchAt: (node: number) => number;
}

export const CELL_MAP_NAMES = {
  let: 'LET',
  difference: 'Monte Carlo − pencil beam',
  gamma: 'Gamma of the pencil beam',
};

/** Each colour begins at one of these. */
const LETS_KEV_PER_UM = [0, 1.5, 2, 2.5, 3, 4, 6, 8];
const GAMMAS = [
  { caption: '≤0.5', colour: '#2f7fd1' },
  { caption: '≤1', colour: '#e8d77a' },
  { caption: '>1', colour: '#f0483e' },
];
const GAMMA_CRITERION = 2;

export function cellMapOf(
  kind: keyof typeof CELL_MAP_NAMES,
  volume: DoseVolume,
  { letKevPerUm, quickVolume, isInBody }: SimulatedDetail,
  prescriptionGy: number,
): CellMap {
  const percentOf = (doseGy: number): number => (100 * doseGy) / prescriptionGy;
  if (kind === 'let')
    return {
      swatches: LETS_KEV_PER_UM.map((own, at) => ({
        caption: String(own),
        colour: interpolatePlasma(0.05 + 0.135 * at),
      })),
      unit: `keV/µm, above ${LET_THRESHOLD_PERCENT} % of the dose`,
      swatchAt: (node) =>
        isInBody[node] && percentOf(volume.dosesGy[node]) >= LET_THRESHOLD_PERCENT
          ? LETS_KEV_PER_UM.findLastIndex((own) => letKevPerUm[node] >= own)
          : -1,
    };
  if (kind === 'difference')
    return {
      swatches: DIFFERENCE_LEVELS,
      unit: `% of ${prescriptionGy} Gy`,
      swatchAt(node) {
        const excess = isInBody[node] ? percentOf(volume.dosesGy[node] - quickVolume.dosesGy[node]) : 0;
        const isReached = ({ percent }: { percent: number }): boolean => excess / percent >= 1;
        return excess < 0 ? DIFFERENCE_LEVELS.findIndex(isReached) : DIFFERENCE_LEVELS.findLastIndex(isReached);
      },
    };
  const test = new GammaTest(volume, quickVolume, (node) => isInBody[node] === 1);
  const tested = new Set(test.nodes);
  return {
    swatches: GAMMAS,
    unit: `at ${GAMMA_CRITERION} %/${GAMMA_CRITERION} mm`,
    swatchAt(node) {
      if (!tested.has(node)) return -1;
      const index = test.indexAt(node, GAMMA_CRITERION, 0.5);
      return index > 1 ? 2 : index > 0.5 ? 1 : 0;
    },
  };
}
