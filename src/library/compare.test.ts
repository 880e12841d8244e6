import { beforeAll, describe, expect, test } from 'vitest';
import { textFile } from '../../testing/files';
import { COARSE_SETTINGS, lopsidedPatient, TINY_SETTINGS } from '../../testing/patients';
import { openTestPatient } from '../../testing/scenes';
import { shortfalls } from '../core/evaluate/as-good';
import { deliveryFaults } from '../core/io/layers/complete-layers';
import { writeDoseJson } from '../core/io/results/dose-files';
import type { DetailedResult } from '../core/io/results/plan-result';
import { withStaleness } from '../core/io/results/staleness';
import { readWorkFile, writeWorkJson } from '../core/io/results/work-file';
import { parseSettings } from '../core/io/settings/settings-schema';
import { doseGuided } from '../core/methods/dose-guided/dose-guided';
import { evenSectorArcs } from '../core/methods/even-sectors/even-sectors';
import { impt } from '../core/methods/impt/impt';
import { allowedAngles } from '../core/plan/arc';
import { layersOf } from '../core/plan/plan';
import type { PlanInput } from '../core/plan/plan-input';
import type { Settings } from '../core/settings/settings';
import { writeReport } from '../views/report/write-report';
import { bindCase, type BoundCase } from './bound-case';
import { chooseMethods } from './choose-methods';
import { comparePlans, type ComparisonOutcomes } from './compare';
import { exportDicom } from './export';
import type { PlanOutcomes } from './plan-queue';
import { findFront } from './select-layers';

const HOSTILE = '<img src=x onerror=alert(1)>';
const lopsided = lopsidedPatient();
const patient = {
  ...lopsided,
  structures: lopsided.structures.map((own) => (own.name === 'Heart' ? { ...own, name: HOSTILE } : own)),
};
const given = {
  ...COARSE_SETTINGS,
  oars: [{ name: HOSTILE }],
  arc: { ...COARSE_SETTINGS.arc, forbidden: [{ fromDeg: 40, toDeg: 50 }] },
};
const added = (name: string, input: PlanInput) => ({ name, kind: 'imported', source: { input, label: name } });
const namesOf = ({ results }: PlanOutcomes) => results.map(({ name }) => name);

let bound: BoundCase;
let tiny: BoundCase;
beforeAll(async () => {
  bound = bindCase(await openTestPatient(patient), parseSettings(given, 'test'));
  tiny = bindCase(await openTestPatient(lopsided), parseSettings(TINY_SETTINGS, 'test'));
  return () => [bound, tiny].forEach(({ opened }) => opened.close());
});

describe('a front by dose', () => {
  let outcomes: ComparisonOutcomes;
  beforeAll(async () => void (outcomes = await comparePlans(bound, { methods: [doseGuided] })));

  test('has at least eight deliverable plans, which get better as they take longer', () => {
    const { results, failures } = outcomes;
    const { settings } = bound;
    expect(failures).toEqual([]);
    expect(results.length).toBeGreaterThanOrEqual(8);
    expect(results.map(({ name }) => name)).toEqual(
      results.map(({ evaluation }) => `By dose, ${evaluation.idealTimeS.toFixed(1)} s`),
    );
    for (const { list, plan } of results) {
      const anglesDeg = layersOf(plan).map(({ gantryDeg }) => gantryDeg);
      expect(anglesDeg).toEqual(allowedAngles(settings.arc).filter((gantryDeg) => anglesDeg.includes(gantryDeg)));
      expect(list!.layers.map(({ gantryDeg }) => gantryDeg)).toEqual(anglesDeg);
      expect(deliveryFaults(list!, settings)).toEqual([]);
    }
    const [quickest, longest] = [results[0].evaluation, results.at(-1)!.evaluation];
    expect(longest.idealTimeS).toBeGreaterThan(1.5 * quickest.idealTimeS);
    expect(longest.nominal.hi).toBeLessThan(quickest.nominal.hi);
  });

  test('gives its figures again when a list is dosed afresh', async () => {
    const { list, evaluation: own } = outcomes.results[3];
    const [{ evaluation }] = (await comparePlans(bound, { methods: [], added: [added('Again', list!)] })).results;
    expect([...shortfalls(evaluation, own, 60), ...shortfalls(own, evaluation, 60)]).toEqual([]);
  });

  test('comes back whole from a work file, without its grids', () => {
    const { summary } = bound.opened;
    const json = writeWorkJson({ settings: bound.settings, runs: [], pins: [], doses: outcomes.results }, summary);
    const { doses } = readWorkFile(textFile(json), summary);
    expect(doses).toEqual(outcomes.results.map((result) => ({ ...result, detail: undefined })));
    expect(json).not.toContain('dosesGy');
  });

  const report = (content: object) =>
    writeReport(
      {
        patient: bound.opened.summary,
        front: outcomes.front,
        doses: outcomes.results.slice(0, 2),
        doseFront: outcomes.results,
        failures: [],
        ...content,
      },
      (...where) => bound.opened.ask((reader) => reader.slice(...where)),
    );

  test("makes a report that keeps users' text as text, and names the patient only on request", async () => {
    const [plain, named] = [await report({}), await report({ identity: { PatientName: 'Doe^Jo', PatientID: 'X17' } })];
    expect(plain).toContain('&lt;img src=x');
    expect(plain).not.toMatch(/<img|<script|https?:|NaN|undefined/);
    expect([plain, named].map((html) => html.includes('Doe Jo, ID X17'))).toEqual([false, true]);
  });

  test('gives no verdict in a report once it is stale, and says so in every export', async () => {
    const doses = outcomes.results.map(
      (result) => withStaleness(result, { ...bound.settings, seed: 2 }) as DetailedResult,
    );
    const [current, stale] = [await report({}), await report({ doses: doses.slice(0, 2), doseFront: doses })];
    const verdicts = /[✓✗]|It meets|class="(met|missed)"/;
    expect([current, stale].map((html) => [verdicts.test(html), html.includes('Stale')])).toEqual([
      [true, false],
      [false, true],
    ]);

    expect(JSON.parse(writeDoseJson(doses[0])).warnings[0]).toMatch(/^Stale/);
    const saysStale = async (result: DetailedResult) =>
      (await exportDicom(bound.opened, result, false)).map(({ bytes }) => Buffer.from(bytes).includes('stale'));
    expect([await saysStale(outcomes.results[0]), await saysStale(doses[0])]).toEqual([
      [false, false],
      [true, true],
    ]);
  });
});

