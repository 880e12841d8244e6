import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { button, drop, findFront, panel } from '../scripts/drive';
import { lopsidedPatient, prism, rectangle } from '../testing/patients';
import { hasRealCases, realPath } from '../testing/real-cases';
import {
  asShown,
  caseFolder,
  choose,
  downloaded,
  expect,
  figuresOnScreen,
  flexiArcJson,
  readJson,
  scratch,
  scratchFile,
  test,
} from './fixtures';
import { staticHost } from './static-host';

async function pickExportAndRescore(page: Page, input: string, ...settings: string[]) {
  await drop(page, input);
  await findFront(page);
  const suggested = await figuresOnScreen(page);
  await page.getByTestId('plan-point').last().click();
  await expect.poll(() => figuresOnScreen(page)).not.toEqual(suggested);
  const layers = await downloaded(button(page, 'Export CSV'));
  expect(await figuresOnScreen(page)).toMatchObject(
    asShown(flexiArcJson('score', input, ...settings, '--layers', layers)),
  );
}

test('a dropped folder gives a front, and the clicked plan exports with the figures on screen', async ({
  page,
  lopsided,
}) => {
  await pickExportAndRescore(page, lopsided, '--target', 'CTV', '--oar', 'Heart');

  const json = readFileSync(await downloaded(button(page, 'Export JSON')), 'utf8');
  expect(JSON.parse(json)).toMatchObject({
    formatVersion: 1,
    flexiArcVersion: readJson('package.json').version,
    rangeShifterMm: 40,
    settings: { target: 'CTV', seed: 1, calibration: expect.any(Array) },
    source: lopsidedPatient().source,
  });
  expect(json).not.toMatch(/Doe|lopsided/);
});

test('so does lung-small', async ({ page }) => {
  test.skip(!hasRealCases);
  await pickExportAndRescore(
    page,
    realPath('cases/lung-small.zip'),
    '--settings',
    realPath('cases/lung-small.settings.json'),
  );
});

test('a JPEG 2000 case opens from the file picker', async ({ page }) => {
  test.skip(!hasRealCases);
  await choose(button(page, 'Choose files or a zip'), realPath('cases/breast.zip'));
  await expect(page.getByLabel('Role of BODY')).toHaveValue('body');
});

test("a page that cannot share memory finds the command line's front", async ({ page, lopsided }) => {
  await page.goto(await staticHost());
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
  await drop(page, lopsided);
  await findFront(page);
  const exported = await downloaded(button(page, 'Export JSON'));
  const { front } = flexiArcJson('plan', lopsided, '--settings', exported, '--workers', '3', '--out', scratch('out'));
  await expect(page.getByTestId('plan-point')).toHaveCount(front.length);
  expect(readJson(exported)).toMatchObject(front.find((plan: { suggested: boolean }) => plan.suggested));
});

test('the page takes input while a built-in case runs, and Cancel keeps the front so far', async ({ page }) => {
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
  await page.getByRole('button', { name: /^Oesophagus/ }).click();
  await button(page, 'Search').click();
  // Long enough to outlast the test.
  await page.getByLabel('Counts to refine').fill('5/'.repeat(50));
  await button(page, 'Coverage only').click();
  await expect(page.getByRole('progressbar', { name: 'Phase B: refining' })).toBeVisible({ timeout: 120_000 });
  await page.getByLabel('Coverage shown').selectOption('10th percentile');
  await expect(panel(page, 'Trade-off').getByText('10th percentile coverage')).toBeVisible();
  await button(page, 'Cancel').click();
  await expect(button(page, 'Resume')).toBeVisible();
  await expect(page.getByTestId('dead-angles').first()).toBeVisible();
  expect(readJson(await downloaded(button(page, 'Export JSON'))).warnings).toContainEqual(
    expect.stringContaining('had not finished'),
  );
});

test('the plots follow keyboard, filter and pointer, and a changed setting marks them stale', async ({
  page,
  lopsided,
}) => {
  await drop(page, lopsided);
  await findFront(page);
  const points = page.getByTestId('plan-point');
  const all = await points.count();
  await page.getByLabel('Short, covering only').check();
  await expect.poll(() => points.count()).toBeLessThan(all);
  await page.getByLabel('Short, covering only').uncheck();
  await points.last().hover();
  await expect(page.getByTestId('plan-tooltip')).toContainText('Min. coverage');

  await page.getByRole('group', { name: /^Pareto plot/ }).press('End');
  const { layers, timeProxyS } = readJson(await downloaded(button(page, 'Export JSON')));
  await expect(points.last()).toHaveAttribute('data-selected', 'true');
  await expect(panel(page, 'Selected plan')).toContainText(timeProxyS.toFixed(1));
  const dots = await page
    .getByTestId('layer-dot')
    .evaluateAll((all) => all.map((dot) => ['cx', 'cy'].map((key) => Number(dot.getAttribute(key)))));
  const clockwiseFromTop = dots.map(([x, y]) => Math.round((Math.atan2(x, -y) * 180) / Math.PI + 360) % 360);
  expect(clockwiseFromTop).toEqual(layers.map(({ gantryDeg }: { gantryDeg: number }) => gantryDeg));
  await expect(page.getByTestId('sector')).toHaveCount(layers.at(-1).sector);
  await expect(page.getByTestId('switch-up')).toHaveCount(
    layers.filter((layer: { wetMm: number }, at: number) => layer.wetMm > layers[at - 1]?.wetMm).length,
  );

  const stale = page.getByText(/^Stale: /);
  await page.getByLabel('Blocking length of Heart').fill('12');
  await expect(stale).toBeVisible();
  await page.getByLabel('Blocking length of Heart').fill('10');
  await expect(stale).toBeHidden();
});

test('bad input says what to do, and leaves the open case as it is', async ({ page, lopsided }) => {
  const alert = page.getByRole('alert');
  await drop(page, scratchFile('notes.txt', 'hello'));
  await expect(alert).toContainText('No DICOM was found in 1 file. Export the planning CT');
  await drop(page, lopsided);
  await expect(page.getByLabel('Role of CTV')).toHaveValue('target');
  await drop(
    page,
    caseFolder('ct-only', lopsidedPatient(), (path) => path !== 'RS.dcm'),
  );
  await expect(alert).toContainText('No structure set (RTSTRUCT) was found');
  await drop(page, scratchFile('other.json', { target: '<b>PTV</b>' }));
  await expect(alert).toContainText('The target "<b>PTV</b>" is not in the structure set. Choose one of');

  await page.getByLabel('Spacing', { exact: true }).fill('0');
  await expect(page.getByText('Spacing must be at least 0.1, not 0.')).toBeVisible();
  await expect(button(page, 'Coverage only')).toBeDisabled();
  await page.getByLabel('Role of CTV').selectOption('none');
  await expect(page.getByText('Give one structure the role Target.')).toBeVisible();
});

test('a target that is hidden from every angle is explained', async ({ page }) => {
  const patient = lopsidedPatient();
  await drop(
    page,
    caseFolder('hidden', {
      ...patient,
      structures: [...patient.structures, prism('Sleeve', rectangle(0, -46, 60, 10), [0, 19])],
    }),
  );
  await page.getByLabel('Role of Sleeve').selectOption('organ');
  await findFront(page);
  await expect(page.getByRole('alert')).toContainText('hidden from every angle');
});
