import { describe, expect, test } from 'vitest';
import {
  doseSetUp,
  fieldPlan,
  greatestDifference,
  layerTo,
  squareField,
  TANK_SETTINGS,
  waterTank,
} from '../../../../testing/doses';
import { beamDataAt, DEFAULT_MACHINE } from '../../machine/machine';
import { indices, sum } from '../../numbers';
import { seededRandom } from '../../numerics/random';
import { type Vector3, voxelAt, voxelCentreMm } from '../../patient/grid';
import type { Plan, Spots } from '../../plan/plan';
import { type Scenario, scenariosOf } from '../../plan/scenarios';
import { emptyDoses } from '../points';
import { pencilBeam } from './pencil-beam';

const scenario = (shiftMm: Vector3, rspScale: number): Scenario => ({ phase: 0, shiftMm, rspScale });
const NOMINAL = scenario([0, 0, 0], 1);
const DEFAULT_SET = scenariosOf({ setupErrorMm: 3, rangeErrorPercent: 3 });
/** 8 and 21 have no common factor, so this takes each scenario once, and the nominal one first. */
const SHUFFLE = indices(21).map((at) => (8 * at) % 21);
const SETS: [string, Scenario[]][] = [
  ['the nominal scenario alone', [NOMINAL]],
  [
    'four scenarios with four ranges',
    [NOMINAL, scenario([4, 0, 0], 1.05), scenario([0, -2, 0], 0.93), scenario([0, 0, 5], 1.02)],
  ],
  ['the default 21 scenarios', DEFAULT_SET],
  ['those 21 out of order', SHUFFLE.map((at) => DEFAULT_SET[at])],
  [
    'diagonal shifts',
    (
      [
        [0, 0, 0],
        [4, -4, 4],
        [-3, 2, 5],
      ] as const
    ).flatMap((mm) => [1, 0.96, 1.04].map((scale) => scenario(mm, scale))),
  ],
];
/** Doses have 24 bits. */
const ROUNDING = 1e-6;
/** What the engine claims for its fluence maps, as a share of the greatest dose. Their cells depend on the other scenarios and spots. */
const MAP_ERROR = 0.01;

const withSlab = doseSetUp(
  waterTank(120, (x, y) => (x > 4 && y > -40 && y < -20 ? 300 : 0)),
  { ...TANK_SETTINGS, dose: { gridMm: 6 } },
);
const parallel = doseSetUp(waterTank(), { ...TANK_SETTINGS, machine: { sourceDistanceMm: 1e6 }, dose: { gridMm: 4 } });
const UNEVEN = squareField(5, (x, y) => 1 + ((7 * x + 3 * y + 600) % 5));
const OBLIQUE = fieldPlan([{ ...layerTo(90, 20), spots: UNEVEN }], { couchDeg: 25 });
const straight = (spots: Spots, isocentreMm: Vector3 = [0, 0, 0]) =>
  fieldPlan([{ ...layerTo(90), spots }], { isocentreMm });
const oneSpot = (xMm: number, yMm: number, mu = 1): Spots => ({ xMm: [xMm], yMm: [yMm], mu: [mu] });

/** The grid, and for each scenario the dose at every node. */
function dosesOf(plan: Plan, scenarios = [NOMINAL], doseCase = withSlab) {
  const { grid, slots, dosesGy, scenarioCount } = pencilBeam.dose(doseCase, plan, scenarios, () => undefined);
  expect(scenarioCount).toBe(scenarios.length);
  return {
    grid,
    byScenario: scenarios.map((_, at) => Array.from(slots, (slot) => (slot < 0 ? 0 : dosesGy[slot + at]))),
  };
}

/** The dose-weighted mean and variance of the nodes' places along x and z, in one plane across a beam at gantry 0. */
function momentsAt(yMm: number, { grid, byScenario }: ReturnType<typeof dosesOf>, at = 0) {
  const nodes = byScenario[at]
    .map((doseGy, node) => ({ doseGy, mm: voxelCentreMm(grid, voxelAt(grid, node)) }))
    .filter(({ mm }) => Math.abs(mm[1] - yMm - 0.01) < grid.spacingMm[1] / 2);
  const meanOf = (of: (mm: Vector3) => number) =>
    sum(nodes.map(({ doseGy, mm }) => doseGy * of(mm))) / sum(nodes.map(({ doseGy }) => doseGy));
  const meanMm = [0, 2].map((axis) => meanOf((mm) => mm[axis]));
  return { meanMm, varianceMm2: [0, 2].map((axis, own) => meanOf((mm) => (mm[axis] - meanMm[own]) ** 2)) };
}
const near = (...valuesMm: number[]) => valuesMm.map((mm) => expect.closeTo(mm, 1));

describe.each(SETS)('among %s', (_, scenarios) => {
  test('each scenario has the dose that it has alone', () => {
    dosesOf(OBLIQUE, scenarios).byScenario.forEach((together, at) => {
      const [alone] = dosesOf(OBLIQUE, [scenarios[at]]).byScenario;
      expect(greatestDifference(together, alone)).toBeLessThan(MAP_ERROR);
    });
  });

  test.each(['rough', 'standard'] as const)(
    'the gradient of a %s influence matrix is the transpose of its dose',
    (accuracy) => {
      const random = seededRandom(3);
      const positionsMm = Float32Array.from(indices(3 * 200), () => 60 * random() - 30);
      const points = { positionsMm, robustCount: 120, scenarioCount: scenarios.length };
      const [{ byScenario: influence }] = pencilBeam.influence(withSlab, OBLIQUE, scenarios, points, accuracy);
      const byDose = emptyDoses(points).map(() => random() - 0.3);
      const byMu = new Float64Array(UNEVEN.mu.length);
      influence.addGradient(byDose, byMu);
      const products = UNEVEN.mu.map((_, spot) => {
        const column = emptyDoses(points);
        influence.addDose(
          Float64Array.from(UNEVEN.mu, (_, other) => Number(other === spot)),
          column,
        );
        return column.reduce((total, doseGy, slot) => total + doseGy * byDose[slot], 0);
      });
      expect(greatestDifference(byMu, products)).toBeLessThan(ROUNDING);
    },
  );
});

