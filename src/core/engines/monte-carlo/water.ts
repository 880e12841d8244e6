import { residualEnergyMeV, residualRangeMm } from '../../machine/range-energy';
import { crossSectionsPerMm, PROTON_MASS_MEV } from './nuclear';
import { UNITS_PER_MEV, UNITS_PER_RANGE_MM } from './units';

/** A residual range that is shifted right by this many bits is an entry of `slowing` or of `collisions`. */
export const [SLOWING_SHIFT, COLLISION_SHIFT] = [17, 19];
/** A proton that is drawn with more energy is given this much. It lies far out in the spread of the highest energy. */
export const GREATEST_PROTON_MEV = 280;

const WATER_RADIATION_LENGTH_MM = 360.8;
/** Rossi's scattering constant. The value stands in for Highland's logarithm at the depths of therapy. */
const SCATTERING_MEV = 13;
/** Bohr's variance of the energy loss in 1 mm of water, for a slow proton. */
const BOHR_MEV2_PER_MM = 0.00871;
/** Below this energy a proton has under 0.1 mm left, and the formulas for scattering and straggling diverge. */
const SLOWEST_MEV = 2;
const RANGES_PER_MEV = 8;
/** The stopping power has a sharp peak at the end of a track. For the LET, this last stretch counts with its mean. */
const LAST_STRETCH_MM = 0.25;

/**
 * A beam's nominal energy stands for a distal 80 % depth at PSTAR's range. Detours and nuclear losses leave that depth a
 * little short of the protons' path, by an amount that this engine shows in water. Returns the energy that makes up for it.
 */
export function meanEnergyMeV(nominalMeV: number): number {
  return residualEnergyMeV(1.002 * residualRangeMm(nominalMeV) + 0.1);
}

/** What water does to a proton. Ranges and energies are in the transport's integer units. */
export class WaterTables {
  /**
   * Two numbers for each residual range: the energy, and the integral of the stopping power over the energy. The
   * difference of the latter over a step is the step's energy loss times its dose-averaged LET.
   */
  readonly slowing: Int32Array;
  /**
   * Three numbers for each residual range, all for 1 mm of water: the standard deviations of the projected angle and of
   * the residual range, and the number of nuclear events.
   */
  readonly collisions: Float32Array;
  private readonly ranges = Float64Array.from(
    { length: RANGES_PER_MEV * GREATEST_PROTON_MEV + 2 },
    (_, entry) => UNITS_PER_RANGE_MM * residualRangeMm(entry / RANGES_PER_MEV),
  );

  constructor() {
    // Straggling can raise a residual range a little.
    const longest = 1.05 * this.rangeOf(GREATEST_PROTON_MEV);
    this.slowing = slowingTable(longest >> SLOWING_SHIFT, 2 ** SLOWING_SHIFT / UNITS_PER_RANGE_MM);
    this.collisions = collisionTable(longest >> COLLISION_SHIFT, 2 ** COLLISION_SHIFT / UNITS_PER_RANGE_MM);
  }

  /** Half an entry of `slowing` is added, so that the shift rounds to the nearest entry. */
  rangeOf(energyMeV: number): number {
    const { ranges } = this;
    const place = energyMeV * RANGES_PER_MEV;
    const below = place | 0;
    return (ranges[below] + (place - below) * (ranges[below + 1] - ranges[below]) + (1 << (SLOWING_SHIFT - 1))) | 0;
  }
}

function slowingTable(count: number, entryMm: number): Int32Array {
  const table = new Int32Array(2 * count);
  for (let entry = 1, lastMeV = 0, integral = 0; entry < count; entry++) {
    const energyMeV = residualEnergyMeV(entry * entryMm);
    const lossMeV = energyMeV - lastMeV;
    const isLast = entry * entryMm <= LAST_STRETCH_MM;
    integral += lossMeV * (isLast ? residualEnergyMeV(LAST_STRETCH_MM) / LAST_STRETCH_MM : lossMeV / entryMm);
    table[2 * entry] = Math.round(UNITS_PER_MEV * energyMeV);
    table[2 * entry + 1] = Math.round(UNITS_PER_MEV * integral);
    lastMeV = energyMeV;
  }
  return table;
}

function collisionTable(count: number, entryMm: number): Float32Array {
  const table = new Float32Array(3 * count);
  for (let entry = 0; entry < count; entry++) {
    const [lowMeV, highMeV] = [entry, entry + 1].map((own) => residualEnergyMeV(own * entryMm));
    const middleMeV = Math.max(SLOWEST_MEV, (lowMeV + highMeV) / 2);
    const gamma = 1 + middleMeV / PROTON_MASS_MEV;
    const betaSquared = 1 - 1 / gamma ** 2;
    const stragglingMeV = Math.sqrt(BOHR_MEV2_PER_MM * gamma ** 2 * (1 - betaSquared / 2));
    const { hydrogen, oxygen, inelastic } = crossSectionsPerMm(middleMeV);
    table[3 * entry] = SCATTERING_MEV / (betaSquared * gamma * PROTON_MASS_MEV) / Math.sqrt(WATER_RADIATION_LENGTH_MM);
    table[3 * entry + 1] = (UNITS_PER_RANGE_MM * stragglingMeV * entryMm) / (highMeV - lowMeV);
    table[3 * entry + 2] = hydrogen + oxygen + inelastic;
  }
  return table;
}
