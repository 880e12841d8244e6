import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import dicomParser, { type DataSet } from 'dicom-parser';
import { beforeAll, describe, expect, test } from 'vitest';
import { doseSetUp, fieldPlan, layerOf, ramp, RAMP_SHIFTER_MM, waterTank } from '../../../../../testing/doses';
import { LOPSIDED_SETTINGS, lopsidedPatient, prism, rectangle } from '../../../../../testing/patients';
import { nominalVolume } from '../../../engines/engine';
import type { EvaluatedPlan } from '../../../evaluate/evaluate';
import { finalDose } from '../../../evaluate/final-dose';
import { indices, sum } from '../../../numbers';
import { optimisePlan } from '../../../optimise/optimise-plan';
import { WeightProblem } from '../../../optimise/weight-problem';
import { arcPlanOf, layersOf, type Plan } from '../../../plan/plan';
import type { Settings } from '../../../settings/settings';
import { writeDvhCsv } from '../../results/dose-files';
import { writeDicomPair } from './dicom-export';

const items = (set: DataSet, tag: string) => set.elements[tag].items!.map(({ dataSet }) => dataSet!);
const numbers = (set: DataSet, tag: string) => set.string(tag)!.split('\\').map(Number);
const floats = (set: DataSet, tag: string) => indices(set.elements[tag].length / 4).map((at) => set.float(tag, at)!);
const SEQUENCES = ['x300a03a2', 'x300a03a8', 'x300a0360', 'x300a0070', 'x300c0004', 'x300c0002'];
const parse = (bytes: Uint8Array) =>
  dicomParser.parseDicom(bytes, { vrCallback: (tag) => (SEQUENCES.includes(tag) ? 'SQ' : undefined) });

/** From the file's own attributes alone. Each layer becomes a static beam. */
function readPlan(file: DataSet): Plan {
  const metersets = items(items(file, 'x300a0070')[0], 'x300c0004').map((beam) => numbers(beam, 'x300a0086')[0]);
  const beams = items(file, 'x300a03a2').flatMap((beam, number) => {
    const points = items(beam, 'x300a03a8');
    const perWeight = metersets[number] / numbers(beam, 'x300a010e')[0];
    const [x, y, z] = numbers(points[0], 'x300a012c');
    const setup = {
      couchDeg: numbers(points[0], 'x300a0122')[0],
      rangeShifterMm: 'x300a0360' in points[0].elements ? floats(items(points[0], 'x300a0360')[0], 'x300a0366')[0] : 0,
      isocentreMm: [x, y, z] as const,
    };
    return points
      .filter((point) => sum(floats(point, 'x300a0396')) > 0)
      .flatMap((point) => {
        const spots = {
          xMm: floats(point, 'x300a0394').filter((_, at) => at % 2 === 0),
          yMm: floats(point, 'x300a0394').filter((_, at) => at % 2 === 1),
          mu: floats(point, 'x300a0396').map((weight) => weight * perWeight),
        };
        const layer = layerOf(numbers(point, 'x300a0114')[0], numbers(point, 'x300a011e')[0]);
        return fieldPlan([{ ...layer, spots }], setup).beams;
      });
  });
  return { beams };
}

function exportOf({ plan, evaluation, detail }: EvaluatedPlan, settings: Settings) {
  return { plan, volume: detail.volume, settings, engine: evaluation.engine, staticBeams: false };
}

function readDosesGy(dose: DataSet) {
  const scaling = numbers(dose, 'x3004000e')[0];
  return indices(dose.elements.x7fe00010.length / 2).map((at) => scaling * dose.uint16('x7fe00010', at)!);
}

