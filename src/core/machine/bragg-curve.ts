import { indices, interpolate, sum } from '../numbers';
import type { BeamData } from './machine';
import { rangeInWaterMm, residualEnergyMeV } from './range-energy';
import { type WaterKernel, waterKernelAt } from './water-kernels';

/** The integrated depth dose in water, as the energy deposited per proton and per mm of depth. */
export interface BraggCurve {
  readonly rangeMm: number;
  /** Past this depth there is no dose. */
  readonly endMm: number;
  /** The curve is sampled every `CURVE_STEP_MM`, from the surface to `endMm`. */
  readonly mevPerMm: Float64Array;
}

export const CURVE_STEP_MM = 0.25;

const BLUR_SIGMAS = 4;

/**
  * Convolves PSTAR's energy loss with a Gaussian for the energy spread and for range straggling, whose width is that of
 * Bortfeld 1997. The result is multiplied by the effect of nuclear events.

 */
export function braggCurve(
  { energyMeV, spreadPercent }: BeamData,
  { rangeShares, doseFactors }: Pick<WaterKernel, 'rangeShares' | 'doseFactors'> = waterKernelAt(energyMeV),
): BraggCurve {
  const rangeMm = rangeInWaterMm(energyMeV);
  const stoppingMeVPerMm = (energyMeV - residualEnergyMeV(0.99 * rangeMm)) / (0.01 * rangeMm);
  const sigmaMm = Math.hypot(0.12 * (rangeMm / 10) ** 0.935, (energyMeV * spreadPercent) / 100 / stoppingMeVPerMm);
  const kernelRadius = Math.ceil((BLUR_SIGMAS * sigmaMm) / CURVE_STEP_MM);
  const steps = Math.round(rangeMm / CURVE_STEP_MM) + kernelRadius + 2;
  // The loss is taken over whole steps, since the stopping power is singular at the end of the range. Before the surface,
  // the entrance's stopping power goes on.
  const edgesMeV = indices(steps + 2 * kernelRadius + 1).map((edge) => {
    const depthMm = (edge - kernelRadius - 0.5) * CURVE_STEP_MM;
    return depthMm < 0 ? energyMeV - depthMm * stoppingMeVPerMm : residualEnergyMeV(Math.max(0, rangeMm - depthMm));
  });
  const unstraggled = Float64Array.from(indices(steps + 2 * kernelRadius), (at) => edgesMeV[at] - edgesMeV[at + 1]);
  const kernel = indices(2 * kernelRadius + 1).map((at) =>
    Math.exp(-0.5 * (((at - kernelRadius) * CURVE_STEP_MM) / sigmaMm) ** 2),
  );
  const scale = 1 / CURVE_STEP_MM / sum(kernel);
  const mevPerMm = new Float64Array(steps + 1);
  for (let step = 0; step < steps; step++) {
    for (let at = 0; at < kernel.length; at++) mevPerMm[step] += scale * kernel[at] * unstraggled[step + at];
    mevPerMm[step] *= interpolate(rangeShares, doseFactors, (step * CURVE_STEP_MM) / rangeMm);
  }
  return { rangeMm, endMm: steps * CURVE_STEP_MM, mevPerMm };
}

export function mevPerMmAt({ mevPerMm, endMm }: BraggCurve, depthMm: number): number {
  if (depthMm >= endMm) return 0;
  const steps = depthMm / CURVE_STEP_MM;
  const below = steps | 0;
  return mevPerMm[below] + (steps - below) * (mevPerMm[below + 1] - mevPerMm[below]);
}
