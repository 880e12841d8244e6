import { describe, expect, test } from 'vitest';
import { doseSetUp, TANK_SETTINGS, waterTank } from '../../../testing/doses';
import { makePatient, prism, rectangle } from '../../../testing/patients';
import { doseAtGy, doseGridOver, nodeCount } from '../engines/dose-grid';
import { indices } from '../numbers';
import { type Grid, voxelAt, voxelCentreMm } from '../patient/grid';
import { analyseDoses } from './evaluate';
import { checkGoals } from './goals';
import { ntcp } from './ntcp';

const SCENARIO_COUNT = 21;

/** The scenarios have 100, 95 and 102 % of the dose in turn. */
function evaluateField(made: ReturnType<typeof doseSetUp>, doseAt: (x: number, y: number, z: number) => number) {
  const grid = doseGridOver(made.anatomy.body, made.anatomy.grid, made.anatomy.targetCentreMm, 3);
  const nodes = indices(nodeCount(grid));
  const dosesGy = Float32Array.from(
    nodes.flatMap((node) =>
      indices(SCENARIO_COUNT).map(
        (scenario) => [1, 0.95, 1.02][scenario % 3] * doseAt(...voxelCentreMm(grid, voxelAt(grid, node))),
      ),
    ),
  );
  const slots = Int32Array.from(nodes, (node) => SCENARIO_COUNT * node);
  return analyseDoses(made, { grid, scenarioCount: SCENARIO_COUNT, slots, dosesGy });
}

describe('a dose that rises evenly from 50 to 70 Gy across the target, and from 40 to 80 across the body', () => {
  const grid: Grid = { size: [800, 7, 5], originMm: [-19.975, 1.25, 2], spacingMm: [0.05, 2.5, 4] };
  const patient = makePatient(grid, () => 0, [prism('Box', rectangle(-10, 0, 10, 10), [1, 2])]);
  const texts = [
    'D98% >= 50.3 Gy',
    'D0.4cc <= 108 %',
    'V65Gy <= 26 %',
    'V100% >= 0.7 cc',
    'Dmean <= 6100 cGy',
    'Dmax<70Gy',
    'dmin ≥ 49,5 Gy (RBE)',
  ];
  const made = doseSetUp(patient, {
    ...TANK_SETTINGS,
    dose: { goals: texts.map((goal, at) => ({ goal, worstCase: at === 0 })) },
  });
  const { nominal, worst, dvhs, volume } = evaluateField(made, (x) => 60 + x);
  test("each goal's margin is that of its dose, even if the goal limits a volume", () => {
    // The volume is 1.6 cc, so the dose to a fraction v of it is 70 - 20 v Gy.
    const reachedAndLimitsGy = [
      [0.95 * 50.4, 50.3],
      [65, 64.8],
      [70 - 20 * 0.26, 65],
      [70 - 20 * (0.7 / 1.6), 60],
      [60, 61],
      [70, 70],
      [50, 49.5],
    ];
    const expected = reachedAndLimitsGy.map(
      ([reachedGy, limitGy], at) => (/[>≥]/.test(texts[at]) ? 100 : -100) * (reachedGy / limitGy - 1),
    );
    checkGoals(dvhs, made.settings).forEach(({ marginPercent }, at) =>
      expect(Math.abs(marginPercent! - expected[at])).toBeLessThan(0.1),
    );
  });

  // A bin is 0.04 Gy wide, and a voxel 0.05.
  const near = (value: number) => expect.toSatisfy((own: number) => Math.abs(own - value) < 0.001 * value + 1e-4);

  test('has the figures of a straight line', () => {
    expect(nominal).toMatchObject({
      d98Gy: near(50.4),
      d95Gy: near(51),
      d50Gy: near(60),
      d2Gy: near(69.6),
      hi: near(0.32),
      ci: near((23 * 17.5 * 20) / 1600),
      integralDoseGyL: 0.84,
    });
    expect(worst).toMatchObject({
      d98Gy: near(0.95 * 50.4),
      d2Gy: near(1.02 * 69.6),
      ci: near(((80 - 57 / 1.02) * 17.5 * 20) / 1600),
    });
    expect(doseAtGy(volume, [4.4, 3.3, 7.1])).toBeCloseTo(64.4, 4);
  });

  test('passes and fails its goals, each at its own edge of the band', () => {
    const rows = checkGoals(dvhs, made.settings).map((goal) => [
      goal.nominal.value,
      goal.nominal.passed,
      goal.worst.value,
      goal.worst.passed,
      goal.met,
    ]);
    expect(rows).toEqual([
      [near(50.4), true, near(47.88), false, false],
      [near(108.33), false, near(110.5), false, false],
      [near(25), true, near(5 * (70 - 65 / 1.02)), false, true],
      [near(0.8), true, near(0.08 * (70 - 60 / 0.95)), false, true],
      [near(60), true, near(61.2), false, true],
      [near(69.975), true, near(71.375), false, true],
      [near(50.025), true, near(47.524), false, true],
    ]);
  });
});

test('NTCP follows the normal distribution of the generalised mean', () => {
  const made = doseSetUp(waterTank(), TANK_SETTINGS);
  const curveOf = (doseAt: (x: number) => number) => evaluateField(made, doseAt).dvhs[0].nominal;
  const endpoint = { name: '', structure: '', source: '', td50Gy: 40, m: 0.25, n: 0.5, alphaBetaGy: null };
  const even = curveOf(() => 50);
  expect(ntcp(even, endpoint, 30)).toBeCloseTo(0.8413, 3);
  // 50 Gy in fractions of 5 is 80 Gy in fractions of 2.
  expect(ntcp(even, { ...endpoint, td50Gy: 160, alphaBetaGy: 3 }, 10)).toBeCloseTo(0.02275, 4);
  // 18 planes from 3 to 37 Gy have a root mean square of 22.53.
  expect(
    ntcp(
      curveOf((x) => Math.max(0, 20 + x)),
      { ...endpoint, td50Gy: Math.sqrt(400 + 323 / 3) },
      30,
    ),
  ).toBeCloseTo(0.5, 2);
});
