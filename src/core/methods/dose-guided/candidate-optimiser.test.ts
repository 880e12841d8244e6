import { expect, test } from 'vitest';
import { ramp, tankOptimiser } from '../../../../testing/doses';
import { IdealTimer } from '../../delivery/ideal-time';
import { irradiationS } from '../../delivery/plan-time';
import { indices } from '../../numbers';

const optimiser = tankOptimiser();

test('pricing ranks added sectors as a full optimisation does, and holds the known weights', () => {
  // The target lies 42 to 78 mm deep, and this plan leaves its far side from 0° cold.
  const { layers } = optimiser.improve(ramp(indices(5), 62, 42), 40)!;
  const before = structuredClone(layers);
  const additions = [ramp([10, 11, 12, 13], 84, 63, 2), ramp([10, 11, 12, 13], 60, 42, 2)];
  const [priced, improved] = (['price', 'improve'] as const).map((step) =>
    additions.map((added) => optimiser[step]([...layers, ...added], 30)!.objectiveValue),
  );
  expect([priced[0] < priced[1], improved[0] < improved[1], improved[0] < priced[0]]).toEqual([true, true, true]);
  expect([layers, optimiser.price(layers, 5)]).toEqual([before, null]);
});

test("a candidate with a layer at every degree has nearly the exact timer's time", () => {
  const { layers, timeS } = optimiser.improve(ramp(indices(24), 84, 42), 20)!;
  const { machine } = optimiser.model.problem.settings;
  const timed = layers.map((layer) => ({
    ...layer,
    irradiationS: irradiationS([...layer.mu.filter((mu) => mu >= machine.minSpotMu / 2)], machine),
  }));
  // The search gives all layers their mean time, and has fewer levels of velocity.
  expect(
    Math.abs(timeS / new IdealTimer(machine).deliver({ direction: 'CW', layers: timed }).idealTimeS - 1),
  ).toBeLessThan(0.08);
});
