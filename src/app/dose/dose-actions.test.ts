import { readFileSync } from 'node:fs';
import { beforeAll, beforeEach, expect, test } from 'vitest';
import { chosenList, openInStores, shownRun, storedDoses } from '../../../testing/app-case';
import { textFile } from '../../../testing/files';
import { hasDetail, type PlanResult } from '../../core/io/results/plan-result';
import { readWorkFile, type Work, writeWorkJson } from '../../core/io/results/work-file';
import { currentCase } from '../case/case-store';
import { pinChoice } from '../pins/pin-actions';
import { changeGroup, changeSettings, replaceSettings } from '../settings/settings-store';
import { currentWork, setWork } from '../work/work-actions';
import { compareAll, doseChosenList, selectDose } from './dose-actions';
import { recomputeDetails } from './dose-jobs';
import { bestDoseOf, peersAmong, useDoses } from './dose-store';

const BUILT_IN = ['Quick', 'Suggested', 'Long', 'Even sectors 2°', 'Even sectors 3°', 'Even sectors 4°', 'IMPT'];
const namesOf = (isWanted: (dose: PlanResult) => unknown = () => true) =>
  storedDoses()
    .filter(isWanted)
    .map(({ name }) => name)
    .sort();
const staleNames = () => namesOf(({ isStale }) => isStale);
const doseNamed = (name: string) => storedDoses().find((dose) => dose.name === name)!;

let compared: Work;
beforeAll(async () => {
  const close = await openInStores();
  await compareAll(false);
  compared = currentWork()!;
  return close;
});
beforeEach(() => setWork(compared));

test('a comparison searches for the front first, and ends with current doses and no job', () => {
  expect([namesOf(), staleNames()]).toEqual([BUILT_IN.toSorted(), []]);
  expect([useDoses.getState().job, shownRun().finished]).toEqual([null, true]);
});

test.each([
  ['the arc', () => changeGroup('arc', { stopDeg: 60 })],
  ['the forbidden angles', () => changeGroup('arc', { forbidden: [{ fromDeg: 8, toDeg: 12 }] })],
  ['the couch', () => changeSettings({ couchDeg: 10 })],
  ['the range shifter', () => changeSettings({ rangeShifterMm: 75 })],
  ['a setting to one with a fault', () => changeSettings({ seed: NaN })],
])('a change of %s marks every dose stale, until it is undone', (_, change) => {
  change();
  expect(staleNames()).toEqual(BUILT_IN.toSorted());
  replaceSettings(compared.settings);
  expect(staleNames()).toEqual([]);
});

test('after a change of the IMPT fields, a comparison plans IMPT alone again', async () => {
  changeSettings({ imptFields: [{ gantryDeg: 90, couchDeg: 0 }] });
  expect(staleNames()).toEqual(['IMPT']);
  await compareAll(false);
  expect(staleNames()).toEqual([]);
  expect(namesOf(({ plan }) => compared.doses.every((old) => old.plan !== plan))).toEqual(['IMPT']);
});

test('a changed endpoint is judged again without a job', () => {
  changeGroup('dose', { endpoints: [{ ...compared.settings.dose.endpoints[0], td50Gy: 1e9, m: 1 }] });
  // With next to no dose, the probability is Φ(-1 / m).
  expect(doseNamed('IMPT').evaluation.complications).toMatchObject([{ ntcpPercent: expect.closeTo(15.866, 2) }]);
  expect(staleNames()).toEqual([]);
});

test("a stale list that is dosed again loses its method's name, and stands apart from the stale doses", async () => {
  changeGroup('prescription', { doseGy: 50 });
  selectDose(doseNamed('Even sectors 4°'));
  await doseChosenList(chosenList());
  expect(peersAmong(storedDoses(), 'pencil-beam')).toMatchObject([
    { name: '13 layers', kind: 'imported', evaluation: { nominal: { d50Gy: 50 } } },
  ]);
  expect(namesOf(hasDetail)).toEqual(['13 layers']);
});

