import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  doseSetUp,
  fieldPlan,
  greatestDifference,
  layerOf,
  layerTo,
  OPEN_BEAM,
  squareField,
  TANK_SETTINGS,
  waterTank,
} from '../../../../testing/doses';
import { hasRealCases, realPath } from '../../../../testing/real-cases';
import { finalDose } from '../../evaluate/final-dose';
import { braggCurve, mevPerMmAt } from '../../machine/bragg-curve';
import { beamDataAt, DEFAULT_MACHINE } from '../../machine/machine';
import { energyForRangeMeV } from '../../machine/range-energy';
import { groupBy, indices, interpolate, maxBy, sum } from '../../numbers';
import type { Layer } from '../../plan/layers';
import type { BeamSetup, Spots } from '../../plan/plan';
import { scenariosOf } from '../../plan/scenarios';
import { nominalVolume } from '../engine';
import { emptyDoses } from '../points';
import { PencilBeamInfluence } from './layer-influence';
import { FINAL_CORE } from './pencil-beam';

type SetUp = ReturnType<typeof doseSetUp>;
/** A layer, with whatever sets its beam apart from `OPEN_BEAM`. */
type AimedLayer = Layer & Partial<BeamSetup>;

const PARALLEL = { ...TANK_SETTINGS, machine: { sourceDistanceMm: 1e6 } };
const ONE_SPOT = squareField(1);

function dosesAt(pointsMm: number[][], layer: AimedLayer, spots: Spots, made: SetUp, scenario = 0) {
  const scenarios = scenariosOf(made.settings);
  const scenarioCount = scenarios.length;
  const points = { positionsMm: Float32Array.from(pointsMm.flat()), robustCount: pointsMm.length, scenarioCount };
  const setup = { ...OPEN_BEAM, ...layer };
  const influence = new PencilBeamInfluence(made, { ...layer, spots }, setup, scenarios, points, {
    ...FINAL_CORE,
    part: 'whole',
  });
  const dosesGy = emptyDoses(points);
  influence.addDose(Float64Array.from(spots.mu), dosesGy);
  return pointsMm.map((_, point) => dosesGy[scenarioCount * point + scenario]);
}

/** Where the dose along a line falls to 80 % of its peak. */
function edgeMm(pointAt: (alongMm: number) => number[], layer: AimedLayer, spots: Spots, made: SetUp) {
  const alongMm = indices(1200).map((at) => at / 10 - 60);
  const doses = dosesAt(alongMm.map(pointAt), layer, spots, made);
  const peak = doses.indexOf(Math.max(...doses));
  return interpolate(
    doses.slice(peak).map((dose) => -dose),
    alongMm.slice(peak),
    -0.8 * doses[peak],
  );
}

/** Of one spot, from its profile across the beam. */
function sigmaMm(depthMm: number, layer: AimedLayer, made: SetUp) {
  const acrossMm = indices(201).map((at) => at / 2 - 50);
  const doses = dosesAt(
    acrossMm.map((x) => [x, depthMm - 60, 0]),
    layer,
    ONE_SPOT,
    made,
  );
  return sum(doses) / 2 / Math.max(...doses) / Math.sqrt(2 * Math.PI);
}

test.each([0, 40])('a field in water ends at its range, less a range shifter of %d mm', (rangeShifterMm) => {
  const layer = { ...layerOf(100), rangeShifterMm };
  const endMm = 60 + edgeMm((y) => [0, y, 0], layer, squareField(13), doseSetUp(waterTank(), TANK_SETTINGS));
  expect(Math.abs(endMm - (77.18 - rangeShifterMm))).toBeLessThan(0.5);
});

test.each([80, 150, 200])(
  "the dose of %d MeV adds up to the beam's energy, less what nuclear reactions carry off",
  (energyMeV) => {
    const given = { ...TANK_SETTINGS, prescription: { fractions: 7 } };
    const layer = { ...layerOf(energyMeV), spots: squareField(1, () => 2.5) };
    const { dosesGy } = nominalVolume(
      finalDose(doseSetUp(waterTank(280), { ...given, dose: { gridMm: 2 } }), fieldPlan([layer])).doses,
    );
    const joules = (dosesGy.reduce((total, own) => total + own, 0) * 8e-6) / 1.1;
    const beamJoules = 7 * 2.5 * beamDataAt(DEFAULT_MACHINE, energyMeV).protonsPerMu * energyMeV * 1.602e-13;
    // 1.2 % of the protons react in each cm, with a mean of 0.64 of the energy left, of which 0.4 escapes (Bortfeld 1997).
    const reacting = 1 - 1 / (1 + 0.0012 * 0.022 * energyMeV ** 1.77);
    // That estimate is good to about 2 %.
    expect(joules / beamJoules / (1 - reacting * 0.64 * 0.4)).toSatisfy((ratio: number) => Math.abs(ratio - 1) < 0.02);
  },
);

test('a range shifter widens a spot by its angle times the distance from it', () => {
  const made = doseSetUp(waterTank(), PARALLEL);
  // Highland's formula for 40 mm of water at a mean of 132 MeV gives 17.6 mrad, and is good to about a tenth.
  const { spotSigmaMm } = beamDataAt(DEFAULT_MACHINE, 145);
  const addedMm = Math.sqrt(sigmaMm(1, { ...layerOf(145), rangeShifterMm: 40 }, made) ** 2 - spotSigmaMm ** 2);
  expect(addedMm / (0.0176 * (300 - 60 + 20))).toBeCloseTo(1, 1);
});

