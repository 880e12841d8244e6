import { expect, test } from 'vitest';
import { DEFAULT_MACHINE } from '../../core/physics/machine';
import { momentOf } from './playback';

test('the gantry stands for each layer, and turns evenly in between', () => {
  const layers = [10, 350].map((gantryDeg, at) => ({
    gantryDeg,
    wetMm: 90 - at,
    energyMeV: 100,
    sector: 1,
    irradiationS: 1,
  }));
  const moments = [0.5, 3, 5.5].map((timeS) =>
    momentOf({ direction: 'CCW', couchDeg: 0, rangeShifterMm: 0, layers }, DEFAULT_MACHINE, timeS),
  );
  expect(moments).toEqual([
    { gantryDeg: 10, begun: 1, isIrradiating: true },
    { gantryDeg: 0, begun: 1, isIrradiating: false },
    { gantryDeg: 350, begun: 2, isIrradiating: true },
  ]);
});
