import { beforeAll, describe, expect, test } from 'vitest';
import { fieldPlan, ramp, RAMP_SHIFTER_MM, TANK_SETTINGS, waterTank, weightProblemOf } from '../../../testing/doses';
import { LOPSIDED_SETTINGS, lopsidedPatient } from '../../../testing/patients';
import type { EvaluatedPlan } from '../evaluate/evaluate';
import { indices, sum } from '../numbers';
import type { Layer } from '../plan/layers';
import { arcPlanOf, layersOf } from '../plan/plan';
import { optimisePlan } from './optimise-plan';

test('a box in water gets a dose that is flat within 2 %', () => {
  const objectives = [{ structure: 'Box', kind: 'uniform', doseGy: 60 }];
  const problem = weightProblemOf(waterTank(), { ...TANK_SETTINGS, dose: { robust: false, objectives, goals: [] } });
  const field = fieldPlan(ramp(indices(13).fill(0), 86, 38), { rangeShifterMm: RAMP_SHIFTER_MM });
  const { minGy, maxGy } = optimisePlan(problem, field).detail.dvhs[0].nominal;
  expect([minGy, maxGy].map((doseGy) => Math.abs(doseGy / 60 - 1) < 0.02)).toEqual([true, true]);
});

describe('an arc of two sectors', () => {
  const layers = [
    ...ramp(
      indices(12).map((at) => 10 + at),
      62,
      12,
    ),
    ...ramp(
      indices(12).map((at) => 80 + at),
      74,
      26,
      2,
    ),
  ];
  const idle = ramp([200, 201], 20, 19, 3);
  const optimised = (change: object, given: Layer[] = [...layers, ...idle]) => {
    const problem = weightProblemOf(lopsidedPatient(), { ...LOPSIDED_SETTINGS, ...change });
    const list = { direction: 'CW' as const, couchDeg: 0, rangeShifterMm: RAMP_SHIFTER_MM, layers: given };
    return optimisePlan(problem, arcPlanOf(list, problem.anatomy.targetCentreMm));
  };
  let robust: EvaluatedPlan;
  beforeAll(() => void (robust = optimised({ machine: { minSpotMu: 0.1 } })));

  test('meets the default goals, with D50 at the prescription and no spot below the least MU', () => {
    expect(robust.evaluation.goals.map(({ met }) => met)).toEqual([true, true, true, true, true]);
    expect(robust.evaluation.convergence).toMatchObject({ converged: true });
    expect(robust.evaluation.nominal.d50Gy).toBeCloseTo(60, 1);
    expect(Math.min(...layersOf(robust.plan).flatMap(({ spots }) => spots.mu))).toSatisfy(
      (mu: number) => mu >= 0.1 && mu < 0.11,
    );
  });

  test('leaves out the layers that miss the target, says so, and times the rest by their spots', () => {
    expect(layersOf(robust.plan).every(({ gantryDeg }) => gantryDeg < 200)).toBe(true);
    expect(robust.evaluation.warnings).toEqual([expect.stringMatching(/leaves out \d+ layers/)]);
    for (const { spots, irradiationS } of layersOf(robust.plan))
      expect(irradiationS).toBeCloseTo(0.002 * (spots.mu.length - 1) + 0.005 * sum(spots.mu), 5);
  });

  test('has a better worst case than its nominal plan, which can be scaled to its D98', () => {
    const { nominal, worst } = optimised({ dose: { robust: false, normalisation: 'D98' } }).evaluation;
    expect(nominal.d98Gy).toBeCloseTo(60, 1);
    expect(worst.d98Gy / nominal.d50Gy).toBeLessThan(robust.evaluation.worst.d98Gy / 60 - 0.015);
  });

  test('warns of a range shifter that the patient would hit', () => {
    expect(
      optimised({ machine: { rangeShifterDistanceMm: 30 }, dose: { robust: false, gridMm: 6 } }).evaluation.warnings,
    ).toContainEqual(expect.stringMatching(/collide/));
  });

  test('is refused if no layer comes near the target', () => {
    expect(() => optimised({}, idle)).toThrow(/No layer has its peak in or near the target/);
  });
});

test('the goals for hot spots hold down a dose that another objective asks for, unless they are switched off', () => {
  const objectives = [
    { structure: 'Box', kind: 'uniform', doseGy: 60, weight: 10 },
    { structure: 'Core', kind: 'min', doseGy: 75, weight: 10 },
  ];
  const structures = [{ name: 'Core', union: ['Box'], marginMm: -12 }];
  const field = fieldPlan(ramp(indices(13).fill(0), 86, 38), { rangeShifterMm: RAMP_SHIFTER_MM });
  const [limited, free] = [true, false].map((hotSpotGoals) => {
    const dose = { robust: false, gridMm: 4, effort: 'quick', objectives, structures, goals: [], hotSpotGoals };
    return optimisePlan(weightProblemOf(waterTank(), { ...TANK_SETTINGS, dose }), field).evaluation;
  });
  expect(limited.goals.map(({ goal, met }) => [goal, met])).toEqual([
    ['D0.03cc <= 110 %', true],
    ['D0.03cc <= 107 %', true],
  ]);
  expect(limited.statistics?.bodyMaxGy).toBeLessThanOrEqual(66);
  expect(free.goals).toEqual([]);
  expect(free.statistics?.bodyMaxGy).toBeGreaterThan(70);
});
