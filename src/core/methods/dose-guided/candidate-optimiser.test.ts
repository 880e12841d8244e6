import { expect, test } from 'vitest';
import { ramp, tankOptimiser } from '../../../../testing/doses';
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
