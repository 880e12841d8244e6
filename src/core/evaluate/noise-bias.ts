import type { ScenarioDoses } from '../engines/engine';
import { clamp } from '../numbers';
import type { Grid } from '../patient/grid';
import type { Mask } from '../patient/mask';
import type { Team } from '../team';
import { doseToShareGy, type DvhCurve } from './dvh';
import { DvhCalculator } from './histogram';

/**
 * Below this fraction of the greatest dose, noise moves a DVH by too little to matter, and most of the body lies there. So
 * such doses are not corrected, and the halves leave out the nodes with less than half as much.
 */
const LEAST_CORRECTED_SHARE = 0.06;

/** Returns a function that gives each scenario's DVH of some masks, corrected for noise if the doses have any. */
export function curvesOfDoses(doses: ScenarioDoses, ct: Grid, team: Team): (...masks: Mask[]) => DvhCurve[] {
  const { dosesGy, sampling, scenarioCount } = doses;
  const whole = new DvhCalculator(doses, ct, team);
  if (!sampling) return (...masks) => whole.curvesOf(...masks);
  let greatestGy = 0;
  for (let slot = 0; slot < dosesGy.length; slot += scenarioCount) greatestGy = Math.max(greatestGy, dosesGy[slot]);
  const leastGy = LEAST_CORRECTED_SHARE * greatestGy;
  const slots = doses.slots.map((slot) => {
    for (let at = slot; slot >= 0 && at < slot + scenarioCount; at++) if (dosesGy[at] >= leastGy / 2) return slot;
    return -1;
  });
  const halves = [1, -1].map((sign) => {
    const halfGy = new Float32Array(dosesGy.length);
    for (const slot of slots)
      for (let at = slot; slot >= 0 && at < slot + scenarioCount; at++)
        halfGy[at] = Math.max(0, dosesGy[at] + sign * sampling.noiseGy[at]);
    return new DvhCalculator({ ...doses, slots, dosesGy: halfGy }, ct, team);
  });
  return (...masks) => {
    const [first, second] = halves.map((half) => half.curvesOf(...masks));
    return whole
      .curvesOf(...masks)
      .map((curve, scenario) => withoutNoise(curve, first[scenario], second[scenario], leastGy));
  };
}

/**
 * Noise widens a DVH, to first order in proportion to its variance. The dose of half the protons has twice the variance.
 * So each dose is moved as far again as it moves from the halves' curves to the whole's (the jackknife of Quenouille 1956).
 */
export function withoutNoise(whole: DvhCurve, first: DvhCurve, second: DvhCurve, leastGy = 0): DvhCurve {
  const { binGy, atLeast, meanGy } = whole;
  const extrapolated = (doseGy: number, of: (half: DvhCurve) => number): number =>
    doseGy < leastGy ? doseGy : 2 * doseGy - (of(first) + of(second)) / 2;
  const minGy = clamp(
    extrapolated(whole.minGy, (half) => half.minGy),
    whole.minGy,
    meanGy,
  );
  const maxGy = clamp(
    extrapolated(whole.maxGy, (half) => half.maxGy),
    meanGy,
    whole.maxGy,
  );

  const points = [{ doseGy: minGy, share: 1 }];
  atLeast.forEach((share, bin) => {
    // Where the curve is flat, its dose is that of the last bin with this volume.
    if (share === 1 || share === 0 || share === atLeast[bin + 1]) return;
    const doseGy = extrapolated(bin * binGy, (half) => doseToShareGy(half, share));
    points.push({ doseGy: clamp(doseGy, minGy, maxGy), share });
  });
  points.push({ doseGy: maxGy, share: 0 });
  const dosesGy = points.map(({ doseGy }) => doseGy).sort((a, b) => a - b);

  let next = 0;
  const corrected = atLeast.map((_, bin) => {
    while (next < dosesGy.length && dosesGy[next] < bin * binGy) next++;
    if (next === 0 || next === dosesGy.length) return Number(next === 0);
    const along = (bin * binGy - dosesGy[next - 1]) / (dosesGy[next] - dosesGy[next - 1]);
    return points[next - 1].share + along * (points[next].share - points[next - 1].share);
  });
  return { ...whole, atLeast: corrected, minGy, maxGy };
}

/**
 * Each region's curve is corrected on its own, and the correction of its hottest end has noise too. Returns the curve of a
 * whole, raised wherever one of its parts would have more volume at a dose. All must have the same bins.
 */
export function noColderThan(whole: DvhCurve, parts: readonly DvhCurve[]): DvhCurve {
  const atLeast = whole.atLeast.map((share, bin) =>
    Math.max(share, ...parts.map((part) => (part.atLeast[bin] * part.volumeCc) / whole.volumeCc)),
  );
  return { ...whole, atLeast, maxGy: Math.max(whole.maxGy, ...parts.map(({ maxGy }) => maxGy)) };
}
