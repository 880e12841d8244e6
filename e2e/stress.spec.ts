import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { constants, deflateRawSync } from 'node:zlib';
import type { Page } from '@playwright/test';
import { button, COMMAND_LINE, drop, findFront, settled } from '../scripts/drive';
import type { LoadedFile } from '../src/core/io/source-files';
import { indices } from '../src/core/numbers';
import { CLEAN, converted, ctFiles, fileOf, hasOtherWriters, setFile, zipped } from '../testing/dicom-forms';
import { makePatient, prism, rectangle } from '../testing/patients';
import {
  caseFolder,
  downloaded,
  expect,
  figuresOnScreen,
  flexiArc,
  flexiArcJson,
  readJson,
  scratch,
  scratchFile,
  test,
} from './fixtures';

function folderOf(name: string, files: LoadedFile[]) {
  mkdirSync(scratch(name), { recursive: true });
  for (const { path, bytes } of files) writeFileSync(scratch(name, path), bytes);
  return scratch(name);
}

async function planQuickly(page: Page, input: string) {
  await drop(page, input);
  await page.getByLabel('Spacing', { exact: true }).fill('4');
  await findFront(page);
  return figuresOnScreen(page);
}

const twoSetsInAnotherFrame = () => [
  ...ctFiles(() => ({ FrameOfReferenceUID: '2.25.1' })),
  setFile(),
  setFile((set) => Object.assign(set, { SOPInstanceUID: '2.25.9', StructureSetLabel: 'Second' }), CLEAN, 'RS2'),
];

test('the app asks what the files leave open, and the answers travel with the export', async ({ page }) => {
  await drop(page, folderOf('ambiguous', twoSetsInAnotherFrame()));
  await page
    .getByRole('dialog', { name: 'Which structure set?' })
    .getByRole('button', { name: /"Second"/ })
    .click();
  await page.getByRole('button', { name: /^They do belong together/ }).click();
  await expect(page.getByRole('contentinfo')).toContainText('The frames of reference differ');
  await page.getByLabel('Spacing', { exact: true }).fill('4');
  await findFront(page);
  expect(readJson(await downloaded(button(page, 'Export JSON')))).toMatchObject({
    source: { structureSetUid: '2.25.9' },
    warnings: expect.arrayContaining([expect.stringContaining('taken to be the same')]),
  });
});

test('the command line names the flag that answers each question', () => {
  const input = folderOf('ambiguous', twoSetsInAnotherFrame());
  expect(flexiArc('inspect', input)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--structure-set "2.25.9"  ("Second"'),
  });
  expect(flexiArc('inspect', input, '--structure-set', '2.25.9').stderr).toContain('--frame-of-reference "ignore"');
  const { stdout, stderr } = flexiArc(
    'inspect',
    input,
    '--structure-set',
    '2.25.9',
    '--frame-of-reference',
    'ignore',
    '--json',
  );
  for (const text of [stderr, JSON.parse(stdout).warnings.join()]) expect(text).toContain('taken to be the same');
});

test('CT and structures may be dropped one after the other, and a case without a body is offered one', async ({
  page,
}) => {
  const bodiless = setFile(undefined, { ...CLEAN, structures: CLEAN.structures.slice(1) });
  const inputs = [folderOf('ct', ctFiles()), folderOf('rs', [bodiless])];
  await drop(page, inputs[0]);
  await expect(page.getByRole('alert')).toContainText('you can drop the rest now');
  await drop(page, inputs[1]);
  await page.getByRole('button', { name: /use one made from the image/ }).click();
  await expect(page.getByLabel('Role of auto')).toHaveValue('body');
  await expect(page.getByRole('contentinfo')).toContainText('The body is made from the image');
  await page.getByLabel('Spacing', { exact: true }).fill('4');
  await findFront(page);
  const path = await downloaded(button(page, 'Export JSON'));
  expect(flexiArcJson('score', ...inputs, '--settings', path, '--layers', path).coverageMean).toBe(
    readJson(path).coverageMean,
  );
});

test('each codec works in the browser too', async ({ page }) => {
  test.skip(!hasOtherWriters);
  const commands = ['dcmcrle', 'dcmcjpeg', 'dcmcjpls', 'gdcmconv --j2k', 'dcmconv +td'];
  await drop(
    page,
    folderOf('mixed', [...ctFiles().flatMap((file, at) => converted([file], commands[at % 5])), setFile()]),
  );
  await settled(page);
  for (const zMm of [22, 18, 14, 10]) {
    await expect(page.getByTestId('readout')).toContainText(`${zMm}.0 mm · 200 HU`);
    await page.getByRole('group', { name: 'Axial view' }).press('ArrowDown');
  }
});

