import { indices } from '../../numbers';

/** The top bits of a random 32-bit integer, as many as this shift leaves, pick an entry of the table. */
export const NORMAL_SHIFT = 21;

const COUNT = 2 ** (32 - NORMAL_SHIFT);
const SUBSTEPS = 16;

/**
 * Returns evenly spaced quantiles of the standard normal distribution, in rising order. Their mean is 0, and they are
 * scaled to a variance of 1.
 */
export function normalTable(): Float32Array {
  // The quantile grows by the probability over the density, which is integrated from the median by the midpoint rule.
  const rise = (from: number): number => (Math.sqrt(2 * Math.PI) * Math.exp((from * from) / 2)) / COUNT / SUBSTEPS;
  let quantile = 0;
  const upper = indices(COUNT / 2).map((entry) => {
    for (let step = entry === 0 ? SUBSTEPS / 2 : 0; step < SUBSTEPS; step++)
      quantile += rise(quantile + rise(quantile) / 2);
    return quantile;
  });
  const sigma = Math.hypot(...upper) / Math.sqrt(upper.length);
  return Float32Array.from([...upper.map((own) => -own).reverse(), ...upper], (own) => own / sigma);
}
