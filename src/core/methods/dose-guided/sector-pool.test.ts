import { expect, test } from 'vitest';
import { choicesOf, FIXED_TURN } from '../../../../testing/dose-search';
import { indices } from '../../numbers';
import { apart, fitsAmong, inDeliveryOrder, type SectorPool } from './sector-pool';

const poolOf = (...args: Parameters<typeof choicesOf>) => choicesOf(...args).poolOf(0, 'CW');
const anglesOf = ({ all }: SectorPool) => all.flatMap(({ layers }) => layers.map(({ gantryDeg }) => gantryDeg));
const reaching = (maxMm: number) => ({ visibleRange: { minMm: 50, maxMm } });

test('a sector runs from 3 mm past the target to its near edge, in steps of 1.1 spacings', () => {
  expect(poolOf(FIXED_TURN).all[1].layers.map(({ gantryDeg, wetMm }) => [gantryDeg, wetMm])).toEqual(
    indices(9).map((step) => [8 + step, 94 - 5.5 * step]),
  );
});

test('the main sectors lie apart all along the arc, with the others between them, and each has its own number', () => {
  const { main, all } = poolOf(FIXED_TURN);
  expect(main.map(({ fromDeg }) => fromDeg)).toEqual([...indices(22).map((at) => 16 * at), 351]);
  expect(apart(main)).toEqual(main);
  expect(all.filter((_, at) => at % 2 === 0)).toEqual(main);
  expect(all.map(({ layers }) => [...new Set(layers.map(({ sector }) => sector))])).toEqual(
    all.map((_, at) => [at + 1]),
  );
});

test('a sector is as wide as the window allows, and no narrower than it asks', () => {
  const search = { minWindowDeg: 4, maxWindowDeg: 30 };
  const { all } = poolOf({ ...FIXED_TURN, search }, (gantryDeg) => reaching(gantryDeg < 180 ? 52 : 260));
  expect([all[0], all.at(-1)!].map(({ fromDeg, toDeg }) => toDeg - fromDeg)).toEqual([4, 30]);
});

test('no layer lies deeper than the machine reaches', () => {
  const [{ energyMeV }] = poolOf(FIXED_TURN, () => reaching(400)).all[0].layers;
  expect(energyMeV).toSatisfy((own: number) => own > 229.9 && own <= 230);
});

test.each(['extended', 'published'])(
  'hazardous, forbidden and dead angles get no layer with the %s method',
  (method) => {
    const viewAt = (deg: number) =>
      deg >= 100 && deg <= 125 ? { hazards: ['metal' as const] } : deg === 200 ? { visibleRange: null } : {};
    const arc = { forbidden: [{ fromDeg: 300, toDeg: 310 }] };
    const used = new Set(anglesOf(poolOf({ arc, method }, viewAt)));
    expect([99, 100, 112, 125, 126, 200, 299, 305].map((deg) => used.has(deg))).toEqual([
      true,
      false,
      false,
      false,
      true,
      false,
      true,
      false,
    ]);
    expect(anglesOf(poolOf({ arc: { ...arc, hazards: 'allow' }, method }, viewAt))).toContain(112);
  },
);

test('hazardous angles are used if no sector fits without them', () => {
  expect(poolOf({}, (deg) => (deg % 3 === 0 ? { hazards: ['cutOff'] } : {})).all.length).toBeGreaterThan(40);
});

test('an arc with a fine spacing has its layers a degree apart', () => {
  expect(anglesOf(poolOf({ arc: { startDeg: 0, spacingDeg: 0.25 } }))).toEqual(anglesOf(poolOf(FIXED_TURN)));
});

test('two sectors fit together just when they share no angle, not even an end', () => {
  const sectors = indices(6).flatMap((fromDeg) =>
    indices(4).map((width) => ({ fromDeg, toDeg: fromDeg + width, layers: [] })),
  );
  const stepsOf = ({ fromDeg, toDeg }: (typeof sectors)[0]) =>
    indices(toDeg - fromDeg + 1).map((step) => fromDeg + step);
  for (const a of sectors)
    for (const b of sectors) expect(fitsAmong(a, [b])).toBe(!stepsOf(a).some((step) => stepsOf(b).includes(step)));
});

test('a plan passes through the start of a full turn only if the path is free', () => {
  const orderIn = (pool: SectorPool) =>
    inDeliveryOrder([pool.main[1], pool.main[20], pool.main[0]], pool).map(({ fromDeg }) => fromDeg);
  expect([{}, FIXED_TURN].map((given) => orderIn(poolOf(given)))).toEqual([
    [320, 0, 16],
    [0, 16, 320],
  ]);
  expect(poolOf({ arc: { stopDeg: 350, path: 'free' } }).mayWrap).toBe(false);
});

test('a free arc can be reversed within its ends, and a fixed one cannot', () => {
  const arc = { startDeg: 20, stopDeg: 60 };
  const free = choicesOf({ arc: { ...arc, path: 'free' } });
  expect([choicesOf({ arc }).directions, free.directions]).toEqual([['CW'], ['CW', 'CCW']]);
  const reversed = anglesOf(free.poolOf(0, 'CCW'));
  expect([reversed[0], reversed[1], Math.min(...reversed)]).toEqual([60, 59, 20]);
});

test('a thinner range shifter is a choice only if the settings leave it open and enough angles can do with it', () => {
  const shallowUpTo = (lastDeg: number) => (deg: number) =>
    deg <= lastDeg ? { visibleRange: { minMm: 20, maxMm: 60 } } : {};
  expect(choicesOf({}, shallowUpTo(10)).shiftersMm).toEqual([40, 0]);
  expect(choicesOf({}, shallowUpTo(340)).shiftersMm).toEqual([40]);
  expect(choicesOf({ rangeShifterMm: 40 }, shallowUpTo(10)).shiftersMm).toEqual([40]);
});
