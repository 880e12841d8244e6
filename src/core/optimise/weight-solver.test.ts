import { expect, test } from 'vitest';
import { weightProblemOf } from '../../../testing/doses';
import { LOPSIDED_SETTINGS, lopsidedPatient } from '../../../testing/patients';
import type { SelectableInfluence } from '../engines/engine';
import { pointsOfSlots } from '../engines/points';
import { indices } from '../numbers';
import { InfluenceMatrix } from './influence-matrix';
import { EFFORTS, WeightSolver } from './weight-solver';

/** One spot, whose MU give the whole target one dose in each scenario. */
function solverOf(gyPerMu: (scenario: number) => number) {
  const objectives = [{ structure: 'CTV', kind: 'uniform', doseGy: 60, robust: true }];
  const problem = weightProblemOf(lopsidedPatient(), {
    ...LOPSIDED_SETTINGS,
    dose: { gridMm: 10, objectives, goals: [], hotSpotGoals: false },
  });
  const influenceOn = (slots: number[]): SelectableInfluence => ({
    addDose: ([mu], dosesGy) => slots.forEach((slot, at) => (dosesGy[at] += mu * gyPerMu(slot % 21))),
    addGradient: (byDose, byMu) => slots.forEach((slot, at) => (byMu[0] += byDose[at] * gyPerMu(slot % 21))),
    select: (selection) => influenceOn([...selection.slots]),
  });
  const points = pointsOfSlots(problem.sample);
  const layer = { spots: { xMm: [0], yMm: [0] }, byScenario: influenceOn(indices(points.length)), common: null };
  return new WeightSolver(problem, new InfluenceMatrix([layer], [1], points));
}

/** One cold scenario stands against twenty hot ones, which any norm would favour. */
const lopsided = (scenario: number) => (scenario === 7 ? 0.8 : 1.1);

test('ends where the coldest and the hottest scenario miss by as much, however many there are of each', () => {
  const solver = solverOf(lopsided);
  expect(solver.solve(EFFORTS.thorough.tolerance, 1000)).toBe(true);
  expect(solver.mu[0]).toBeCloseTo(60 / ((0.8 + 1.1) / 2), 2);
  expect(solver.residual).toBeLessThanOrEqual(EFFORTS.thorough.tolerance);
});

test('says that it has not converged when its iterations run out', () => {
  const solver = solverOf(lopsided);
  expect(solver.solve(EFFORTS.thorough.tolerance, 2)).toBe(false);
  expect(solver.residual).toBeGreaterThan(EFFORTS.thorough.tolerance);
});

test('converges on a lower bound that lies above the optimum', () => {
  const solver = solverOf(lopsided);
  solver.holdAbove(70);
  expect([solver.solve(EFFORTS.standard.tolerance, 1000), solver.mu[0]]).toEqual([true, 70]);
});
