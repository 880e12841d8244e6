import { expect, test } from 'vitest';
import { textFile } from '../../../../testing/files';
import { lopsidedPatient } from '../../../../testing/patients';
import { summarise } from '../../patient/summary';
import { bindSettings } from './bind-settings';
import { parseSettings, settingsIn } from './settings-schema';

const parse = (given: object) => parseSettings({ target: 'CTV', ...given }, 'my.json');

test('every key but the target has a default, at every level', () => {
  expect(parse({ oars: [{ name: 'Heart' }], arc: { stopDeg: 90 }, machine: { maxJerkDegS3: 1 } })).toMatchObject({
    oars: [{ name: 'Heart', blockingMm: 10 }],
    arc: { startDeg: 0, stopDeg: 90, direction: 'CW', spacingDeg: 1 },
    couchDeg: 0,
    wetSpacingMm: 5,
    machine: { maxVelocityDegS: 5, maxAccelerationDegS2: 0.5, maxJerkDegS3: 1, minEnergyMeV: 70 },
    prescription: { doseGy: 60, fractions: 30 },
  });
});

test.each([
  [{ target: undefined }, 'my.json: target is missing.'],
  [{ arc: { spacingDeg: 0 } }, 'arc.spacingDeg must be at least 0.1, not 0'],
  [{ arc: { direction: 'cw' } }, 'arc.direction must be "CW" or "CCW", not "cw"'],
  [{ couchDeg: '10' }, 'couchDeg must be a number, not "10"'],
  [{ couchdeg: 10 }, 'has no key "couchdeg" (did you mean "couchDeg"?)'],
  [{ oars: [{ name: 'A', blockingMm: -1 }] }, 'oars[0].blockingMm must be more than 0, not -1'],
  [{ oars: [{ name: 'A' }, { name: 'A' }] }, 'oars must not name "A" twice'],
  [{ oars: [{ name: 'CTV' }] }, 'oars must not hold the target'],
  [{ wetSpacingMm: 2.55 }, 'wetSpacingMm must be a multiple of 0.1'],
  [{ machine: { minEnergyMeV: 240 } }, 'machine.maxEnergyMeV must be at least minEnergyMeV (240)'],
  [{ rangeShifterMm: 30 }, "one of the machine's (0, 40, 75 mm)"],
  [
    {
      calibration: [
        { hu: 0, rsp: 1 },
        { hu: -5, rsp: 1 },
      ],
    },
    'calibration must rise in HU',
  ],
])('%j is refused with the rule that it breaks', (given, message) => {
  expect(() => parse(given)).toThrow(message);
});

test('a file may have a byte order mark or be UTF-16, but not be broken or of a later format', () => {
  const text = '\ufeff{"target": "Tümor"}';
  expect(settingsIn(textFile(text))).toEqual({ target: 'Tümor' });
  expect(settingsIn({ path: 's', bytes: Buffer.from(text, 'utf16le') })).toEqual({ target: 'Tümor' });
  expect(() => settingsIn(textFile('{"target": ', 's.json'))).toThrow('s.json is not valid JSON');
  expect(() => settingsIn(textFile('{"formatVersion": 2}'))).toThrow('Update Flexi-Arc');
  expect(() => settingsIn(textFile('{"formatVersion": "1"}'))).toThrow('formatVersion must be a number, not "1"');
});

test('a body that is left out is suggested, and the guess is shown, as are no body and the generic curve', () => {
  const bind = (given: object) => bindSettings(parse(given), summarise(lopsidedPatient()));
  expect(bind({})).toMatchObject({
    settings: { body: 'Body' },
    warnings: [expect.stringContaining('"Body" is taken'), expect.stringContaining('generic')],
  });
  const own = [
    { hu: 0, rsp: 1 },
    { hu: 9, rsp: 1 },
  ];
  expect(bind({ body: null, calibration: own }).warnings).toEqual([expect.stringContaining('the whole image counts')]);
});

test.each([
  [{}, 'free'],
  [{ spacingDeg: 2 }, 'free'],
  [{ startDeg: 0 }, 'fixed'],
  [{ direction: 'CW' }, 'fixed'],
  [{ stopDeg: 90, path: 'free' }, 'free'],
])('the arc %j avoids hazards, and its path is %s', (arc, path) => {
  expect(parseSettings({ target: 'CTV', arc }, 'test').arc).toMatchObject({ path, hazards: 'avoid' });
});

test("a result's settings that lack arc.hazards allow them, and a settings file's avoid them", () => {
  const settings = { target: 'CTV', arc: { startDeg: 0 } };
  const hazardsIn = (content: object) =>
    parseSettings(settingsIn(textFile(JSON.stringify(content))), 'a.json').arc.hazards;
  expect([{ settings }, settings].map(hazardsIn)).toEqual(['allow', 'avoid']);
});
