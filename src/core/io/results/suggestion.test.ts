import { expect, test } from 'vitest';
import { layerTo, OPEN_BEAM } from '../../../../testing/doses';
import { storedSettingsSchema } from '../settings/settings-schema';
import { exportCautions } from './cautions';
import type { PlanResult } from './plan-result';
import { isOfUnfinishedFront, suggestionOf, withFrontFinished } from './suggestion';
import { describeSuggestion } from './suggestion-wording';

const ANGLES = [{ gantryDeg: 10 }, { gantryDeg: 20, hazards: ['metal'] }];

/** A plan whose goals for the cord and for the target have these margins. */
function planOf(timeS: number, marginsPercent: number[], { engine = 'pencil-beam', gantryDeg = 10, given = {} } = {}) {
  const goals = marginsPercent.map((marginPercent, at) => ({
    ...[
      { structure: 'Cord', goal: 'Dmean <= 40 Gy', worstCase: false },
      { structure: 'T', goal: 'D95% >= 57 Gy', worstCase: true },
    ][at],
    unit: 'Gy',
    nominal: { value: 41 },
    worst: { value: 55 },
    met: marginPercent >= 0,
    marginPercent,
  }));
  return {
    name: `${timeS} s`,
    kind: 'dose-guided',
    plan: { beams: [{ ...OPEN_BEAM, layers: [layerTo(80, gantryDeg)] }] },
    evaluation: { engine, totalTimeS: timeS, goals },
    provenance: { settings: storedSettingsSchema.parse({ target: 'T', ...given }), angles: ANGLES, warnings: [] },
  } as unknown as PlanResult;
}

const FRONT = [
  planOf(90, [3]),
  planOf(20, [-2]),
  planOf(30, [0.2]),
  planOf(40, [1]),
  planOf(60, [2]),
  planOf(120, [3]),
];
/** Takes the margin that Monte Carlo finds for each plan that it has checked, by the plan's time. */
const checkedWith = (margins: Partial<Record<number, number>>, plans = FRONT) =>
  suggestionOf(plans, ({ evaluation: { totalTimeS } }) => {
    const margin = margins[totalTimeS];
    return margin === undefined ? undefined : planOf(totalTimeS, [margin], { engine: 'monte-carlo' });
  })!;
const wordsOf = (plans: PlanResult[]) => describeSuggestion(suggestionOf(plans)!, plans).join(' ');

test.each([
  [{}, '40 s', false, true],
  [{ 40: 0.6 }, '40 s', true, true],
  [{ 40: -0.1 }, '60 s', false, true],
  [{ 40: 0.3, 60: 0.5 }, '60 s', true, true],
  [{ 40: -1, 60: 0.3, 90: 0.1 }, '60 s', true, true],
  [{ 40: -1, 60: -3, 90: -2 }, '40 s', true, false],
])('after Monte Carlo has found the margins %j, the suggestion is %s', (margins, name, isChecked, meetsGoals) => {
  const suggestion = checkedWith(margins);
  expect([suggestion.plan.name, suggestion.checked !== null, suggestion.meetsGoals]).toEqual([
    name,
    isChecked,
    meetsGoals,
  ]);
});

test('a plan that Monte Carlo has rejected is named, with its fault', () => {
  expect(describeSuggestion(checkedWith({ 40: -1, 60: 1 }), FRONT)).toEqual([
    '“60 s” is the quickest that meets every goal with room to spare under Monte Carlo.',
    'Under Monte Carlo, “40 s” misses the goal Dmean <= 40 Gy of Cord (41.00 Gy), so it was passed over.',
  ]);
});

test('a plan needs no check if the settings ask for the pencil beam alone', () => {
  const plan = planOf(40, [1], { given: { dose: { engine: 'pencil-beam' } } });
  expect(suggestionOf([plan])?.checked).toBe(plan);
});

test('stale plans and those of other methods are never suggested', () => {
  expect(
    suggestionOf([
      { ...FRONT[0], isStale: true },
      { ...FRONT[0], kind: 'impt' },
    ]),
  ).toBeNull();
});

test('if no plan has room to spare, the one with the most is suggested, and its margin is given', () => {
  expect(wordsOf([planOf(30, [0.1]), planOf(50, [0.3]), planOf(20, [-1])])).toMatch(
    /^“50 s” meets every goal, but has a margin of only 0.30 % in the goal Dmean/,
  );
});

test('if no plan meets the goals, the nearest is named with its failing goal and with what would help', () => {
  expect(wordsOf([planOf(30, [-1, -1]), planOf(50, [-3, 1]), planOf(70, [2, -8])])).toMatch(
    /^No plan meets every goal\. The nearest is “50 s”, which misses the goal Dmean <= 40 Gy of Cord \(41.00 Gy\)\./,
  );
  expect(wordsOf([planOf(50, [-3, 1]), planOf(70, [2, -8])])).toMatch(
    /“70 s” meets .* spare Cord, .*allow the hazardous angles/,
  );
  expect(wordsOf([planOf(70, [2, -8])])).toMatch(
    /worst-case goal D95% >= 57 Gy of T \(55.00 Gy\).*smaller set-up or range error/,
  );
});

test('a plan at a hazardous angle offers the choice unless that is made, and says so at export in any case', () => {
  const [avoiding, allowing] = ['avoid', 'allow'].map((hazards) =>
    planOf(40, [1], { gantryDeg: 20, given: { arc: { hazards } } }),
  );
  expect([avoiding, allowing, FRONT[0]].map((plan) => wordsOf([plan]).includes('arc.hazards'))).toEqual([
    true,
    false,
    false,
  ]);
  const cautionsOf = ({ plan, provenance, evaluation }: PlanResult) =>
    exportCautions(plan.beams[0].layers, provenance, evaluation);
  expect([allowing, FRONT[0], FRONT[1]].map(cautionsOf)).toEqual([
    [expect.stringMatching(/^Beams at 20° cross metal/)],
    [],
    ['This plan misses the goal Dmean <= 40 Gy of Cord (41.00 Gy).'],
  ]);
});

test('a plan is marked as of an unfinished front until its search has ended', () => {
  const marked = withFrontFinished(FRONT[0], false);
  expect([isOfUnfinishedFront(marked), withFrontFinished(marked, false), withFrontFinished(marked, true)]).toEqual([
    true,
    marked,
    FRONT[0],
  ]);
});

test.each([
  ['D0.03cc <= 107 %', '60 s'],
  ['Dmax <= 40 Gy', '60 s'],
  ['D1cc <= 63 Gy', '40 s'],
])(
  'a margin of 1 %% is room to spare only for a goal on at least 1 cm³, so with %s the suggestion is %s',
  (goal, name) => {
    const plans = FRONT.map((plan) => ({
      ...plan,
      evaluation: { ...plan.evaluation, goals: [{ ...plan.evaluation.goals[0], goal }] },
    }));
    expect(suggestionOf(plans)?.plan.name).toBe(name);
  },
);
