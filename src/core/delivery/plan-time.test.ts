import { expect, test } from 'vitest';
import { fieldPlan, layerOf, OPEN_BEAM, squareField } from '../../../testing/doses';
import { DEFAULT_MACHINE } from '../machine/machine';
import type { Direction } from '../plan/arc';
import type { Layer } from '../plan/layers';
import { type Beam, layersOf } from '../plan/plan';
import { irradiationS, planTimeS, timesOf, withIrradiationTimes } from './plan-time';

const [SWITCH_UP_S, SWITCH_DOWN_S] = [5.5, 0.6];
/** From rest to rest, a move that is long enough to cruise takes d / v + v / a + a / j. */
const cruiseS = (distanceDeg: number) => distanceDeg / 5 + 5 / 0.5 + 0.5 / 0.5;

const field = (gantryDeg: number, energiesMeV: number[], couchDeg = 0) =>
  fieldPlan(
    energiesMeV.map((energyMeV) => layerOf(energyMeV, gantryDeg)),
    { couchDeg },
  ).beams[0];
const arc = (direction: Direction, ...layers: Layer[]): Beam<Layer> => ({
  kind: 'arc',
  direction,
  ...OPEN_BEAM,
  layers,
});
const timeS = (...beams: Beam<Layer>[]) => planTimeS({ beams }, DEFAULT_MACHINE);

test('a layer takes 5 ms for each MU, and 2 ms between its spots', () => {
  expect([[], [10], [10, 20, 30]].map((mu) => irradiationS(mu, DEFAULT_MACHINE))).toEqual([0, 0.05, 0.304]);
});

test("each layer is timed by its own spots, and those times add to the plan's", () => {
  const layers = [
    { ...layerOf(120), spots: squareField(2, () => 50) },
    { ...layerOf(110), spots: squareField(3, () => 2) },
  ];
  const timed = withIrradiationTimes(fieldPlan(layers), DEFAULT_MACHINE);
  expect(layersOf(timed)).toEqual([
    { ...layers[0], irradiationS: 1.006 },
    { ...layers[1], irradiationS: 0.106 },
  ]);
  expect(planTimeS(timed, DEFAULT_MACHINE)).toBeCloseTo(1.006 + SWITCH_DOWN_S + 0.106, 6);
});

test('a static beam takes its layers and the switches between them, with none for the same energy', () => {
  expect(timeS(field(30, [120, 110, 110, 100, 130]))).toBeCloseTo(5 + 2 * SWITCH_DOWN_S + SWITCH_UP_S, 6);
});

test.each([
  [0, 100, 100],
  [100, 0, 100],
  [300, 40, 100],
  [40, 300, 100],
  [90, 270, 180],
])(
  'between beams at %d° and %d° the gantry goes the shorter way, %d°, while the energy rises',
  (fromDeg, toDeg, distanceDeg) => {
    expect(timeS(field(fromDeg, [100]), field(toDeg, [120]))).toBeCloseTo(2 + cruiseS(distanceDeg), 6);
  },
);

test('a short move between beams takes as long as the jerk allows, or as the switch if that is longer', () => {
  // Jerk alone limits a short move: 4 (d / 2j)^(1/3).
  expect(timeS(field(0, [120]), field(0.125, [100]))).toBeCloseTo(2 + 2, 6);
  expect(timeS(field(0, [100]), field(0.125, [120]))).toBeCloseTo(2 + SWITCH_UP_S, 6);
});

test("the switch between beams is from one's last layer to the next one's first, and the couch takes no time", () => {
  expect(timeS(field(90, [140, 100]), field(90, [120, 90], 270))).toBeCloseTo(4 + 2 * SWITCH_DOWN_S + SWITCH_UP_S, 6);
});

test('an arc keeps to its direction, even the longer way round', () => {
  const layers = [layerOf(120, 300), layerOf(110, 40)];
  expect(timeS(arc('CW', ...layers))).toBeCloseTo(2 + cruiseS(100), 6);
  expect(timeS(arc('CCW', ...layers))).toBeCloseTo(2 + cruiseS(260), 6);
});

test("the beam after an arc is reached from the arc's end", () => {
  const first = arc('CW', layerOf(120, 300), layerOf(110, 40));
  expect(timeS(first, field(120, [100]))).toBeCloseTo(3 + cruiseS(100) + cruiseS(80), 6);
});

test("the delivery time adds each later beam's overhead, and the couch's turn where that outlasts the gantry's", () => {
  const field = (gantryDeg: number, couchDeg: number) => fieldPlan([layerOf(100, gantryDeg)], { couchDeg }).beams[0];
  const times = (...beams: Beam<Layer>[]) => timesOf({ beams }, DEFAULT_MACHINE);
  expect(times(field(0, 0))).toEqual({ idealTimeS: 1, totalTimeS: 1 });
  // From rest to rest over 100°, the gantry takes d / v + v / a + a / j = 31 s. The couch takes 10 s for 30°, and 40 s for 120°.
  expect(times(field(0, 350), field(100, 20))).toEqual({ idealTimeS: 33, totalTimeS: 61.55 });
  expect(times(field(0, 0), field(100, 120), field(100, 120))).toEqual({ idealTimeS: 34, totalTimeS: 100.1 });
});
