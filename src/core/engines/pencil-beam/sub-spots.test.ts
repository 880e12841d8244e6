import { expect, test } from 'vitest';
import { doseSetUp, fieldPlan, layerTo, squareField, TANK_SETTINGS, waterTank } from '../../../../testing/doses';
import { indices, sum } from '../../numbers';
import { doseAtGy } from '../dose-grid';
import { nominalVolume } from '../engine';
import { monteCarlo } from '../monte-carlo/monte-carlo';
import { pencilBeam } from './pencil-beam';

test('beside the shadow of a bone, the dose falls as gradually as it does by Monte Carlo', () => {
  // The bone covers x > 0, and stops the beam 30 mm earlier there. Its face lies halfway between two rays.
  const patient = waterTank(120, (x, y) => (x > 0 && y > -58 && y < -38 ? 3000 : 0));
  const doseCase = doseSetUp(patient, { ...TANK_SETTINGS, dose: { gridMm: 2, uncertaintyPercent: 10 } });
  const plan = fieldPlan([{ ...layerTo(140), spots: squareField(7) }], { rangeShifterMm: 40, isocentreMm: [1, 0, 0] });
  const [ours, simulated] = [pencilBeam, monteCarlo].map((engine) => {
    const volume = nominalVolume(
      engine.dose(doseCase, plan, [{ phase: 0, shiftMm: [0, 0, 0], rspScale: 1 }], () => undefined),
    );
    const atGy = (x: number) =>
      sum(indices(33).map((at) => doseAtGy(volume, [x, 29 + 2 * (at % 3), 2 * Math.floor(at / 3) - 11])));
    return [-3, -1, 1, 3].map((x) => atGy(x) / atGy(-11));
  });
  // With one depth for each ray, the four would be 1, 1, 0 and 0.
  ours.forEach((share, at) => expect(Math.abs(share - simulated[at])).toBeLessThan(0.15));
  expect(simulated[2]).toBeGreaterThan(0.3);
});
