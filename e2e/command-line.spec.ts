import { readdirSync, readFileSync } from 'node:fs';
import { LOPSIDED_SETTINGS, lopsidedPatient, TINY_SETTINGS } from '../testing/patients';
import { caseFolder, expect, flexiArc, flexiArcJson, readJson, scratch, scratchFile, test } from './fixtures';

test('a demo case is planned, and its layers.csv scores as the suggested plan', () => {
  const [input, out] = [scratch('lung'), scratch('out')];
  expect(flexiArc('demo', 'lung', '--out', input).status).toBe(0);
  const settings = ['--settings', `${input}/settings.json`];
  const { status, stdout, stderr } = flexiArc('plan', input, ...settings, '--seed', '7', '--out', out);
  expect([status, readdirSync(out)]).toEqual([0, ['front.json', 'layers.csv']]);
  expect(stdout).toContain('suggested');
  expect(stderr).toMatch(/Tracing depths[^]*Phase B[^]*Warning: .*generic HU curve/);

  const result = readJson(`${out}/front.json`);
  expect(result).toMatchObject({ formatVersion: 1, settings: { seed: 7, arc: { direction: 'CCW' } } });
  const { timeProxyS, coverageMin, coverageLow, layers } = result.front.find(
    (plan: { suggested: boolean }) => plan.suggested,
  );
  expect(layers.every(({ gantryDeg }: { gantryDeg: number }) => gantryDeg === 0 || gantryDeg >= 180)).toBe(true);
  expect(flexiArcJson('score', input, ...settings, '--layers', `${out}/layers.csv`)).toMatchObject({
    timeProxyS,
    coverageMin,
    coverageLow,
  });
});

test('inspect gives geometry, structures and suggested roles', ({ lopsided }) => {
  expect(flexiArcJson('inspect', lopsided)).toMatchObject({
    grid: lopsidedPatient().grid,
    structures: expect.arrayContaining([
      expect.objectContaining({ name: 'CTV', voxelCount: 10 * 11 * 8, volumeCc: 26.4 }),
    ]),
    suggested: { target: 'CTV', body: 'Body', oars: ['Heart'] },
  });
  expect(flexiArc('inspect', lopsided).stdout).toMatch(/CTV +CTV +880 +26\.4 +suggested target/);
});