test('the command line reads a compressed CT, and reports only that', () => {
  test.skip(!hasOtherWriters);
  const { status, stderr } = flexiArc(
    'inspect',
    folderOf('compressed', [...converted(ctFiles(), 'gdcmconv --j2k'), setFile()]),
  );
  expect([status, stderr]).toEqual([0, 'Reading DICOM\n']);
});

test('a name like markup, a formula or a path stays text', async ({ page }) => {
  const name = '=1+1 <img src=x> ../../x';
  await drop(
    page,
    folderOf('named', [...ctFiles(), setFile((set) => (set.StructureSetROISequence[1].ROIName = name))]),
  );
  await expect(page.getByText(name, { exact: true })).toBeVisible();
  await page.getByLabel('Spacing', { exact: true }).fill('4');
  await findFront(page);
  const path = await downloaded(button(page, 'Export CSV'));
  expect(basename(path)).toMatch(/^layers-1-1-img-src-x-x-est-\d+s\.csv$/);
  expect(readFileSync(path, 'utf8')).not.toContain('=');
});

test('a cancel at any stage, and a second drop in mid-load, leave a working app and its results', async ({
  page,
  lopsided,
}) => {
  const figures = await planQuickly(page, lopsided);
  await button(page, 'Open').click();
  await page.getByRole('menuitem', { name: 'Brain phantom' }).click();
  await button(page, 'Cancel').click();
  expect(await figuresOnScreen(page)).toEqual(figures);

  await page.getByLabel('Spacing', { exact: true }).fill('0.1');
  for (const phase of ['Tracing depths', 'Phase A']) {
    await button(page, 'Coverage only').click();
    await page.getByRole('progressbar', { name: phase }).waitFor();
    await button(page, 'Cancel').click();
  }
  await page.getByRole('button', { name: /^Run \d/ }).click();
  await page.getByRole('menuitem', { name: /^Run 1/ }).click();
  expect(await figuresOnScreen(page)).toEqual(figures);

  await button(page, 'Open').click();
  await page.getByRole('menuitem', { name: 'Lung phantom' }).click();
  await drop(page, lopsided);
  await expect(page.getByText('Your work on this case is back.')).toBeVisible();
  await page.getByLabel('Spacing', { exact: true }).fill('4');
  await findFront(page);
  expect(await figuresOnScreen(page)).toEqual(figures);
});

// An error in a worker reaches the console, so this page does not watch it.
test('a worker that dies, and storage that is full, leave a working app and its results', async ({
  browser,
  appUrl,
  lopsided,
}) => {
  const page = await browser.newPage();
  await page.goto(appUrl);
  const figures = await planQuickly(page, lopsided);
  await page.getByLabel('Spacing', { exact: true }).fill('0.1');
  await button(page, 'Coverage only').click();
  await page
    .workers()
    .at(-1)!
    .evaluate(() => void setTimeout(() => reportError(new Error('out of memory'))));
  await expect(page.getByRole('alert')).toContainText('A worker has died');

  await page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException('The quota is used up.', 'QuotaExceededError');
    };
  });
  await page.getByLabel('Spacing', { exact: true }).fill('4');
  await expect(page.getByText('This browser cannot keep your work: The quota is used up.')).toBeVisible();
  await findFront(page);
  expect(await figuresOnScreen(page)).toEqual(figures);

  await page.workers()[0].evaluate(() => void setTimeout(() => reportError(new Error('out of memory'))));
  await findFront(page);
  await expect(page.getByText(/open the case again/).first()).toBeVisible();
  expect(await downloaded(button(page, 'Export CSV'))).toMatch(/\.csv$/);
  await page.close();
});

