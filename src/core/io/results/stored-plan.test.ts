import { expect, test } from 'vitest';
import { layerOf, squareField } from '../../../../testing/doses';
import type { Evaluation } from '../../evaluate/evaluate';
import { DEFAULT_MACHINE } from '../../machine/machine';
import type { ArcBeam, Beam, StaticBeam } from '../../plan/plan';
import { fromStoredPlan, storedPlanSchema, toStoredPlan } from './stored-plan';

const FIGURES = { d98Gy: 58, d95Gy: 59, d50Gy: 60, d2Gy: 62, hi: 0.07, ci: 1.3, integralDoseGyL: 12 };
const DOSES = { minGy: 0, d98Gy: 1, d50Gy: 2, meanGy: 3, d2Gy: 4, nearMaxGy: 5, maxGy: 6 };
const EVALUATION: Evaluation = {
  engine: 'another',
  scenarioEngine: 'a third',
  scenarioCount: 45,
  convergence: { converged: true, iterations: 412, residual: 0.05 },
  idealTimeS: 81.5,
  totalTimeS: 81.5,
  statistics: {
    bodyMaxGy: 63,
    outsideMaxGy: 61,
    structures: { Heart: { volumeCc: 600, nominal: DOSES, worst: { ...DOSES, maxGy: 9 } } },
  },
  nominal: FIGURES,
  worst: { ...FIGURES, d98Gy: 56 },
  organMeanGy: { Heart: 2.5 },
  goals: [
    {
      structure: 'CTV',
      goal: 'D98% >= 57 Gy',
      worstCase: true,
      unit: 'Gy',
      nominal: { value: 58, passed: true },
      worst: { value: 56, passed: false },
      met: false,
    },
  ],
  complications: [
    {
      name: 'Pericarditis',
      structure: 'Heart',
      td50Gy: 48,
      m: 0.1,
      n: 0.35,
      alphaBetaGy: 3,
      source: 'Ours',
      ntcpPercent: 0.4,
      floorPercent: 0,
    },
  ],
  warnings: ['Take care.'],
};

const layer = (gantryDeg: number, energyMeV: number, sector: number) => ({
  ...layerOf(energyMeV, gantryDeg),
  sector,
  irradiationS: energyMeV / 1000,
  spots: squareField(2, (x, y) => (energyMeV + x + 2 * y) / 7),
});
const ARC: ArcBeam = {
  kind: 'arc',
  direction: 'CCW',
  couchDeg: 10,
  rangeShifterMm: 40,
  isocentreMm: [1, -2, 3.5],
  layers: [layer(2, 120, 1), layer(0, 110, 1), layer(300, 130, 2)],
};
const field = (gantryDeg: number, sector: number, change: Partial<StaticBeam> = {}): StaticBeam => ({
  kind: 'static',
  couchDeg: 0,
  rangeShifterMm: 0,
  isocentreMm: [1, -2, 3.5],
  layers: [layer(gantryDeg, 120, sector), layer(gantryDeg, 110, sector)],
  ...change,
});

const stored = (beams: Beam[]) => JSON.parse(JSON.stringify(toStoredPlan({ beams }, EVALUATION)));
const restored = (content: unknown) =>
  fromStoredPlan(storedPlanSchema.parse(content), { ...DEFAULT_MACHINE, beamOverheadS: 10, couchVelocityDegS: 360 });

test.each<[string, Beam[]]>([
  ['an arc of two sectors', [ARC]],
  ['one static beam', [field(90, 1)]],
  [
    'static beams with their own couch angles and range shifters',
    [field(90, 1), field(90, 2, { couchDeg: 270 }), field(0, 3, { rangeShifterMm: 75 })],
  ],
])('a plan of %s comes back whole, with its evaluation', (_, beams) => {
  expect(restored(stored(beams))).toStrictEqual({
    plan: { beams },
    evaluation: { ...EVALUATION, totalTimeS: 81.5 + 10 * (beams.length - 1) },
  });
});

test("a plan that names no engine is taken as release 1's, with its 21 scenarios and unconverged weights", () => {
  const { evaluation } = restored({
    ...stored([ARC]),
    engine: undefined,
    scenarioEngine: undefined,
    scenarioCount: undefined,
    convergence: undefined,
  });
  expect(evaluation).toEqual({
    ...EVALUATION,
    engine: 'pencil-beam-1',
    scenarioEngine: 'pencil-beam-1',
    scenarioCount: 21,
    convergence: { converged: false, iterations: 180, residual: null },
  });
});

test.each<[string, Beam[]]>([
  ['two arcs', [ARC, ARC]],
  ['an arc and a static beam', [ARC, field(90, 3)]],
  ['two isocentres', [field(0, 1), field(90, 2, { isocentreMm: [0, 0, 0] })]],
  ['a static beam of two sectors', [field(0, 1, { layers: [layer(0, 110, 1), layer(0, 120, 2)] })]],
  ['two static beams in one sector', [field(0, 1), field(90, 1, { couchDeg: 270 })]],
])('a plan with %s is not stored, since it would come back as another', (_, beams) => {
  expect(() => stored(beams)).toThrow('A work file holds one arc, or fields with one isocentre.');
});
