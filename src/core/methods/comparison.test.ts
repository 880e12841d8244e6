import { describe, expect, test } from 'vitest';
import {
  type ComparedPlan,
  coversTarget,
  defaultChoice,
  outcomeOf,
  suggestedByDose,
  withFewDoseGuided,
} from './comparison';

function dose({
  timeS = 100,
  worstD98Gy = 58,
  hi = 0.04,
  ci = 1.5,
  met = true,
  d98Gy = 59,
  d2Gy = 61,
  converged = true,
} = {}) {
  return {
    idealTimeS: timeS / 2,
    totalTimeS: timeS,
    convergence: { converged },
    nominal: { hi, ci, d98Gy, d2Gy },
    worst: { d98Gy: worstD98Gy },
    organMeanGy: { Heart: 2 },
    goals: [{ met }],
  } as never;
}
const named = (name: string, kind: string, figures = {}): ComparedPlan => ({ name, kind, evaluation: dose(figures) });
const keptOf = (plans: ComparedPlan[]) => withFewDoseGuided(plans, 60).map(({ name }) => name);

test('the quickest plan that is as good passes over quicker ones that are worse', () => {
  const plans = [
    named('a', 'flexi-arc', { timeS: 90 }),
    named('b', 'flexi-arc', { timeS: 50, hi: 0.08 }),
    named('c', 'flexi-arc', { timeS: 70 }),
  ];
  expect(outcomeOf([...plans, named('IMPT', 'impt')], 60)).toEqual([
    '“c” has as good a dose as “IMPT”, in 30 % less delivery time (70 s against 100 s).',
  ]);
});

test('the outcome tells a win, a longer time and a worse dose', () => {
  const [even, impt] = [
    named('Even sectors 2°', 'even-sectors', { timeS: 200 }),
    named('IMPT', 'impt', { timeS: 100 }),
  ];
  expect(outcomeOf([named('Long', 'flexi-arc', { timeS: 150 }), even, impt], 60)).toEqual([
    '“Long” has as good a dose as “Even sectors 2°”, in 25 % less delivery time (150 s against 200 s).',
    '“Long” has as good a dose as “IMPT”, but takes 50 % more delivery time (150 s against 100 s).',
  ]);
  expect(outcomeOf([named('Quick', 'flexi-arc', { hi: 0.1, ci: 3 }), named('Theirs', 'imported'), even], 60)).toEqual([
    'No Flexi-Arc plan here has as good a dose as “Even sectors 2°”: the nearest, “Quick”, is worse in HI and CI.',
  ]);
});

test('the suggestion by dose is the quickest dose-guided plan that meets every goal', () => {
  const plans = [
    named('a', 'dose-guided', { timeS: 40, met: false }),
    named('b', 'impt', { timeS: 50 }),
    named('c', 'dose-guided', { timeS: 80 }),
    named('d', 'dose-guided', { timeS: 60 }),
  ];
  expect(suggestedByDose(plans)?.name).toBe('d');
  expect(suggestedByDose(plans.slice(0, 2))).toBeUndefined();
});

test('the quickest dose-guided plan that matches each rival joins a comparison', () => {
  const plans = [
    named('a', 'dose-guided', { timeS: 40, hi: 0.08 }),
    named('b', 'dose-guided', { timeS: 60 }),
    named('c', 'dose-guided', { timeS: 80 }),
    named('d', 'dose-guided', { timeS: 90, hi: 0.02 }),
    named('Long', 'flexi-arc', { timeS: 50 }),
    named('Even sectors 2°', 'even-sectors', { timeS: 200 }),
    named('IMPT', 'impt', { hi: 0.02 }),
  ];
  // "a" stays as the suggested plan, whatever the rivals.
  expect(keptOf(plans)).toEqual(['a', 'b', 'd', 'Long', 'Even sectors 2°', 'IMPT']);
  expect(keptOf(plans.slice(0, 5))).toEqual(['a', 'Long']);
});

test('where no dose-guided plan meets the goals, the one with the best worst case joins a comparison', () => {
  const plans = [55, 57, 56].map((worstD98Gy) => named(`${worstD98Gy} Gy`, 'dose-guided', { worstD98Gy, met: false }));
  expect(keptOf([...plans, named('Theirs', 'imported')])).toEqual(['57 Gy', 'Theirs']);
});

test("each of a user's methods gets its own outcome after Flexi-Arc's, and an imported plan gets none", () => {
  const plans = [
    named('Spiral 1', 'spiral', { timeS: 100 }),
    named('Fan 1', 'fan', { timeS: 10, worstD98Gy: 50 }),
    named('Spiral 2', 'spiral', { timeS: 120 }),
    named('Theirs', 'imported', { timeS: 5 }),
    named('Long', 'flexi-arc', { timeS: 80 }),
    named('IMPT', 'impt'),
  ];
  expect(outcomeOf(plans, 60)).toEqual([
    '“Long” has as good a dose as “IMPT”, in 20 % less delivery time (80 s against 100 s).',
    '“Spiral 1” has as good a dose as “IMPT”, in the same delivery time (100 s against 100 s).',
    'No fan plan here has as good a dose as “IMPT”: the nearest, “Fan 1”, is worse in worst-case D98.',
  ]);
});

describe('a stale plan', () => {
  const stale = (plan: ComparedPlan) => ({ ...plan, isStale: true });
  const [quick, slow] = [named('a', 'dose-guided', { timeS: 40 }), named('b', 'dose-guided', { timeS: 60 })];
  const impt = named('IMPT', 'impt');

  test('is not suggested', () => {
    expect(suggestedByDose([stale(quick), slow])).toBe(slow);
    expect(defaultChoice([stale(quick), slow])).toBe(slow);
    expect(suggestedByDose([stale(quick)])).toBeUndefined();
  });

  test("wins against no rival, whether it is ours or a user's", () => {
    expect(outcomeOf([stale(quick), slow, impt], 60)).toEqual([expect.stringMatching(/^“b” has as good a dose/)]);
    expect(outcomeOf([stale(quick), stale(named('Spiral 1', 'spiral')), impt], 60)).toEqual([]);
  });

  test('is no rival', () => {
    expect(outcomeOf([quick, stale(impt), stale(named('Even sectors 2°', 'even-sectors'))], 60)).toEqual([]);
  });

  test('does not stand for the front by dose in a comparison', () => {
    expect(keptOf([stale(quick), slow, stale(impt)])).toEqual(['b', 'IMPT']);
  });
});

test('a target is covered from D98 95 % to D2 107 %', () => {
  expect(
    [{ d98Gy: 57, d2Gy: 64.2 }, { d98Gy: 56.9 }, { d2Gy: 64.3 }].map((figures) => coversTarget(dose(figures), 60)),
  ).toEqual([true, false, false]);
});

test('a verdict that rests on unconverged weights says so', () => {
  const outcome = (converged: boolean) =>
    outcomeOf([named('a', 'flexi-arc'), named('IMPT', 'impt', { converged })], 60)[0];
  expect(outcome(false)).toBe(`${outcome(true)} This is uncertain, since the weights of “IMPT” are not converged.`);
});
