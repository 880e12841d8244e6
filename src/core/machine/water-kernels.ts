import { interpolate } from '../numbers';
import table from './water-kernels.json' with { type: 'json' };

/**
 * What nuclear events do to a spot in water, at some fractions of its range. `npm run fit-kernels` fits the table to the
 * Monte Carlo engine. It holds for any energy spread and spot size, since those are applied afterwards.
 */
export interface WaterKernel {
  readonly rangeShares: readonly number[];
  /** The dose, relative to that of protons that have no nuclear events. */
  readonly doseFactors: readonly number[];
  /** The fraction of the dose that lies in the halo. */
  readonly haloShares: readonly number[];
  /** The halo's sigma, which is added to the core's in quadrature. */
  readonly haloSigmasMm: readonly number[];
}

export function waterKernelAt(energyMeV: number): WaterKernel {
  const { rangeShares, energies } = table;
  const energiesMeV = energies.map((row) => row.energyMeV);
  const [doseFactors, haloShares, haloSigmasMm] = (['doseFactors', 'haloShares', 'haloSigmasMm'] as const).map((key) =>
    rangeShares.map((_, knot) =>
      interpolate(
        energiesMeV,
        energies.map((row) => row[key][knot]),
        energyMeV,
      ),
    ),
  );
  return { rangeShares, doseFactors, haloShares, haloSigmasMm };
}
