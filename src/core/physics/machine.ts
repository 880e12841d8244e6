import { clamp, roundTo } from '../numbers';
import { energyForRangeMeV, rangeInWaterMm } from './range-energy';
import { TENTHS_PER_MM, tenthsAtOrAbove, tenthsAtOrBelow, type WetRange } from './wet';

export interface Machine {
  readonly minEnergyMeV: number;
  readonly maxEnergyMeV: number;
  /** The WET of each range shifter; 0 stands for none. */
  readonly rangeShiftersMm: readonly number[];
  readonly switchUpS: number;
  readonly switchDownS: number;
  readonly maxVelocityDegS: number;
  readonly maxAccelerationDegS2: number;
  readonly maxJerkDegS3: number;
}

/** Gantry and switch times are those of table 1 in Wuyckens et al. 2024; energies and range shifters are typical. */
export const DEFAULT_MACHINE: Machine = {
  minEnergyMeV: 70,
  maxEnergyMeV: 230,
  rangeShiftersMm: [0, 40, 75],
  switchUpS: 5.5,
  switchDownS: 0.6,
  maxVelocityDegS: 5,
  maxAccelerationDegS2: 0.5,
  maxJerkDegS3: 0.5,
};

/** The least and greatest WET that a layer can have behind a range shifter. Both are whole tenths. */
export function reachOf(machine: Machine, rangeShifterMm: number): WetRange {
  return {
    minMm: Math.max(1, tenthsAtOrAbove(rangeInWaterMm(machine.minEnergyMeV) - rangeShifterMm)) / TENTHS_PER_MM,
    maxMm: tenthsAtOrBelow(rangeInWaterMm(machine.maxEnergyMeV) - rangeShifterMm) / TENTHS_PER_MM,
  };
}

/** The thinnest range shifter that reaches this shallow, or the thickest if none does. */
export function chooseRangeShifterMm(machine: Machine, shallowestMm: number): number {
  const reaching = machine.rangeShiftersMm.filter(
    (shifterMm) => reachOf(machine, shifterMm).minMm <= tenthsAtOrAbove(shallowestMm) / TENTHS_PER_MM,
  );
  return reaching.length > 0 ? Math.min(...reaching) : Math.max(...machine.rangeShiftersMm);
}

/** For a WET within reach. Given to 0.01 MeV, which moves the range by less than 0.02 mm. */
export function layerEnergyMeV(machine: Machine, wetMm: number, rangeShifterMm: number): number {
  return clamp(roundTo(energyForRangeMeV(wetMm + rangeShifterMm), 2), machine.minEnergyMeV, machine.maxEnergyMeV);
}

/** The time to change energy, by the sign of the change. */
export function switchTimeS(machine: Machine, rise: number): number {
  return rise > 0 ? machine.switchUpS : rise < 0 ? machine.switchDownS : 0;
}