test('the order of the scenarios changes no dose', () => {
  const ordered = dosesOf(OBLIQUE, DEFAULT_SET).byScenario;
  dosesOf(
    OBLIQUE,
    SHUFFLE.map((at) => DEFAULT_SET[at]),
  ).byScenario.forEach((doses, at) => expect(greatestDifference(doses, ordered[SHUFFLE[at]])).toBeLessThan(ROUNDING));
});

test('a patient who moves along a diagonal finds the spot moved the other way', () => {
  const doses = dosesOf(straight(oneSpot(0, 0)), [NOMINAL, scenario([4, -4, -7], 1)], parallel);
  expect([0, 1].map((at) => momentsAt(0, doses, at).meanMm)).toEqual([near(0, 0), near(-4, 7)]);
});

test('a scenario on another breathing phase is refused', () => {
  expect(() => dosesOf(OBLIQUE, [NOMINAL, { ...NOMINAL, phase: 1 }])).toThrow(/one breathing phase/);
});

test('spots off any lattice enter at their own places, with the spot size in air', () => {
  const spots = { xMm: [-7.31, 4.07, 12.9], yMm: [3.33, -10.61, 8.2], mu: [1, 2, 5] };
  const plan = straight(spots);
  const { spotSigmaMm } = beamDataAt(DEFAULT_MACHINE, plan.beams[0].layers[0].energyMeV);
  const weighted = (values: number[]) => sum(values.map((value, spot) => value * spots.mu[spot])) / sum(spots.mu);
  const { meanMm, varianceMm2 } = momentsAt(-55, dosesOf(plan, [NOMINAL], parallel));
  expect(meanMm).toEqual(near(weighted(spots.xMm), weighted(spots.yMm)));
  [spots.xMm, spots.yMm].forEach((placesMm, axis) => {
    const ofPlacesMm2 = weighted(placesMm.map((mm) => (mm - weighted(placesMm)) ** 2));
    // The cut at 3.5 sigmas takes 0.6 % of a Gaussian's variance, and a band holds variances that are 4 % apart.
    expect(Math.abs((varianceMm2[axis] - ofPlacesMm2) / spotSigmaMm ** 2 - 1)).toBeLessThan(0.03);
  });
});

test('a layer of scattered spots has the dose of its spots one by one', () => {
  const random = seededRandom(4);
  const [xMm, yMm] = indices(2).map(() => indices(8).map(() => 40 * random() - 20));
  const mu = xMm.map(() => 1 + 4 * random());
  const oneByOne = fieldPlan(mu.map((own, spot) => ({ ...layerTo(90), spots: oneSpot(xMm[spot], yMm[spot], own) })));
  const [together, apart] = [straight({ xMm, yMm, mu }), oneByOne].map((plan) => dosesOf(plan).byScenario[0]);
  expect(greatestDifference(together, apart)).toBeLessThan(MAP_ERROR);
});

describe('two beams with different isocentres', () => {
  const [first, second] = [straight(oneSpot(0, 0), [-21.5, 0, 6]), straight(oneSpot(0, 0, 3), [14.5, 10, -10])];
  const both = { beams: [...first.beams, ...second.beams] };

  test('each pass through their own', () => {
    const { meanMm } = momentsAt(0, dosesOf(both, [NOMINAL], parallel));
    expect(meanMm).toEqual(near((-21.5 + 3 * 14.5) / 4, (6 - 3 * 10) / 4));
  });

  test('add up in every scenario, whatever their couch angles and range shifters', () => {
    const other = fieldPlan([{ ...layerTo(110, 90), spots: UNEVEN }], { isocentreMm: [5, 10, -8], rangeShifterMm: 40 });
    const [a, b, total] = [OBLIQUE, other, { beams: [...OBLIQUE.beams, ...other.beams] }].map((plan) =>
      dosesOf(plan, DEFAULT_SET).byScenario.flat(),
    );
    expect(
      greatestDifference(
        total,
        a.map((doseGy, at) => doseGy + b[at]),
      ),
    ).toBeLessThan(ROUNDING);
  });

  test('each have an influence at their own isocentre alone, in delivery order', () => {
    const points = { positionsMm: Float32Array.of(-21.5, 0, 6, 14.5, 0, -10), robustCount: 0, scenarioCount: 1 };
    const reached = pencilBeam.influence(parallel, both, [NOMINAL], points, 'standard').map((influence) => {
      const dosesGy = emptyDoses(points);
      influence.byScenario.addDose(Float64Array.of(1), dosesGy);
      influence.common?.addDose(Float64Array.of(1), dosesGy);
      // The halo gives the other isocentre a trace.
      return [...dosesGy].map((doseGy) => doseGy > 1e-3 * Math.max(...dosesGy));
    });
    expect(reached).toEqual([
      [true, false],
      [false, true],
    ]);
  });
});
