import { expect, test } from 'vitest';
import { fieldPlan, ramp, RAMP_SHIFTER_MM, TANK_SETTINGS, waterTank, weightProblemOf } from '../../../testing/doses';
import { doseGridOf, nodeCount } from '../engines/dose-grid';
import { emptyDoses, slotOf } from '../engines/points';
import { analyseDoses } from '../evaluate/evaluate';
import { finalDose, QUIET_JOB } from '../evaluate/final-dose';
import { indices, sum } from '../numbers';
import { randomNormal, seededRandom } from '../numerics/random';
import { voxelAt, voxelCentreMm } from '../patient/grid';
import { offsetsOf } from './correction';
import { optimisePlan } from './optimise-plan';

test('a correction keeps a slope and an edge of the dose, loses its noise, and acts on every scenario', () => {
  const problem = weightProblemOf(waterTank(), TANK_SETTINGS);
  const [{ sample, target }, grid, random] = [problem, doseGridOf(problem), seededRandom(1)];
  const xOf = (node: number) => voxelCentreMm(grid, voxelAt(grid, node))[0];
  const edgeGy = (node: number) => (xOf(node) > 0 ? 60 : 20);
  const slots = Int32Array.from(indices(nodeCount(grid)));
  const dosesGy = Float32Array.from(slots, (node) => (edgeGy(node) + 0.1 * xOf(node) + randomNormal(random)) / 2);
  const ownGy = emptyDoses(sample);
  sample.nodes.forEach((node, point) => ownGy.fill(edgeGy(node), slotOf(sample, point), slotOf(sample, point + 1)));

  const offsetsGy = offsetsOf(problem, ownGy, { grid, scenarioCount: 1, slots, dosesGy }, 2);
  const missesGy = [...target.points].map(
    (point) => offsetsGy[slotOf(sample, point) + 20] - 0.1 * xOf(sample.nodes[point]),
  );
  // The kernel leaves 0.14 of the noise of 1 Gy, and a little more at the rim of the sample.
  expect(Math.sqrt(sum(missesGy.map((own) => own * own)) / missesGy.length)).toBeLessThan(0.2);
});

test("a corrected plan has its figures under other random numbers too, and is more even there than the pencil beam's", () => {
  // The beam runs along the face of a slab of lung, where the pencil beam is at its weakest.
  const patient = waterTank(120, (x, y) => (x > 0 && y < -20 ? -800 : 0));
  const objectives = [{ structure: 'Box', kind: 'uniform', doseGy: 60 }];
  const dose = {
    robust: false,
    gridMm: 7,
    spotSpacingMm: 10,
    effort: 'quick',
    objectives,
    goals: [],
    uncertaintyPercent: 1.1,
  };
  const problemOf = (engine: string, seed = 1) =>
    weightProblemOf(patient, { ...TANK_SETTINGS, seed, dose: { ...dose, engine } });
  const field = fieldPlan(ramp(indices(10).fill(0), 84, 9), { rangeShifterMm: RAMP_SHIFTER_MM });
  const noise: number[] = [];
  const corrected = optimisePlan(problemOf('auto'), field, { ...QUIET_JOB, onEstimate: (_, own) => noise.push(own) });
  const [checked, uncorrected] = [corrected, optimisePlan(problemOf('pencil-beam'), field)].map(({ plan }) => {
    const problem = problemOf('auto', 2);
    return analyseDoses(problem, finalDose(problem, plan).doses).nominal;
  });

  // So few cells leave each figure with about 0.5 % of noise in each of the two simulations.
  for (const key of ['d98Gy', 'd50Gy', 'd2Gy'] as const)
    expect(Math.abs(checked[key] - corrected.evaluation.nominal[key])).toBeLessThan(0.015 * 60);
  expect(checked.hi).toBeLessThan(0.9 * uncorrected.hi);
  expect(noise.length).toBeGreaterThan(1);
  expect(noise).toEqual(noise.toSorted((a, b) => b - a));
});

test('with every scenario simulated, the worst case is near that of the corrected pencil beam', () => {
  const dose = {
    gridMm: 10,
    spotSpacingMm: 12,
    effort: 'quick',
    goals: [],
    hotSpotGoals: false,
    uncertaintyPercent: 3,
  };
  const problemOf = (engine: string) => weightProblemOf(waterTank(), { ...TANK_SETTINGS, dose: { ...dose, engine } });
  const field = fieldPlan(ramp(indices(7).fill(0), 86, 38), { rangeShifterMm: RAMP_SHIFTER_MM });
  const { plan, evaluation } = optimisePlan(problemOf('monte-carlo'), field);
  expect(evaluation).toMatchObject({ engine: 'monte-carlo', scenarioEngine: 'monte-carlo', scenarioCount: 21 });
  const { worst } = analyseDoses(problemOf('auto'), finalDose(problemOf('auto'), plan).doses);
  // The worst of 21 noisy scenarios lies a little below that of scenarios that share their noise.
  expect(Math.abs(evaluation.worst.d98Gy - worst.d98Gy)).toBeLessThan(0.04 * 60);
  expect(evaluation.worst.d98Gy).toBeLessThan(evaluation.nominal.d98Gy);
});
