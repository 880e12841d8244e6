import { indices, interpolate } from '../../numbers';
import { UNITS_PER_RSP } from './units';

/**
 * The relative stopping power, the density in g/cm³ and the radiation length in mm of the tissues of Schneider et al.
 * 2000, from lung through fat and water to cortical bone.
 */
// prettier-ignore
const TISSUES = [
  [0.7308, 0.7301, 500.3], [0.9385, 0.9141, 460.4], [0.9704, 0.9502, 430.5], [0.9918, 0.9765, 407], [1, 1, 360.8],
  [1.0466, 1.045, 352.3], [1.095, 1.104, 337.8], [1.1574, 1.1794, 300.6], [1.2483, 1.302, 254.2],
  [1.3961, 1.4942, 204.8], [1.544, 1.6892, 170.9], [1.7904, 2.0143, 134],
];
const WATER = TISSUES[4];

/** A stopping power in the transport's units, shifted right by this many bits, is an entry of the table. */
export const TISSUE_SHIFT = 4;
/** A material with a higher stopping power has the make-up of this entry. */
export const LAST_TISSUE = (2 * UNITS_PER_RSP) >> TISSUE_SHIFT;

/**
 * Returns two numbers for each entry: the scattering angle and the mass of the tissue that has this stopping power, each
 * relative to that of water of the same WET.
 */
export function tissueTable(): Float32Array {
  const entries = TISSUES.map(([rsp]) => (rsp * UNITS_PER_RSP) / 2 ** TISSUE_SHIFT);
  const scatterings = TISSUES.map(([rsp, , radiationLengthMm]) => Math.sqrt(WATER[2] / radiationLengthMm / rsp));
  const masses = TISSUES.map(([rsp, density]) => density / rsp);
  return Float32Array.from(
    indices(LAST_TISSUE + 1).flatMap((entry) =>
      [scatterings, masses].map((values) => interpolate(entries, values, entry)),
    ),
  );
}
