import { describe, expect, test } from 'vitest';
import { ramp, tankOptimiser } from '../../../../testing/doses';
import { indices, sum } from '../../numbers';
import type { Layer } from '../../plan/layers';
import type { Candidate } from './candidate';
import { prune, withoutWeakest } from './prune';

const optimiser = tankOptimiser();
const optimised = (layers: Layer[], iterations = 60) => optimiser.improve(layers, iterations)!;
const anglesOf = (layers: readonly Layer[]) => layers.map(({ gantryDeg }) => gantryDeg);
const goneFrom = (candidate: Candidate, count: number) => {
  const keptDeg = anglesOf(withoutWeakest(optimiser, candidate, count));
  return anglesOf(candidate.layers).filter((gantryDeg) => !keptDeg.includes(gantryDeg));
};
/** One sector with a layer at each degree from 0. The target lies 42 to 78 mm deep. */
const sectorAt = (wetsMm: number[]) => wetsMm.map((wetMm, gantryDeg) => ramp([gantryDeg, gantryDeg], wetMm, wetMm)[0]);
const DENSE = ramp(indices(14), 84, 45);

test.each([1, 2, 3])('a layer that repeats the depth of layer %d goes first, or that layer does', (at) => {
  const wetsMm = [82, 73, 64, 55, 46];
  expect([[at], [at + 1]]).toContainEqual(goneFrom(optimised(sectorAt(wetsMm.toSpliced(at, 0, wetsMm[at]))), 1));
});

test('a layer that stops well short of the target goes first', () => {
  const candidate = optimised(sectorAt([82, 73, 64, 55, 46, 30]));
  expect(candidate.layers).toHaveLength(6);
  expect(goneFrom(candidate, 1)).toEqual([5]);
});

test('as many layers go as are asked for, but never two neighbours in one round', () => {
  const candidate = optimised(DENSE, 20);
  expect([0, 1.4, 3].map((count) => goneFrom(candidate, count).length)).toEqual([0, 2, 3]);
  const goneDeg = goneFrom(candidate, 14);
  // At least every third layer can go.
  expect(goneDeg.length).toBeGreaterThanOrEqual(5);
  expect(goneDeg.filter((gantryDeg) => goneDeg.includes(gantryDeg + 1))).toEqual([]);
});

describe('the MU of a layer that goes', () => {
  /** The layer at 3° lies 1 mm from the one before it and 3 mm from the one after. */
  const layers = sectorAt([82, 73, 65, 64, 61, 53, 46]);
  const muAt = (layer: Candidate['layers'][0], x: number, y: number) => {
    const { xMm, yMm } = optimiser.influenceOf(layer)!.spots;
    return layer.mu[xMm.findIndex((own, spot) => Math.hypot(own - x, yMm[spot] - y) < 0.01)];
  };
  /** Only one spot of that layer has any MU, and those are too few to matter, so that it is the weakest. */
  function nearlyIdle(given: Layer[]): Candidate {
    const candidate = optimised(given.toSpliced(3, 1), 150);
    const { xMm, yMm } = optimiser.influenceOf(given[3])!.spots;
    const mu = Float64Array.from(xMm, (x, spot) => (Math.hypot(x - 9, yMm[spot] + 9) < 0.01 ? 1e-3 : 0));
    return { ...candidate, layers: candidate.layers.toSpliced(3, 0, { ...candidate.layers[0], ...given[3], mu }) };
  }
  function gainsOf(candidate: Candidate) {
    const before = structuredClone(candidate);
    const kept = withoutWeakest(optimiser, candidate, 1);
    expect(candidate).toEqual(before);
    expect(anglesOf(kept)).toEqual([0, 1, 2, 4, 5, 6]);
    const old = before.layers.toSpliced(3, 1);
    const inAll = kept.map(({ mu }, at) => sum([...mu]) - sum([...old[at].mu]));
    expect(kept.map((layer, at) => muAt(layer, 9, -9) - muAt(old[at], 9, -9))).toEqual(
      inAll.map((mu) => expect.closeTo(mu, 9)),
    );
    return inAll.map((mu) => mu / 1e-3);
  }

  test('go to the same spot of its two neighbours, the more to the one that is nearer in depth', () => {
    const gains = gainsOf(nearlyIdle(layers));
    expect(sum(gains)).toBeCloseTo(1, 6);
    // These shares keep the mean depth. The search softens them a little, for layers at one depth.
    expect(gains).toEqual([0, 0, expect.closeTo(0.75, 1), expect.closeTo(0.25, 1), 0, 0]);
  });

  test('stay within its sector', () => {
    const split = layers.map((layer, at) => ({ ...layer, sector: at < 3 ? 1 : 2 }));
    expect(gainsOf(nearlyIdle(split))).toEqual([0, 0, 0, expect.closeTo(1, 6), 0, 0]);
  });
});

test('pruning gives ever shorter plans, each a part of the one before, down to 45 % of the layers', () => {
  const start = optimised(DENSE, 20);
  const candidates = prune(optimiser, start, 0.45);
  expect(candidates.map(({ layers }) => layers.length)).toEqual([14, 12, 10, 8, 6]);
  expect(candidates[0].objectiveValue).toBeLessThan(start.objectiveValue);
  candidates.slice(1).forEach(({ layers }, at) => {
    const [before, anglesDeg] = [candidates[at], anglesOf(layers)];
    expect(anglesDeg).toEqual(anglesOf(before.layers).filter((gantryDeg) => anglesDeg.includes(gantryDeg)));
  });
  // One round need not save time, since the gantry still has to pass the angles that it frees.
  expect(candidates.at(-1)!.timeS).toBeLessThan(candidates[0].timeS);
});

test('pruning leaves two layers', () => {
  expect(prune(optimiser, optimised(sectorAt([80, 66, 52]), 5), 0.45).map(({ layers }) => layers.length)).toEqual([
    3, 2,
  ]);
});