test('a comparison holds plans of the front, three even arcs and IMPT, and tells of the fields that it chose', async () => {
  const rough = bindCase(bound.opened, parseSettings({ ...given, dose: TINY_SETTINGS.dose }, 'test'));
  const outcomes = await comparePlans(rough, { methods: chooseMethods(['impt', 'even-sectors', 'flexi-arc']) });
  expect(namesOf(outcomes)).toEqual([
    'Quick',
    'Suggested',
    'Long',
    'Even sectors 2°',
    'Even sectors 3°',
    'Even sectors 4°',
    'IMPT',
  ]);
  const fixed = outcomes.results[6];
  expect(fixed.provenance.warnings.at(-1)).toMatch(/no IMPT fields.*gantry \d+°/);
  expect(fixed.plan.beams.map(({ kind }) => kind).join()).toMatch(/^static(,static)+$/);
});

test('a plan that cannot be made is told of, and the others are still made', async () => {
  const list = (await findFront(tiny)).front.find(({ suggested }) => suggested)!;
  const deep = { rangeShifterMm: 0, layers: [{ gantryDeg: 0, energyMeV: 220 }] };
  const outcomes = await comparePlans(tiny, { methods: [], added: [added('Deep', deep), added('Good', list)] });
  expect(namesOf(outcomes)).toEqual(['Good']);
  expect(outcomes.failures).toEqual([expect.stringMatching(/^“Deep” could not be planned\. No layer has its peak/)]);
});

test('a comparison that is stopped has handed over what it finished, and does no more', async () => {
  const controller = new AbortController();
  const names: string[] = [];
  const onResult = ({ name }: { name: string }) => void (names.push(name), controller.abort());
  await expect(
    comparePlans(tiny, { methods: [evenSectorArcs], signal: controller.signal, onResult }),
  ).rejects.toMatchObject({ name: 'AbortError' });
  await new Promise((resolve) => setTimeout(resolve, 500));
  expect(names).toEqual(['Even sectors 2°']);
});

test('a dose that is at hand is used again, but only under its own dose settings', async () => {
  const { results: known } = await comparePlans(tiny, { methods: [evenSectorArcs, impt] });
  const reusedUnder = async (change: Partial<Settings>) => {
    const { results } = await comparePlans(bindCase(tiny.opened, { ...tiny.settings, ...change }), {
      methods: [evenSectorArcs, impt],
      known,
    });
    return results.map(({ plan }) => known.some((own) => own.plan === plan));
  };
  expect(await reusedUnder({ seed: 9 })).toEqual([true, true, true, true]);
  expect(await reusedUnder({ imptFields: [{ gantryDeg: 90, couchDeg: 0 }] })).toEqual([true, true, true, false]);
  expect(await reusedUnder({ setupErrorMm: 2 })).toEqual([false, false, false, false]);
});
