import { roundTo } from '../numbers';
import { doseToShareGy, type Dvh, type DvhCurve } from './dvh';

/** The doses of one structure, in Gy (RBE). */
export interface StructureDoses {
  readonly minGy: number;
  readonly meanGy: number;
  readonly maxGy: number;
  readonly d98Gy: number;
  readonly d50Gy: number;
  readonly d2Gy: number;
  /** D0.03cc, the near-maximum dose. For a structure smaller than that volume, it is the maximum. */
  readonly nearMaxGy: number;
}

export interface StructureStatistics {
  readonly volumeCc: number;
  readonly nominal: StructureDoses;
  /** The highest value of each dose over all scenarios. For the target's minimum, mean, D98 and D50, it is the lowest. */
  readonly worst: StructureDoses;
}

/** The doses of every structure, and the hottest places in the body. */
export interface DoseStatistics {
  /** The nominal D0.03cc of the body, including the target. */
  readonly bodyMaxGy: number;
  /** The nominal D0.03cc of the body outside the target's margin for set-up error. */
  readonly outsideMaxGy: number;
  /** The statistics of each structure, by its name. */
  readonly structures: Readonly<Record<string, StructureStatistics>>;
}

const NEAR_MAX_CC = 0.03;

export function nearMaxGy(curve: DvhCurve): number {
  return roundTo(curve.volumeCc > NEAR_MAX_CC ? doseToShareGy(curve, NEAR_MAX_CC / curve.volumeCc) : curve.maxGy, 3);
}

export function statisticsOf({ nominal, coldest, hottest }: Dvh, isTarget: boolean): StructureStatistics {
  const { minGy, meanGy, d98Gy, d50Gy } = dosesOf(isTarget ? coldest : hottest);
  return {
    volumeCc: roundTo(nominal.volumeCc, 3),
    nominal: dosesOf(nominal),
    worst: { ...dosesOf(hottest), minGy, meanGy, d98Gy, d50Gy },
  };
}

export function dosesOf(curve: DvhCurve): StructureDoses {
  const [d98Gy, d50Gy, d2Gy] = [0.98, 0.5, 0.02].map((share) => roundTo(doseToShareGy(curve, share), 3));
  const [minGy, meanGy, maxGy] = [curve.minGy, curve.meanGy, curve.maxGy].map((doseGy) => roundTo(doseGy, 3));
  return { minGy, meanGy, maxGy, d98Gy, d50Gy, d2Gy, nearMaxGy: nearMaxGy(curve) };
}
