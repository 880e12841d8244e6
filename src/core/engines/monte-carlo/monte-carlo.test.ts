import { expect, test } from 'vitest';
import { doseSetUp, fieldPlan, layerOf, squareField, TANK_SETTINGS, waterTank } from '../../../../testing/doses';
import { indices, sum } from '../../numbers';
import type { Vector3 } from '../../patient/grid';
import type { Scenario } from '../../plan/scenarios';
import { doseAtGy } from '../dose-grid';
import { nominalVolume } from '../engine';
import { monteCarlo } from './monte-carlo';

const NOMINAL: Scenario = { phase: 0, shiftMm: [0, 0, 0], rspScale: 1 };
const FIELD = fieldPlan([{ ...layerOf(100), spots: squareField(11) }]);
/** The places across the field at which a dose is averaged. */
const ACROSS = indices(49).map((at) => [6 * (at % 7) - 18, 6 * Math.floor(at / 7) - 18]);

function doseOf({ patient = waterTank(), plan = FIELD, scenario = NOMINAL, seed = 1, uncertaintyPercent = 3 } = {}) {
  const { anatomy, settings } = doseSetUp(patient, { ...TANK_SETTINGS, seed, dose: { gridMm: 4, uncertaintyPercent } });
  const doses = monteCarlo.dose({ anatomy, settings }, plan, [scenario], () => undefined);
  const volume = nominalVolume(doses);
  const atDepthGy = (depthMm: number) =>
    sum(ACROSS.map(([x, z]) => doseAtGy(volume, [x, depthMm - 60, z]))) / ACROSS.length;
  return { ...doses, volume, atDepthGy, gyAt: (pointMm: Vector3) => doseAtGy(volume, pointMm) };
}

/** The fluence of 0.9e8 protons on 36 mm², at 1,940 mm from the source, times PSTAR's 0.7289 MeV/mm, 30 fractions and the RBE. */
const ENTRANCE_GY = (0.9e8 / 36) * (2000 / 1940) ** 2 * 0.7289 * 1.602e-7 * 30 * 1.1;

test('the dose is the fluence times the stopping power, right up to the surface', () => {
  const { atDepthGy } = doseOf();
  // Nuclear events and the first millimetres of slowing add 2 to 6 %.
  for (const depthMm of [0.5, 3])
    expect(atDepthGy(depthMm) / ENTRANCE_GY).toSatisfy((own: number) => own > 1 && own < 1.08);
});

test('air inside the body gets the dose to water, without spikes', () => {
  const { atDepthGy, gyAt } = doseOf({ patient: waterTank(120, (_, y) => (y < -20 ? -1000 : 0)) });
  expect(Math.abs(atDepthGy(16) / ENTRANCE_GY - 1)).toBeLessThan(0.05);
  // With so few protons, the recoil of one nuclear event adds up to a third to the dose of 27 cells of air.
  expect(Math.max(...ACROSS.flatMap(([x, z]) => [-52, -44, -36].map((y) => gyAt([x, y, z]))))).toBeLessThan(
    1.5 * ENTRANCE_GY,
  );
});

test('the stated uncertainty is the spread between seeds', () => {
  const [first, second, again] = [1, 2, 1].map((seed) => doseOf({ seed }));
  expect(again.dosesGy).toEqual(first.dosesGy);
  const { originMm, spacingMm } = first.grid;
  const inTarget = [0, 1, 2].map((axis) =>
    indices(first.grid.size[axis])
      .map((at) => originMm[axis] + at * spacingMm[axis])
      .filter((mm) => Math.abs(mm) < 18),
  );
  const nodesMm = inTarget[0].flatMap((x) => inTarget[1].flatMap((y) => inTarget[2].map((z): Vector3 => [x, y, z])));
  const meanGy = sum(nodesMm.map(first.gyAt)) / nodesMm.length;
  const sigmaGy = Math.sqrt(sum(nodesMm.map((at) => (first.gyAt(at) - second.gyAt(at)) ** 2)) / 2 / nodesMm.length);
  expect(first.sampling!.uncertaintyPercent).toBeLessThanOrEqual(3);
  // The nodes along a track share its protons, so both estimates have about 8 % of noise.
  expect(Math.abs((100 * sigmaGy) / meanGy / first.sampling!.uncertaintyPercent - 1)).toBeLessThan(0.25);
});

test('a scenario moves the patient under the beam, and scales the range but not the entrance dose', () => {
  const { gyAt, atDepthGy } = doseOf({ scenario: { phase: 0, shiftMm: [12, 0, 0], rspScale: 1.2 } });
  expect(gyAt([-36, -20, 0])).toBeGreaterThan(10 * gyAt([36, -20, 0]));
  expect(atDepthGy(3) / ENTRANCE_GY).toSatisfy((own: number) => own > 0.98 && own < 1.08);
  // The range of 77.2 mm becomes 64.3 mm.
  expect(atDepthGy(61)).toBeGreaterThan(2.5 * ENTRANCE_GY);
  expect(atDepthGy(74)).toBeLessThan(0.1 * ENTRANCE_GY);
});

test('a plan that misses the target is refused', () => {
  const plan = fieldPlan([{ ...layerOf(100), spots: { xMm: [300], yMm: [0], mu: [1] } }]);
  expect(() => doseOf({ plan })).toThrow('gives the target no dose');
});
