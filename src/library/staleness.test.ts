import { describe, expect, test } from 'vitest';
import { lopsidedPatient, TINY_SETTINGS } from '../../testing/patients';
import { withBoundCase } from '../../testing/scenes';
import { changesOf } from '../../testing/settings-changes';
import { isInputError } from '../core/errors';
import { writePatient } from '../core/io/dicom/write/write-patient';
import { readLayerList } from '../core/io/layers/layer-file';
import { isFrontStale, isListStale, withStaleness } from '../core/io/results/staleness';
import { bindSettings } from '../core/io/settings/bind-settings';
import { parseSettings } from '../core/io/settings/settings-schema';
import { BUILT_IN_METHODS } from '../core/methods/methods';
import { summarise } from '../core/patient/summary';
import type { Settings } from '../core/settings/settings';
import type { BoundCase } from './bound-case';
import { comparePlans } from './compare';
import { placeLayers } from './place-layers';
import { findFront } from './select-layers';

/** Half as many columns and rows make each of the many openings and doses quicker. */
const patient = lopsidedPatient(2);
const files = writePatient(patient, 'Doe');
const given = {
  ...TINY_SETTINGS,
  overrides: [{ name: 'Bone', rsp: 1.4 }],
  wetSpacingMm: 25,
  arc: { stopDeg: 8, spacingDeg: 4, forbidden: [{ fromDeg: 200, toDeg: 210 }] },
  dose: { ...TINY_SETTINGS.dose, structures: [{ name: 'Rind', union: ['CTV'], marginMm: 5, minus: ['CTV'] }] },
};
const LIST = { layers: [60, 45, 30].map((wetMm, at) => ({ gantryDeg: 4 * at, wetMm })) };
const ADDED = { name: 'Mine', kind: 'imported', source: { input: LIST, label: 'Mine' } };
const TEXTS = ['Bone', 'Heart', 'Body', 'CTV', 'Another name', 'Dmean <= 30 Gy'];

const calculate = {
  front: findFront,
  list: (bound: BoundCase) => placeLayers(bound, readLayerList(LIST, 'Mine'), {}),
  async plans(bound: BoundCase, kinds: string[]) {
    const methods = BUILT_IN_METHODS.filter(({ kind }) => kinds.includes(kind));
    return (await comparePlans(bound, { methods, added: kinds.includes(ADDED.kind) ? [ADDED] : [] })).results;
  },
};

const ALL_KINDS = [...BUILT_IN_METHODS.map(({ kind }) => kind), ADDED.kind];
const { front, list, plans } = await withBoundCase(files, given, async (bound) => ({
  front: await calculate.front(bound),
  list: await calculate.list(bound),
  plans: await calculate.plans(bound, ALL_KINDS),
}));
const { settings } = front;

/** A result records all settings, also those that it does not depend on. Everything else in it is compared. */
function contentOf(result: object) {
  return JSON.parse(
    JSON.stringify(result, (key, value) => (['settings', 'isStale', 'detail'].includes(key) ? undefined : value)),
  );
}

function firstValid(candidates: unknown[]): Settings | undefined {
  for (const candidate of candidates) {
    try {
      return bindSettings(parseSettings(candidate, 'test'), summary).settings;
    } catch (error) {
      if (!isInputError(error)) throw error;
    }
  }
  return undefined;
}

const summary = summarise(patient);
const changes = [...changesOf(settings, TEXTS)].map(([key, candidates]) => ({ key, candidates }));
const staleKindsUnder = (changed: Settings) => [
  ...new Set(plans.filter((plan) => withStaleness(plan, changed).isStale).map(({ kind }) => kind)),
];

test('the property is tried on every kind of plan, and on keys at every level', () => {
  expect(new Set(plans.map(({ kind }) => kind))).toEqual(new Set(ALL_KINDS));
  expect(changes.map(({ key }) => key)).toEqual(
    expect.arrayContaining(['seed', 'machine.switchUpS', 'oars[].blockingMm', 'dose.endpoints[].m']),
  );
});

test.each(changes)('after a change of $key, each result is stale or equal to a fresh one', async ({ candidates }) => {
  const changed = firstValid(candidates)!;
  expect(changed, 'no valid change was found').toBeDefined();
  expect(changed).not.toEqual(settings);

  const current = plans.map((plan) => withStaleness(plan, changed)).filter(({ isStale }) => !isStale);
  const kinds = current.map(({ kind }) => kind);
  // The case is opened anew, so that nothing is carried over from other settings.
  await withBoundCase(files, changed, async (bound) => {
    if (!isFrontStale(front, changed)) expect(contentOf(front)).toEqual(contentOf(await calculate.front(bound)));
    if (!isListStale(list, changed)) expect(contentOf(list)).toEqual(contentOf(await calculate.list(bound)));
    if (current.length > 0)
      expect(current.map(contentOf)).toEqual((await calculate.plans(bound, kinds)).map(contentOf));
  });
});

describe('a change marks no more plans than it bears on:', () => {
  test.each([
    ['nothing', {}, []],
    ['the seed', { seed: 2 }, ['flexi-arc', 'dose-guided']],
    ['the IMPT fields', { imptFields: [{ gantryDeg: 90, couchDeg: 0 }] }, ['impt']],
    ['an NTCP endpoint', { dose: { ...settings.dose, endpoints: [] } }, []],
  ])('%s', (_, change, kinds) => expect(staleKindsUnder({ ...settings, ...change })).toEqual(kinds));

  test('the prescription leaves the front current', () => {
    expect(isFrontStale(front, { ...settings, prescription: { doseGy: 50, fractions: 25 } })).toBe(false);
  });
});

test('a stored plan, which has no histograms, is stale under other endpoints', () => {
  const changed = { ...settings, dose: { ...settings.dose, endpoints: [] } };
  expect(withStaleness({ ...plans[0], detail: undefined }, changed).isStale).toBe(true);
});