test('Ctrl-C, or a file that cannot be written, leaves the earlier files as they were', async ({ lopsided }) => {
  const out = folderOf('out', [{ path: 'front.json', bytes: Buffer.from('earlier') }]);
  const args = [
    'plan',
    lopsided,
    '--settings',
    scratchFile('quick.json', { target: 'CTV', arc: { spacingDeg: 3 } }),
    '--out',
    out,
  ];
  const child = spawn(process.execPath, [COMMAND_LINE, ...args]);
  child.stderr.on('data', (line) => String(line).includes('Phase A') && child.kill('SIGINT'));
  expect(await once(child, 'exit')).toEqual([130, null]);
  expect(readdirSync(out)).toEqual(['front.json']);

  mkdirSync(`${out}/layers.csv`);
  expect(flexiArc(...args)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('layers.csv could not be written'),
  });
  expect([readdirSync(out), readFileSync(`${out}/front.json`, 'utf8')]).toEqual([
    ['front.json', 'layers.csv'],
    'earlier',
  ]);
});

test('what is past a limit is refused under a cap on memory and time', () => {
  const megabyte = deflateRawSync(Buffer.alloc(1e6), { finishFlush: constants.Z_FULL_FLUSH });
  const endless = Buffer.concat([...indices(8000).map(() => megabyte), deflateRawSync('')]);
  /** A zip of one deflated entry, whose headers state any size. */
  const zipOf = (deflated: Buffer, statedSize: number) => {
    const entry = Buffer.alloc(26);
    [
      [20, 0],
      [8, 4],
      [1, 22],
    ].forEach(([value, at]) => entry.writeUInt16LE(value, at));
    [
      [deflated.length, 14],
      [statedSize, 18],
    ].forEach(([value, at]) => entry.writeUInt32LE(value, at));
    const local = Buffer.concat([Buffer.from('PK\x03\x04'), entry, Buffer.from('x'), deflated]);
    const end = Buffer.concat([Buffer.from('PK\x05\x06\0\0\0\0\x01\0\x01\0\x2f\0\0\0'), Buffer.alloc(6)]);
    end.writeUInt32LE(local.length, 16);
    return Buffer.concat([local, Buffer.from('PK\x01\x02\x14\0'), entry, Buffer.alloc(14), Buffer.from('x'), end]);
  };
  const header = Buffer.from(
    fileOf('', { SOPClassUID: '1.2.840.10008.5.1.4.1.1.2', SOPInstanceUID: '1' }, '1.2.840.10008.1.2.1.99').bytes,
  );
  const deflatedSlice = Buffer.concat([
    header.subarray(0, 144 + header.readUInt32LE(140)),
    endless.subarray(0, 1000 * megabyte.length),
  ]);
  const nested = indices(3).reduce<LoadedFile>(
    (inner) =>
      zipped(
        'bomb.zip',
        indices(30).map((at) => ({ ...inner, path: `${at}.zip` })),
      ),
    zipped('', [{ path: 'x', bytes: new Uint8Array(3e7) }]),
  );
  const block = makePatient({ size: [512, 512, 17], originMm: [0, 0, 0], spacingMm: [1, 1, 1] }, () => 0, [
    prism('CTV', rectangle(0, 0, 511, 511), [0, 16]),
    prism('Part', rectangle(0, 0, 400, 400), [0, 16]),
  ]);
  const blockFolder = caseFolder('block', block);
  const alone = (name: string, bytes: Uint8Array) => [folderOf(name, [{ path: name, bytes }]), '--target', 'CTV'];

  const refusals: [string[], RegExp][] = [
    [alone('honest', zipOf(endless, 4e9)), /would unpack to far more/],
    [alone('lying', zipOf(endless, 5000)), /could not be read/],
    [alone('nested', nested.bytes), /would unpack to far more/],
    [alone('deflated', deflatedSlice), /inflates to far more/],
    [
      [folderOf('absurd', [...ctFiles(() => ({ Rows: 65_535, Columns: 65_535 })), setFile()]), '--target', 'CTV'],
      /The limits are/,
    ],
    [[blockFolder, '--target', 'CTV'], /and the limit is 4,000,000 voxels/],
    [
      [blockFolder, '--settings', scratchFile('fine.json', { target: 'Part', arc: { spacingDeg: 0.1 } })],
      /GB, and the limit is 7/,
    ],
  ];
  for (const [args, message] of refusals) {
    const flags = ['--max-old-space-size=400', '--import', './bench/report-memory.js'];
    const { status, stderr } = spawnSync(
      process.execPath,
      [...flags, COMMAND_LINE, 'plan', ...args, '--workers', '2', '--out', scratch('out')],
      { encoding: 'utf8', timeout: 30_000 },
    );
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(Number(/Peak (\d+) kB/.exec(stderr)?.[1]), stderr).toBeLessThan(800_000);
  }
});
