import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { button, drop, findFront, goTo, menuItem, panel } from '../scripts/drive';
import { lopsidedPatient } from '../testing/patients';
import {
  asShown,
  caseFolder,
  choose,
  downloaded,
  expect,
  figuresOnScreen,
  flexiArcJson,
  readJson,
  scratchFile,
  test,
} from './fixtures';

function otherCt() {
  const patient = lopsidedPatient();
  return caseFolder('other', { ...patient, source: { ...patient.source, ctSeriesUid: '2.25.99' } });
}

async function planAndPin(page: Page, folder: string) {
  await drop(page, folder);
  await page.getByLabel('Spacing', { exact: true }).fill('4');
  await findFront(page);
  await button(page, 'Pin').click();
  return figuresOnScreen(page);
}

async function expectWork(page: Page, figures: object) {
  await expect(button(page, 'Unpin A')).toBeVisible();
  await expect(page.getByLabel('Spacing', { exact: true })).toHaveValue('4');
  await expect(page.getByTestId('wash')).toHaveCount(3);
  await expect(page.getByText(/^Stale/)).toHaveCount(0);
  expect(await figuresOnScreen(page)).toEqual(figures);
}

async function erase(page: Page) {
  await button(page, 'Stored data').click();
  await Promise.all([page.waitForEvent('load'), button(page, 'Erase everything').click()]);
}

test('work comes back after a reload, goes with one control, and opens again from its file', async ({
  page,
  lopsided,
}) => {
  const figures = await planAndPin(page, lopsided);
  const file = await downloaded(await menuItem(page, 'Save', /^Work/));
  expect(readFileSync(file, 'utf8')).not.toMatch(/Doe|lopsided/);
  await page.reload();
  await drop(page, lopsided);
  await expectWork(page, figures);

  await erase(page);
  await drop(page, lopsided);
  await expect(page.getByLabel('Spacing', { exact: true })).toHaveValue('1');
  await expect(page.getByTestId('plan-point')).toHaveCount(0);
  await choose(await menuItem(page, 'Open', 'Saved work'), file);
  await expectWork(page, figures);

  await drop(page, otherCt());
  await expect(page.getByTestId('plan-point')).toHaveCount(0);
  await drop(page, file);
  await expect(page.getByRole('alert')).toContainText(
    'flexi-arc-work.json is for another CT: the series 2.25.73, where 2.25.99 is open',
  );
});

test("the clinic's calibration and energies are used, remembered, and do the same on the command line", async ({
  page,
  lopsided,
}) => {
  const energies = [...Array(40).keys()].map((at) => 70 + 3.25 * at);
  await drop(page, lopsided);
  await page.getByLabel('Spacing', { exact: true }).fill('4');
  await button(page, 'Calibration (generic)').click();
  await choose(button(page, 'Import curve…'), scratchFile('curve.csv', 'HU;SPR\n-1000;0\n0;1\n1000;1,5\n'));
  await page.getByLabel('RSP of row 3').fill('1.6');
  await expect(page.getByRole('img', { name: 'Calibration curve' }).locator('circle')).toHaveCount(3);
  await expect(page.getByTestId('readout')).toContainText('200 HU · RSP 1.120');
  await expect(page.getByText('generic')).toHaveCount(0);
  await button(page, 'Machine').click();
  await choose(button(page, 'Import machine…'), scratchFile('energies.txt', energies.join('\n')));
  await page.getByLabel('Switch up').fill('3');
  await findFront(page);

  const layers = await downloaded(button(page, 'Export CSV'));
  const settings = await downloaded(await menuItem(page, 'Save', /^Settings/));
  const scored = flexiArcJson('score', lopsided, '--settings', settings, '--layers', layers);
  expect(await figuresOnScreen(page)).toMatchObject(asShown(scored));
  expect(energies).toEqual(
    expect.arrayContaining(scored.layers.map(({ energyMeV }: { energyMeV: number }) => energyMeV)),
  );
  expect(scored.warnings).toEqual([]);

  await page.reload();
  await drop(page, otherCt());
  await panel(page, 'Settings').waitFor();
  const { calibration, machine } = readJson(settings);
  expect(readJson(await downloaded(await menuItem(page, 'Save', /^Settings/)))).toMatchObject({
    calibration,
    machine,
    arc: { spacingDeg: 1 },
  });
  await erase(page);
  expect(await page.evaluate(() => localStorage.length)).toBe(0);
});

test('a comparison that release 1 kept in the browser opens whole, and goes stale with its settings', async ({
  page,
  lopsided,
}) => {
  const stored = readFileSync('testing/fixtures/v1/browser-work.json', 'utf8');
  await page.evaluate(
    (work) =>
      new Promise((done) => {
        const opening = indexedDB.open('flexi-arc');
        opening.onupgradeneeded = () => opening.result.createObjectStore('work');
        opening.onsuccess = () => {
          opening.result
            .transaction('work', 'readwrite')
            .objectStore('work')
            .put(work, ['2.25.73', '2.25.75', '']).onsuccess = done;
        };
      }),
    stored,
  );
  await drop(page, lopsided);
  await expect(button(page, 'Unpin A')).toBeVisible();

  await goTo(page, 'Compare');
  const table = page.getByRole('table', { name: 'Comparison' });
  const timesS = JSON.parse(stored).doses.map(({ plan }: { plan: { idealTimeS: number } }) =>
    plan.idealTimeS.toFixed(1),
  );
  expect(
    (await table.getByRole('row', { name: 'Without overheads' }).getByRole('cell').allInnerTexts()).slice(1).sort(),
  ).toEqual(timesS.sort());
  await expect(page.locator('.dose-picture')).toHaveCount(7);
  await expect(page.getByTestId('outcome')).toContainText('“IMPT”');
  await expect(page.getByText(/^Stale/)).toHaveCount(0);

  await button(page, 'Add field').click();
  await expect(page.getByText('since “IMPT” was calculated')).toBeVisible();
  await expect(page.getByTestId('outcome')).not.toContainText('“IMPT”');
  await button(page, 'Use suggested fields').click();
  await expect(page.getByText(/^Stale/)).toHaveCount(0);

  await goTo(page, 'Layers');
  await button(page, 'Forbid angles').click();
  await goTo(page, 'Compare');
  await expect(page.getByTestId('outcome')).toHaveCount(0);
  await expect(table.getByRole('row', { name: 'Goals met' })).toHaveText(`Goals met${'stale'.repeat(7)}`);
});
