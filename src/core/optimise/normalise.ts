import type { DoseCase } from '../engines/engine';
import { InputError } from '../errors';
import type { DoseSettings } from '../evaluate/dose-settings';
import { doseToShareGy } from '../evaluate/dvh';
import { type DoseJob, finalDose, type FinalDoses, scaleDoses } from '../evaluate/final-dose';
import { curvesOfDoses } from '../evaluate/noise-bias';
import { roundTo } from '../numbers';
import { layersOf, mapLayers, type Plan } from '../plan/plan';

const MOST_SCALINGS = 4;
/** MU are rounded to this many decimals, which is far finer than the default minimum MU of a spot. */
const MU_DECIMALS = 6;

/** The optimiser keeps spots this factor above the minimum MU, so that normalisation has room to scale them down. */
export const MU_RESERVE = 1.01;

/**
 * Scales all MU so that the target receives its prescription. Spots that would fall below the minimum MU are held just
 * above it, and the dose is then computed and scaled again. A good `expectedScale` usually spares that.
 */
export function normalise(
  doseCase: DoseCase<DoseSettings>,
  given: Plan,
  expectedScale: number,
  job: DoseJob,
): { plan: Plan; final: FinalDoses } {
  const { anatomy, settings } = doseCase;
  const { normalisation } = settings.dose;
  const { minSpotMu } = settings.machine;
  const rescaled = (plan: Plan, scale: number, leastMu: number): Plan =>
    mapLayers(plan, ({ spots, ...layer }) => ({
      ...layer,
      spots: { ...spots, mu: spots.mu.map((mu) => Math.max(leastMu, roundTo(scale * mu, MU_DECIMALS))) },
    }));
  let plan = rescaled(given, expectedScale, MU_RESERVE * minSpotMu);
  for (let scaling = 0; scaling < MOST_SCALINGS; scaling++) {
    const final = finalDose(doseCase, plan, job);
    const [curve] = curvesOfDoses(final.doses, anatomy.grid, job.team)(anatomy.target);
    const reachedGy =
      normalisation === 'mean' ? curve.meanGy : doseToShareGy(curve, normalisation === 'D50' ? 0.5 : 0.98);
    const scale = settings.prescription.doseGy / reachedGy;
    if (scale > 2) {
      throw new InputError(
        `These layers give the target a ${normalisation} of only ${roundTo(reachedGy, 1)} Gy, too little to scale to the prescription. ` +
          'Use more layers, check that they are for this case, and that the least MU suits the dose of a fraction.',
      );
    }
    if (layersOf(plan).every(({ spots }) => spots.mu.every((mu) => scale * mu >= minSpotMu))) {
      scaleDoses(final, scale);
      return { plan: rescaled(plan, scale, minSpotMu), final };
    }
    plan = rescaled(plan, scale, MU_RESERVE * minSpotMu);
  }
  throw new InputError(
    "The machine's least MU is too much for this prescription. Widen the spot spacing, or use fewer layers.",
  );
}