test('a pin that cannot be used is told of, and the comparison goes on', async () => {
  const { list, provenance } = chosenList();
  pinChoice({ list: { ...list, couchDeg: 30 }, provenance });
  await compareAll(false);
  expect(useDoses.getState().failures).toEqual([expect.stringMatching(/Pin A.*couch angle of 30°/)]);
  expect(namesOf()).toEqual(BUILT_IN.toSorted());
});

test('a dose that release 1 stored gets its delivery time at once, and its statistics with its histograms', async () => {
  const file = { path: 'work.json', bytes: readFileSync('testing/fixtures/v1/browser-work.json') };
  setWork(readWorkFile(file, currentCase().patient));
  const { evaluation } = doseNamed('Long');
  expect(evaluation).toMatchObject({ totalTimeS: evaluation.idealTimeS, statistics: null });
  await recomputeDetails([doseNamed('Long')]);
  expect(doseNamed('Long').evaluation).toEqual({ ...evaluation, statistics: expect.anything() });
  // Its figures are those of the earlier pencil beam, so they are never compared with a new plan's.
  expect([evaluation.engine, doseNamed('Long').detail!.engine]).toEqual(['pencil-beam-1', 'pencil-beam']);
  expect(peersAmong([doseNamed('Long'), ...compared.doses], 'pencil-beam')).not.toContain(doseNamed('Long'));
  const { d98Gy } = doseNamed('Long').evaluation.statistics!.structures.CTV.nominal;
  expect(Math.abs(d98Gy / evaluation.nominal.d98Gy - 1)).toBeLessThan(0.05);
});

test('stored doses get their histograms back from their spots', async () => {
  const { patient } = currentCase();
  setWork(readWorkFile(textFile(writeWorkJson(compared, patient)), patient));
  expect([namesOf(hasDetail), staleNames()]).toEqual([[], []]);
  await recomputeDetails([doseNamed('IMPT')]);
  const { detail, evaluation } = doseNamed('IMPT');
  expect(detail!.dvhs.find(({ name }) => name === 'Heart')!.nominal.meanGy).toBeCloseTo(
    evaluation.organMeanGy.Heart,
    2,
  );
});

test('Monte Carlo follows the pencil beam, stays out of comparisons, is stored whole, and has its own settings', async () => {
  const simulated = { engine: 'auto', uncertaintyPercent: 3 } as const;
  changeGroup('dose', simulated);
  selectDose(doseNamed('Long'));
  await doseChosenList(chosenList());
  const { list } = chosenList();
  const shown = () => bestDoseOf(storedDoses(), list)!;
  const { evaluation } = shown();
  expect([evaluation.engine, evaluation.scenarioEngine, staleNames()]).toEqual(['monte-carlo', 'pencil-beam', []]);
  expect(peersAmong(storedDoses(), 'pencil-beam').map((dose) => dose.evaluation.engine)).toEqual(
    BUILT_IN.map(() => 'pencil-beam'),
  );

  const { patient } = currentCase();
  setWork(readWorkFile(textFile(writeWorkJson(currentWork()!, patient)), patient));
  expect(shown().evaluation).toEqual(evaluation);
  const staleEngines = () => storedDoses().flatMap((dose) => (dose.isStale ? [dose.evaluation.engine] : []));
  for (const change of [
    { uncertaintyPercent: 2 },
    { engine: 'monte-carlo' as const },
    { alphaBetas: [{ structure: 'CTV', alphaBetaGy: 2 }] },
  ]) {
    changeGroup('dose', { ...simulated, ...change });
    expect([staleEngines(), shown().evaluation.engine]).toEqual([['monte-carlo'], 'pencil-beam']);
  }
  changeGroup('dose', { ...simulated, alphaBetas: [] });
  changeSettings({ seed: 99 });
  expect(staleEngines()).toContain('monte-carlo');
});
