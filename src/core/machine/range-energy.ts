import { clamp, interpolate } from '../numbers';

/** Energy in MeV and CSDA range of protons in water in mm, from NIST's PSTAR. */
// prettier-ignore
const PSTAR_WATER = [
  [10, 1.2301], [12.5, 1.8317], [15, 2.5394], [17.5, 3.3496], [20, 4.2596], [22.5, 5.267],
  [25, 6.3696], [27.5, 7.5655], [30, 8.853], [35, 11.696], [40, 14.887], [45, 18.415],
  [50, 22.27], [55, 26.445], [60, 30.93], [65, 35.719], [70, 40.804], [75, 46.178],
  [80, 51.836], [85, 57.77], [90, 63.975], [95, 70.446], [100, 77.177], [125, 114.56],
  [150, 157.75], [175, 206.24], [200, 259.59], [225, 317.42], [250, 379.39],
];
const LOG_ENERGIES = PSTAR_WATER.map(([energyMeV]) => Math.log(energyMeV));
const LOG_RANGES = PSTAR_WATER.map(([, rangeMm]) => Math.log(rangeMm));

/** The energy limits of the PSTAR table. Conversions between energy and range are valid only within them. */
export const LEAST_ENERGY_MEV = PSTAR_WATER[0][0];
export const GREATEST_ENERGY_MEV = PSTAR_WATER[PSTAR_WATER.length - 1][0];

/** Returns the range in water, which is taken as the depth of the distal 80 % dose (R80). */
export function rangeInWaterMm(energyMeV: number): number {
  return Math.exp(interpolate(LOG_ENERGIES, LOG_RANGES, Math.log(energyMeV)));
}

export function energyForRangeMeV(rangeMm: number): number {
  return Math.exp(interpolate(LOG_RANGES, LOG_ENERGIES, Math.log(rangeMm)));
}

/** Beyond PSTAR's table, the range grows with these powers of the energy, which are its slopes at the two ends. */
const [LOW_EXPONENT, HIGH_EXPONENT] = [1.78, 1.69];

/** Returns the range that a single proton has left. Unlike `rangeInWaterMm`, it holds down to 0 MeV. */
export function residualRangeMm(energyMeV: number): number {
  const tabledMeV = clamp(energyMeV, LEAST_ENERGY_MEV, GREATEST_ENERGY_MEV);
  return rangeInWaterMm(tabledMeV) * (energyMeV / tabledMeV) ** (energyMeV < tabledMeV ? LOW_EXPONENT : HIGH_EXPONENT);
}

/** The inverse of `residualRangeMm`. */
export function residualEnergyMeV(rangeMm: number): number {
  const tabledMm = clamp(rangeMm, PSTAR_WATER[0][1], PSTAR_WATER[PSTAR_WATER.length - 1][1]);
  return (
    energyForRangeMeV(tabledMm) * (rangeMm / tabledMm) ** (1 / (rangeMm < tabledMm ? LOW_EXPONENT : HIGH_EXPONENT))
  );
}
