import { expect, test } from 'vitest';
import { indices } from '../../numbers';
import { likelyPick, shortlist } from './shortlist';

const candidate = (timeS: number, targetValue = 0.9 / timeS, organMean = 0) => ({
  layers: [],
  timeS,
  objectiveValue: targetValue,
  targetValue,
  organMeans: [organMean],
});
const timesOf = (picked: { timeS: number }[]) => picked.map(({ timeS }) => timeS).sort((a, b) => a - b);
const DENSE = indices(121).map((at) => candidate(40 + at));

test('eight plans are spread over the front, and none is beaten or without hope', () => {
  const timesS = timesOf(shortlist([...DENSE, candidate(100.5, 0.02), candidate(10, 5)]));
  expect([timesS.length, timesS[0], timesS.at(-1), timesS.every(Number.isInteger)]).toEqual([8, 40, 160, true]);
  for (const at of indices(6))
    expect(timesS[at + 1] / timesS[at]).toSatisfy((ratio: number) => ratio > 1.1 && ratio < 1.35);
});

test('the likely pick is the quickest with hope, and is not picked again', () => {
  const candidates = [candidate(10, 5), ...DENSE];
  expect(likelyPick(candidates)).toBe(DENSE[0]);
  expect(timesOf([DENSE[0], ...shortlist(candidates, DENSE[0])])).toEqual(timesOf(shortlist(candidates)));
});

test('where the front has become flat, only its best plan is picked', () => {
  const flat = DENSE.map(({ timeS }) => candidate(timeS, Math.max(0.9 / timeS, 0.0113 - timeS / 1e6)));
  expect(timesOf(shortlist(flat)).filter((timeS) => timeS > 96)).toEqual([160]);
});

test('if no plan has hope, the best ones are still picked', () => {
  const hard = DENSE.map(({ timeS }) => candidate(timeS, 100 / timeS));
  expect([likelyPick(hard), shortlist(hard).length]).toEqual([undefined, 8]);
});

test('a plan with a higher objective value is added if it spares the organs, but not where they get next to no dose', () => {
  const pickedWith = (organMean: number) =>
    timesOf(shortlist([...DENSE.map(({ timeS }) => candidate(timeS, undefined, organMean)), candidate(90.5, 0.015)]));
  expect([0.1, 0.004].map((organMean) => pickedWith(organMean).includes(90.5))).toEqual([true, false]);
});

test('a narrow front is made up to eight plans', () => {
  expect(new Set(shortlist(DENSE.slice(10, 22))).size).toBe(8);
});
