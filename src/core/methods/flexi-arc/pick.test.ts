import { expect, test } from 'vitest';
import { logCoverageObjective, timeObjective } from './objectives';
import { classifyFront } from './pick';

const verdicts = (...plans: number[][]) =>
  classifyFront(plans.map(([timeS, coverageMin, coverageLow]) => ({ timeS, coverageMin, coverageLow }))).map(
    ({ realistic, suggested }) => `${realistic ? 'R' : '-'}${suggested ? 'S' : ''}`,
  );

test("the objectives are the paper's", () => {
  expect(logCoverageObjective({ coverageMin: 2, coverageLow: 5 })).toBeCloseTo(
    Math.log(100 * (1e3 * Math.exp(-5) + 1e4 * Math.exp(-2))),
    8,
  );
  const limits = { minSpanDeg: 40, maxSpanDeg: 200 };
  expect([30, 100, 205].map((spanDeg) => timeObjective(80, spanDeg, limits))).toEqual([900, 800, 825]);
});

test('a realistic plan covers every voxel within twice the time of the quickest, and the knee is suggested', () => {
  expect(verdicts([50, 0, 3], [100, 1, 2], [120, 3, 4], [170, 3, 6], [200, 4, 6], [201, 9, 9])).toEqual([
    '-',
    'R',
    'RS',
    'R',
    'R',
    '-',
  ]);
});

test('where the front has no knee, the best covered realistic plan is suggested', () => {
  expect(verdicts([100, 1, 1], [150, 2, 2], [200, 3, 3])).toEqual(['R', 'R', 'RS']);
  expect(verdicts([100, 1, 1], [190, 2, 2], [200, 3, 3])).toEqual(['R', 'R', 'RS']);
});

test('where no plan covers every voxel, a 10th percentile of 2 is asked for', () => {
  expect(verdicts([50, 0, 1], [90, 0, 2], [200, 0, 4])).toEqual(['-', 'RS', '-']);
  expect(verdicts([50, 0, 0], [90, 0, 1])).toEqual(['-', '-S']);
});

test('a preferred plan is suggested if one covers the target, and the other marks stay as they are', () => {
  const front = [
    [50, 0, 1],
    [100, 1, 2],
    [120, 3, 4],
    [170, 3, 6],
    [260, 5, 7],
  ].map(([timeS, coverageMin, coverageLow]) => ({ timeS, coverageMin, coverageLow }));
  const withPreferred = (timesS: number[]) => classifyFront(front, ({ timeS }) => timesS.includes(timeS));
  const suggestedS = (timesS: number[]) => front[withPreferred(timesS).findIndex(({ suggested }) => suggested)].timeS;
  expect([[100, 260], [50, 260], [50]].map(suggestedS)).toEqual([100, 260, 120]);
  expect(withPreferred([260]).map(({ realistic }) => realistic)).toEqual([false, true, true, true, false]);
});