test('bad input ends with status 1 and a message, and no stack trace', ({ lopsided }) => {
  const plan = (input: string, ...flags: string[]) => ['plan', input, ...flags, '--out', scratch('out')];
  const noStructures = caseFolder('ct-only', lopsidedPatient(), (path) => path !== 'RS.dcm');
  const wrong = scratchFile('wrong.json', { ...LOPSIDED_SETTINGS, arc: { spacingDeg: -1 } });
  const refusals: [string[], RegExp][] = [
    [plan(scratch('nowhere'), '--target', 'CTV'), /nowhere could not be opened: no such file/],
    [plan(wrong, '--target', 'CTV'), /No DICOM was found/],
    [plan(noStructures, '--target', 'CTV'), /No structure set \(RTSTRUCT\)/],
    [plan(lopsided), /Name the target with --target.*"CTV"/],
    [plan(lopsided, '--target', 'PTV'), /"PTV" is not in the structure set\. Choose one of/],
    [plan(lopsided, '--target', 'Unused'), /"Unused" is empty/],
    [plan(lopsided, '--target', 'CTV', '--oar', 'Body', '--body', 'Bone'), /hidden from every angle/],
    [plan(lopsided, '--settings', wrong), /wrong\.json: arc\.spacingDeg must be at least 0\.1, not -1/],
    [plan(lopsided, '--target', 'CTV', '--seed', 'x'), /must be a whole number/],
    [['demo', 'brain', '--out', lopsided], /CT001\.dcm exists, and would be lost/],
    [['paln'], /unknown command 'paln'/],
  ];
  for (const [args, message] of refusals) {
    const { status, stdout, stderr } = flexiArc(...args);
    expect([status, stdout, stderr]).toEqual([1, '', expect.stringMatching(message)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  }
});

test('the server listens on loopback, and serves the built app alone', async ({ request, appUrl }) => {
  expect(new URL(appUrl).hostname).toBe('127.0.0.1');
  expect((await request.get(appUrl)).status()).toBe(200);
  for (const path of ['package.json', '..%2fnode%2fflexi-arc.js'])
    expect((await request.get(appUrl + path)).status()).toBe(404);
  expect(flexiArc('--port', new URL(appUrl).port).stderr).toContain('Choose another with --port');
});

test("time needs no CT, and takes the settings' gantry", () => {
  const layers = scratchFile('two.csv', 'gantryDeg,energyMeV\n300,100\n40,99');
  // From rest to rest over 100 degrees: d / v + v / a + a / j, and a second for each layer.
  expect(flexiArcJson('time', '--layers', layers)).toMatchObject({
    timeProxyS: 22,
    idealTimeS: 33,
    irradiatingS: 2,
    switchingS: 0.6,
  });
  const settings = scratchFile('machine.json', { machine: { maxAccelerationDegS2: 1 } });
  expect(flexiArcJson('time', '--layers', layers, '--settings', settings).idealTimeS).toBe(29);
});

test('an exported plan is recomputed as it is, by either engine and on any number of workers', ({ lopsided }) => {
  const given = { ...TINY_SETTINGS, dose: { ...TINY_SETTINGS.dose, gridMm: 6, uncertaintyPercent: 2 } };
  const made = [
    lopsided,
    '--settings',
    scratchFile('made.json', { ...given, prescription: { doseGy: 50, fractions: 25 } }),
  ];
  flexiArcJson('plan', ...made, '--out', scratch('plan'));
  const planned = flexiArcJson('dose', ...made, '--layers', scratch('plan', 'layers.csv'), '--out', scratch('plan'));
  const files = ['--plan', scratch('plan', 'RP.dcm'), '--against', scratch('plan', 'RD.dcm')];
  const command = ['recompute', lopsided, '--settings', scratchFile('settings.json', given), ...files];
  const recompute = (...flags: string[]) => flexiArcJson(...command, '--out', scratch('out'), ...flags);

  const simulated = recompute('--workers', '1');
  const written = readFileSync(scratch('out', 'RD.dcm'));
  expect(readdirSync(scratch('out')).sort()).toEqual(['LET.dcm', 'RD.dcm', 'dose.json', 'dvh.csv', 'let.csv']);
  expect(simulated).toMatchObject({
    engine: 'monte-carlo',
    scenarioCount: 21,
    convergence: null,
    spotCount: planned.spotCount,
  });
  expect(simulated.uncertaintyPercent).toBeLessThanOrEqual(2);
  expect(Math.abs(simulated.structures.CTV.nominal.meanGy / planned.structures.CTV.nominal.meanGy - 1)).toBeLessThan(
    0.05,
  );
  expect(simulated.let.CTV.meanKevPerUm).toBeGreaterThan(1.5);
  expect(simulated.warnings).toContainEqual(expect.stringContaining('The plan prescribes 50 Gy in 25 fractions'));
  expect(recompute('--workers', '3')).toEqual(simulated);
  expect(readFileSync(scratch('out', 'RD.dcm')).equals(written)).toBe(true);
  expect(recompute('--seed', '7').nominal).not.toEqual(simulated.nominal);

  const analytic = recompute('--engine', 'pencil-beam');
  expect(analytic).toMatchObject({ engine: 'pencil-beam', gamma: { pass2Percent2Mm: 100 } });
  expect(analytic.worstD98Gy).toBeCloseTo(planned.worstD98Gy, 2);
  expect(readdirSync(scratch('out'))).not.toContain('LET.dcm');
  expect(flexiArc(...command, '--out', scratch('plan')).stderr).toContain('The result would replace');
});