test.skipIf(!hasRealCases)('scatter at the peak is within 15 % or 0.5 mm of Monte Carlo', () => {
  const rows = readFileSync(realPath('expected/depth-dose.csv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split(',').map(Number));
  const made = doseSetUp(waterTank(340), PARALLEL);
  for (const points of groupBy(rows, ([energyMeV]) => String(energyMeV))) {
    const [, peakMm, , expectedMm] = maxBy(points, ([, , dose]) => dose)!;
    const distal = points.filter(([, depthMm]) => depthMm >= peakMm);
    const layer = layerTo(
      interpolate(
        distal.map((point) => -point[2]),
        distal.map((point) => point[1]),
        -0.8,
      ),
    );
    const scatterMm = Math.sqrt(
      sigmaMm(peakMm, layer, made) ** 2 - beamDataAt(DEFAULT_MACHINE, layer.energyMeV).spotSigmaMm ** 2,
    );
    expect(Math.abs(scatterMm - expectedMm)).toBeLessThan(Math.max(0.5, 0.15 * expectedMm));
  }
});

test.each([
  ['bone', 3000, 2.505],
  ['lung', -726.3, 0.2857],
])('a slab of %s that half a field crosses at 30° moves that half alone', (_, hu, rsp) => {
  // 12 mm thick, over z > 0. The gantry turns about z, so the slab's edge splits the field.
  const made = doseSetUp(
    waterTank(120, (_x, y, z) => (z > 0 && y > -50 && y < -38 ? hu : 0)),
    PARALLEL,
  );
  const [sin, cos] = [0.5, Math.sqrt(0.75)];
  const endMm = (z: number) =>
    edgeMm((along) => [-along * sin, along * cos, z], layerTo(100, 30), squareField(17), made);
  // The scatter behind the slab differs a little, and with it the height of the peak.
  expect(Math.abs(endMm(-20) - (100 - 60 / cos))).toBeLessThan(0.3);
  expect(Math.abs(endMm(20) - endMm(-20) - ((1 - rsp) * 12) / cos)).toBeLessThan(0.3);
});

describe('an uneven field', () => {
  const spots = squareField(5, (x, y) => 1 + ((7 * x + 3 * y + 600) % 5));
  const pointsMm = indices(300).map((at) => [((at * 7.3) % 50) - 25, ((at * 13.1) % 90) - 58, ((at * 3.7) % 50) - 25]);

  test('has the dose of a plain sum over diverging Gaussians, to 1 %', () => {
    const data = beamDataAt(DEFAULT_MACHINE, energyForRangeMeV(90));
    const curve = braggCurve(data);
    const plain = pointsMm.map(([x, y, z]) => {
      const [depthMm, spread] = [y + 60, (2000 + y) / 2000];
      // Fermi and Eyges' integral for a scattering power of 0.001 over the residual range.
      const left = 90 - depthMm;
      const scatter = 0.001 * (left ** 2 * Math.log(90 / left) - left * depthMm + depthMm ** 2 / 2);
      const variance = (data.spotSigmaMm * spread) ** 2 + scatter;
      const perMm2 = spots.mu.map(
        (mu, at) =>
          (mu * Math.exp(-((x - spots.xMm[at] * spread) ** 2 + (z - spots.yMm[at] * spread) ** 2) / 2 / variance)) /
          (2 * Math.PI * variance),
      );
      return 1.1 * 30 * data.protonsPerMu * 1.602e-7 * mevPerMmAt(curve, depthMm) * sum(perMm2);
    });
    const inRange = pointsMm.flatMap(([, y], at) => (y < 29 ? [at] : []));
    const ours = dosesAt(pointsMm, layerTo(90), spots, doseSetUp(waterTank(), TANK_SETTINGS));
    expect(
      greatestDifference(
        inRange.map((at) => ours[at]),
        inRange.map((at) => plain[at]),
      ),
    ).toBeLessThan(0.01);
  });

  test.each([
    [3, [3, 0, 0], 1],
    [7, [0, 3, 0], 1.03],
    [20, [0, 0, -3], 0.97],
  ])(
    'has in scenario %d the dose of a patient moved by %j, with stopping powers times %d',
    (scenario, shiftMm, scale) => {
      const patient = waterTank(120, (x, y) => (x > 4 && y > -40 && y < -20 ? 300 : 0));
      const made = doseSetUp(patient, TANK_SETTINGS);
      const calibration = made.settings.calibration.map(({ hu, rsp }) => ({ hu, rsp: rsp * scale }));
      const other = doseSetUp(patient, { ...TANK_SETTINGS, calibration });
      const layer = { ...layerTo(100, 20), couchDeg: 25 };
      const moved = { ...layer, isocentreMm: [-shiftMm[0], -shiftMm[1], -shiftMm[2]] as const };
      // A scenario keeps the nominal ray and spot size at each point.
      expect(
        greatestDifference(dosesAt(pointsMm, layer, spots, made, scenario), dosesAt(pointsMm, moved, spots, other)),
      ).toBeLessThan(0.025);
    },
  );
});
