import { writeFileSync } from 'node:fs';
import { braggCurve, mevPerMmAt } from '../src/core/machine/bragg-curve';
import { beamDataAt, DEFAULT_MACHINE } from '../src/core/machine/machine';
import { rangeInWaterMm } from '../src/core/machine/range-energy';
import { indices, maxBy, roundTo, sum } from '../src/core/numbers';
import { coreSigmaMm, simulateSpot, tank } from './water-spots';

/** Fits the pencil beam's depth curve and halo to single spots of the Monte Carlo engine, and rewrites their table. */

const TABLE = 'src/core/machine/water-kernels.json';
const ENERGIES_MEV = [70, 100, 130, 160, 190, 220, 250];
const RANGE_SHARES = [0, 0.04, 0.1, 0.2, 0.35, 0.5, 0.7, 0.85, 0.95, 1];
const PROTONS = 1_000_000;
const ITERATIONS = 400;

/** Returns the weights of the basis curves whose sum is nearest to the data, by multiplicative least squares. */
function fitWeights(bases: readonly number[][], data: readonly number[]): number[] {
  let weights = bases.map(() => 1);
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const model = data.map((_, at) => sum(bases.map((basis, own) => weights[own] * basis[at])));
    weights = weights.map((weight, own) => (weight * dot(bases[own], data)) / dot(bases[own], model));
  }
  return weights;
}

function dot(a: readonly number[], b: readonly number[]): number {
  return sum(a.map((own, at) => own * b[at]));
}

/** Returns the fraction of a profile that lies beyond each whole mm from its middle. */
function tailsOf(profile: readonly number[]): number[] {
  const middle = profile.length / 2;
  return indices(middle).map((mm) => 1 - sum(profile.slice(middle - mm, middle + mm)) / sum(profile));
}

/** Fits a second Gaussian to the energy beyond each distance, from where the core has ended. */
function fitHalo(profile: readonly number[]): { share: number; sigmaMm: number } {
  const coreMm = coreSigmaMm(profile);
  const [from, to] = [Math.ceil(3 * coreMm), 80];
  const gaussianTails = (sigmaMm: number): number[] =>
    tailsOf(profile.map((_, at) => Math.exp(-0.5 * ((at + 0.5 - profile.length / 2) / sigmaMm) ** 2))).slice(from, to);
  const coreTails = gaussianTails(coreMm);
  const lessCore = (tails: readonly number[]): number[] => tails.map((own, at) => own - coreTails[at]);
  const data = lessCore(tailsOf(profile).slice(from, to));
  const fits = indices(100).map((at) => {
    const sigmaMm = 6 + at / 2;
    const basis = lessCore(gaussianTails(Math.hypot(coreMm, sigmaMm)));
    return { sigmaMm, share: dot(basis, data) / dot(basis, basis), fit: dot(basis, data) / Math.hypot(...basis) };
  });
  return maxBy(fits, ({ fit }) => fit) ?? fits[0];
}

function fitEnergy(energyMeV: number): Record<'doseFactors' | 'haloShares' | 'haloSigmasMm', number[]> {
  const rangeMm = rangeInWaterMm(energyMeV);
  const binMm = energyMeV < 120 ? 0.5 : 1;
  const water = tank(2 * Math.ceil(0.6 * rangeMm + 2));
  const { mevPerMm, plane } = simulateSpot(water, energyMeV, 0, PROTONS, binMm);
  const bases = RANGE_SHARES.map((_, knot) => {
    const doseFactors = RANGE_SHARES.map((__, own) => Number(own === knot));
    const curve = braggCurve(beamDataAt(DEFAULT_MACHINE, energyMeV), { rangeShares: RANGE_SHARES, doseFactors });
    return mevPerMm.map((__, row) => mevPerMmAt(curve, binMm * (row + 0.5)));
  });
  const halos = RANGE_SHARES.map((share) => {
    const rows = plane.filter((_, row) => Math.abs(binMm * (row + 0.5) - share * rangeMm) <= binMm + 0.015 * rangeMm);
    return fitHalo(rows[0].map((_, column) => sum(rows.map((row) => row[column]))));
  });
  return {
    doseFactors: fitWeights(bases, mevPerMm).map((own) => roundTo(own, 4)),
    haloShares: halos.map(({ share }) => roundTo(Math.max(0, share), 4)),
    haloSigmasMm: halos.map(({ sigmaMm }) => sigmaMm),
  };
}

const energies = ENERGIES_MEV.map((energyMeV) => ({ energyMeV, ...fitEnergy(energyMeV) }));
writeFileSync(TABLE, JSON.stringify({ rangeShares: RANGE_SHARES, energies }));
