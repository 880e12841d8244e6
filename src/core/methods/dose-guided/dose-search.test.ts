import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { choicesOf, FIXED_TURN, formulaWorkers, startsOf } from '../../../../testing/dose-search';
import { indices, sum } from '../../numbers';
import { seededRandom } from '../../numerics/random';
import type { Candidate } from './candidate';
import { choosePool, searchByDose } from './dose-search';
import type { CandidateWorkers } from './islands';
import { searchNearby } from './nearby';

/** Its sectors start at every 8°. Neighbours overlap, and the main ones start at every 16°. */
const POOL = choicesOf(FIXED_TURN).poolOf(0, 'CW');

async function search(workers: CandidateWorkers, onProgress: (share: number) => void = () => undefined, pool = POOL) {
  const found: Candidate[] = [];
  for await (const candidate of searchByDose(pool, workers, onProgress)) found.push(candidate);
  return found;
}

const withCount = (found: Candidate[], count: number) =>
  found.map(({ layers }) => startsOf(layers)).find(({ length }) => length === count);
const WORTHS: Partial<Record<number, number>> = { 160: 20, 32: 19, 256: 18, 96: 17, 320: 16 };
const byWorth = (startsDeg: number[]) => ({ objectiveValue: 1 / sum(startsDeg.map((deg) => WORTHS[deg] ?? 1)) });
const prunedOf = (workers: ReturnType<typeof formulaWorkers>) =>
  workers.prune.mock.calls.map(([candidate]) => candidate);

test('where the worths of sectors add up, the best ones are found for each count', async () => {
  const workers = formulaWorkers(byWorth);
  await search(workers);
  expect([1, 2, 3, 4, 5].map((count) => withCount(prunedOf(workers), count))).toEqual([
    [160],
    [32, 160],
    [32, 160, 256],
    [32, 96, 160, 256],
    [32, 96, 160, 256, 320],
  ]);
});

test('a sector is moved to a place between the main ones', async () => {
  const workers = formulaWorkers((startsDeg) => byWorth(startsDeg.map((deg) => (deg === 40 ? 160 : deg))));
  await search(workers);
  expect(withCount(prunedOf(workers), 2)).toEqual([40, 160]);
});

test('an island of its own finds the plans that spare the organs, although they have a higher objective value', async () => {
  const rate = (startsDeg: number[]) => ({ ...byWorth(startsDeg), organMeans: [startsDeg.includes(160) ? 0.2 : 0] });
  const workers = formulaWorkers(rate);
  await search(workers);
  const pairs = prunedOf(workers).map(({ layers }) => startsOf(layers));
  expect(pairs).toEqual(
    expect.arrayContaining([
      [32, 160],
      [32, 256],
    ]),
  );
});

test('every plan that is tried has its layers in order, and a priced one has one new sector', async () => {
  const workers = formulaWorkers(byWorth);
  await search(workers);
  const tried = workers.improve.mock.calls.map(([layers]) => layers.map(({ gantryDeg }) => gantryDeg));
  expect(Math.max(...tried.map(({ length }) => length))).toBeGreaterThanOrEqual(100);
  for (const anglesDeg of tried) expect(anglesDeg).toEqual([...new Set(anglesDeg)].sort((a, b) => a - b));
  expect(new Set(workers.price.mock.calls.map(([layers]) => startsOf(layers.filter(({ mu }) => !mu)).length))).toEqual(
    new Set([1]),
  );
});

test('the quickest plan that is likely to meet the goals comes first, before the long ones are tried', async () => {
  const workers = formulaWorkers((startsDeg) => ({
    ...byWorth(startsDeg),
    targetValue: startsDeg.length < 2 ? 0.1 : 0.01,
  }));
  const { value } = await searchByDose(POOL, workers, () => undefined).next();
  expect(startsOf(value.layers)).toEqual([32, 160]);
  expect(Math.max(...workers.improve.mock.calls.map(([layers]) => startsOf(layers).length))).toBeLessThanOrEqual(3);
});

test('the same pool gives the same plans, in whatever order the workers answer', async () => {
  // Equal worths leave every choice to the order of the trials.
  const equal = ({ length }: number[]) => ({ objectiveValue: 1 / length });
  const [first, ...others] = await Promise.all(
    indices(3)
      .map(seededRandom)
      .map((random) => search(formulaWorkers(equal, () => delay(4 * random())))),
  );
  expect(first.length).toBeGreaterThanOrEqual(8);
  expect(others).toEqual([first, first]);
});

test('progress rises to 1', async () => {
  const shares: number[] = [];
  await search(formulaWorkers(byWorth), (share) => shares.push(share));
  expect([shares, shares.at(-1)]).toEqual([shares.toSorted((a, b) => a - b), 1]);
});

test('an empty pool, or one without a spot, gives no plan', async () => {
  const workers = formulaWorkers(byWorth);
  expect(await search(workers, undefined, { ...POOL, main: [], all: [] })).toEqual([]);
  workers.price.mockResolvedValue(null);
  expect(await search(workers)).toEqual([]);
});

test("a worker's failure ends the search with its error", async () => {
  const workers = formulaWorkers(byWorth);
  workers.prune.mockRejectedValue(new Error('Out of memory'));
  await expect(search(workers)).rejects.toThrow('Out of memory');
});

test.each([
  [{ '0 CCW': 0.5, '0 CW': 0.7 }, '0 CCW'],
  [{ '40 CCW': 0.97 }, '40 CW'],
])(
  'with the objective values %j, and 1 for the others, the setup is %s',
  async (values: Partial<Record<string, number>>, chosen) => {
    const nameOf = ({ rangeShifterMm, direction }: (typeof POOL)['setup']) => `${rangeShifterMm} ${direction}`;
    const choices = choicesOf({}, (deg) => (deg < 10 ? { visibleRange: { minMm: 20, maxMm: 60 } } : {}));
    const pool = await choosePool(choices, (setup) =>
      formulaWorkers(() => ({ objectiveValue: values[nameOf(setup)] ?? 1 })),
    );
    expect(nameOf(pool.setup)).toBe(chosen);
  },
);

const layers = [POOL.main[2], POOL.main[10]].flatMap((sector) => sector.layers);
const NEAR = { list: { ...POOL.setup, layers }, timeS: 20, knownTimesS: [20] };
const nearby = async (request: object, rate: Parameters<typeof formulaWorkers>[0]) =>
  (await searchNearby({ ...NEAR, ...request }, POOL, formulaWorkers(rate), () => undefined)).map((own) =>
    startsOf(own.layers),
  );

test('more plans near one go on from its sectors, and keep clear of the known times', async () => {
  expect(await nearby({}, byWorth)).toEqual([[32, 160, 256]]);
  expect(await nearby({ knownTimesS: [20, 30] }, byWorth)).toEqual([]);
});

test('for more sparing of one organ, the sector that gives it dose is exchanged', async () => {
  const rate = (startsDeg: number[]) => ({
    ...byWorth(startsDeg),
    organMeans: [0.1, startsDeg.includes(160) ? 0.4 / startsDeg.length : 0.01],
  });
  expect((await nearby({ organ: 1 }, rate))[0]).toEqual([32, 256]);
  expect(await nearby({ organ: 0 }, rate)).toEqual([]);
});