describe('a counter-clockwise arc through 0°', () => {
  const patient = {
    ...lopsidedPatient(),
    identity: {
      PatientName: 'Müller^Zoë',
      PatientID: 'X1',
      PatientBirthDate: '19700101',
      PatientSex: 'F',
      StudyID: '7',
      StudyDate: '20240101',
      StudyTime: '1200',
      AccessionNumber: '',
      ReferringPhysicianName: '',
    },
  };
  const made = doseSetUp(patient, { ...LOPSIDED_SETTINGS, dose: { robust: false, gridMm: 4 } });
  const layers = ramp([8, 6, 4, 2, 0, 358, 356, 354], 62, 18);
  const arc = arcPlanOf(
    { direction: 'CCW', couchDeg: -10, rangeShifterMm: RAMP_SHIFTER_MM, layers },
    made.anatomy.targetCentreMm,
  );
  let result: EvaluatedPlan;
  beforeAll(() => void (result = optimisePlan(new WeightProblem(made), arc)));
  const write = (staticBeams: boolean, change = {}) =>
    writeDicomPair({ ...exportOf(result, made.settings), staticBeams, ...change }, patient);

  test("is one dynamic beam with two control points a layer, unapproved, in the patient's study", () => {
    const [plan, dose] = write(false).map(({ bytes }) => parse(bytes));
    const [beam, ...others] = items(plan, 'x300a03a2');
    expect([others, beam.string('x300a00c4'), plan.string('x300e0002'), plan.string('x300a000a')]).toEqual([
      [],
      'DYNAMIC',
      'UNAPPROVED',
      'RESEARCH',
    ]);
    expect(items(beam, 'x300a03a8').map((point) => point.string('x300a011f'))).toEqual([
      ...indices(15).map(() => 'CC'),
      'NONE',
    ]);
    expect(
      items(beam, 'x300a03a8')
        .slice(8, 11)
        .map((point) => numbers(point, 'x300a011e')[0]),
    ).toEqual([0, 359.99, 358]);
    for (const file of [plan, dose]) {
      expect([file.string('x0020000d'), file.string('x00200052'), file.string('x00100020')]).toEqual([
        '2.25.71',
        '2.25.72',
        'X1',
      ]);
      expect(Buffer.from(file.string('x00100010')!, 'latin1').toString()).toBe('Müller^Zoë');
    }
    expect(items(dose, 'x300c0002')[0].string('x00081155')).toBe(plan.string('x00080018'));
    expect(parse(write(true)[0].bytes).string('x00080018')).not.toBe(plan.string('x00080018'));
  });

  test.each([false, true])(
    'gives the exported dose again from its own angles, energies, positions and MU (static: %s)',
    (staticBeams) => {
      const [plan, dose] = write(staticBeams).map(({ bytes }) => parse(bytes));
      expect(items(plan, 'x300a03a2')).toHaveLength(staticBeams ? 8 : 1);
      const again = nominalVolume(finalDose(made, readPlan(plan)).doses);
      // The couch angle comes back as 350°, whose rounding moves a few points to the next spot size.
      expect(numbers(dose, 'x00200032')).toEqual(again.grid.originMm);
      expect(
        readDosesGy(dose).reduce((most, doseGy, node) => Math.max(most, Math.abs(doseGy - again.dosesGy[node])), 0),
      ).toBeLessThan(0.03);
    },
  );

  test('keeps the exponent of a small dose scaling', () => {
    const volume = {
      ...result.detail.volume,
      dosesGy: result.detail.volume.dosesGy.map((_, node) => (node === 5 ? 65535 * 1.63e-8 : 0)),
    };
    expect(numbers(parse(write(false, { volume })[1].bytes), 'x3004000e')[0] / 1.63e-8).toBeCloseTo(1, 3);
  });

  test.skipIf(spawnSync('dciodvfy').error).each([false, true])(
    'has no error that dciodvfy finds (static: %s)',
    (staticBeams) => {
      const folder = mkdtempSync(join(tmpdir(), 'flexi-arc-'));
      const reports = write(staticBeams).map(({ path, bytes }) => {
        writeFileSync(join(folder, path), bytes);
        return spawnSync('dciodvfy', [join(folder, path)], { encoding: 'utf8' }).stderr;
      });
      rmSync(folder, { recursive: true });
      expect(reports).toEqual([expect.stringContaining('RTIonPlan'), expect.stringContaining('RTDose')]);
      expect(reports.join()).not.toContain('Error');
    },
  );

  test("has a DVH table in which a structure's name stays text", () => {
    const [heading, first] = writeDvhCsv({
      ...result.detail,
      dvhs: [{ ...result.detail.dvhs[1], name: '=1,\n2' }],
    }).split(/\n(?!2)/);
    expect([heading, first]).toEqual([
      'structure,doseGy,volumePercent,leastPercent,greatestPercent,engine',
      `"'=1,\n2",0,100,100,100,pencil-beam`,
    ]);
  });
});

test.each([
  // At gantry 0, x runs to the right of one who faces the gantry, and y toward the gantry.
  ['HFS', 0, 0, [30, 24]],
  ['HFS', 90, 0, [12, 24]],
  ['HFS', 180, 0, [-30, 24]],
  // At couch 90 the head lies to that viewer's left, and the patient's left points at the gantry.
  ['HFS', 0, 90, [-24, 30]],
  ['HFS', 270, 90, [-12, 30]],
  ['HFS', 90, 270, [12, -30]],
  ['FFS', 0, 0, [-30, -24]],
  ['HFP', 90, 0, [-12, 24]],
] as const)(
  '%s, gantry %d, couch %d: spots for a target off the isocentre lie around %j in the gantry frame',
  (position, gantryDeg, couchDeg, expected) => {
    const patient = { ...waterTank(), position, structures: [prism('Ball', rectangle(26, 8, 34, 16), [40, 43])] };
    const made = doseSetUp(patient, { target: 'Ball', body: null, dose: { robust: false, gridMm: 4 } });
    const layers = ramp(
      indices(17).map(() => gantryDeg),
      100,
      20,
    );
    const field = fieldPlan(layers, { couchDeg, rangeShifterMm: RAMP_SHIFTER_MM, isocentreMm: [0, 0, 0] });
    const result = optimisePlan(new WeightProblem(made), field);
    const [file] = writeDicomPair(exportOf(result, made.settings), patient);
    const spots = layersOf(readPlan(parse(file.bytes))).map((layer) => layer.spots);
    const mu = spots.flatMap((own) => own.mu);
    const centreMm = (['xMm', 'yMm'] as const).map(
      (key) => sum(spots.flatMap((own) => own[key]).map((mm, at) => mm * mu[at])) / sum(mu),
    );
    expect(Math.hypot(centreMm[0] - expected[0], centreMm[1] - expected[1])).toBeLessThan(2);
  },
);
