import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Page } from '@playwright/test';
import { unzipSync } from 'fflate';
import { button, doseConfirmed, findFront, goTo, menuItem, panel, settled } from '../scripts/drive';
import { STALE_NOTICE } from '../src/core/io/results/plan-result';
import { TINY_SETTINGS } from '../testing/patients';
import { downloaded, expect, expectAccessible, flexiArcJson, open, readJson, scratch, test } from './fixtures';

/** Finds the front and starts the suggested plan's dose. Returns a function that computes it on one worker of the command line. */
async function startDose(page: Page, folder: string, given?: object) {
  const settings = await open(page, folder, given);
  await findFront(page);
  const layers = await downloaded(button(page, 'Export CSV'));
  await button(page, 'Compute the dose').click();
  return () =>
    flexiArcJson('dose', folder, '--settings', settings, '--layers', layers, '--workers', '1', '--out', scratch('out'));
}

test('a layer list gets the dose that the command line gives, and it is exported, judged anew and kept', async ({
  page,
  lopsided,
}) => {
  const byCommandLine = await startDose(page, lopsided);
  const figures = page.getByRole('table', { name: 'Figures of the dose' });
  await expect(figures).toBeVisible();

  // The page computes the plan on all its workers together, and must get the very numbers of a single one.
  const expected = byCommandLine();
  await expect(panel(page, 'Dose of the plan')).toContainText(
    `converged in ${expected.convergence.iterations} iterations`,
  );
  await expect(figures.getByRole('row', { name: 'D98' })).toHaveText(
    `D98 (Gy)${expected.nominal.d98Gy.toFixed(2)}${expected.worstD98Gy.toFixed(2)}`,
  );
  expect(readJson(await downloaded(await menuItem(page, 'Export', 'Figures and layers')))).toMatchObject({
    ...expected,
    warnings: expect.any(Array),
  });
  expect(readFileSync(await downloaded(await menuItem(page, 'Export', 'DVHs')), 'utf8')).toBe(
    readFileSync(scratch('out', 'dvh.csv'), 'utf8'),
  );
  const dicom = unzipSync(readFileSync(await downloaded(await menuItem(page, 'Export', 'as one arc'))));
  expect(Object.keys(dicom)).toEqual(['RP.dcm', 'RD.dcm']);
  expect(Buffer.from(dicom['RP.dcm']).includes('Doe')).toBe(true);

  await settled(page);
  await expect(page.getByTestId('isodoses')).toHaveCount(3);
  await expect(page.getByTestId('readout')).toContainText(/· (59|60|61)\.\d Gy/);
  await expect(page.getByTestId('dvh-band')).toHaveCount(2);
  await expect(figures.getByRole('row').nth(1)).toHaveText(`Body D0.03cc (Gy)${expected.bodyMaxGy.toFixed(2)}`);
  await button(page, 'Statistics of all structures').click();
  const { nominal, worst } = expected.structures.Heart;
  await expect(page.getByRole('dialog').getByRole('row', { name: 'Heart' })).toContainText(
    `${nominal.maxGy.toFixed(1)} (${worst.maxGy.toFixed(1)})`,
  );
  await expectAccessible(page);
  await button(page, 'Close').click();
  await expect(panel(page, 'Dose of the plan')).toContainText('not Monte Carlo');

  // With next to no dose in the heart, its NTCP is Φ(-1 / m), which is 15.9 % for an m of 1.
  await button(page, 'NTCP endpoints (1)').click();
  await page.getByLabel('TD50').fill('1e6');
  await page.getByLabel('m', { exact: true }).fill('1');
  await expect(page.getByRole('table', { name: 'Complications' })).toContainText(
    'Edited, after Fukada et al. 202115.9 (floor)',
  );
  await expect(page.getByText('Stale', { exact: true })).toBeHidden();

  await button(page, 'Clinical goals (5)').click();
  await button(page, 'Add goal').click();
  await page.getByLabel('Goal', { exact: true }).last().fill('V20 <= 35');
  await expect(page.getByText('A goal must read like')).toBeVisible();
  await page.getByLabel('Goal', { exact: true }).last().fill('Dmean >= 50 Gy');
  await expect(page.getByText('Stale', { exact: true })).toBeVisible();
  await expect(panel(page, 'Dose of the plan')).not.toContainText(/[✓✗]|\d of \d/);
  const stale = await downloaded(await menuItem(page, 'Export', 'Figures and layers'));
  expect([basename(stale), readJson(stale).warnings[0]]).toEqual([expect.stringMatching(/^stale-dose/), STALE_NOTICE]);
  await button(page, 'Dismiss').click();
  await button(page, 'Derived structures (0)').click();
  await page.getByLabel('Name', { exact: true }).fill('Rind');
  await page.getByLabel('Union of').selectOption('CTV');
  await page.getByLabel('Margin').fill('5');
  await page.getByLabel('Less', { exact: true }).selectOption('CTV');
  await button(page, 'Add this structure').click();
  await button(page, 'Objectives (automatic)').click();
  await expectAccessible(page);
  await button(page, 'Compute the dose').click();
  await expect(page.getByRole('row', { name: 'Dmean >= 50 Gy' })).toContainText('✗');
  await expect(panel(page, 'Dose of the plan')).toContainText(/[0-5] of 6/);
  await button(page, 'Structures').click();
  await page.getByRole('checkbox', { name: 'Rind' }).check();
  const curves = () => page.getByTestId('dvh-line').first().getAttribute('d');
  const [shown, curve] = [await figures.innerText(), await curves()];

  await page.reload();
  await open(page, lopsided);
  await goTo(page, 'Dose');
  await expect(figures).toHaveText(shown, { useInnerText: true });
  const ends = (path: string | null) =>
    path?.split('L').map((point) => Math.round(Number(point.split(' ')[0].replace('M', ''))));
  expect(ends(await curves())).toEqual(ends(curve));
});

test('Monte Carlo follows the pencil beam with the figures of the command line, and brings LET and gamma', async ({
  page,
  lopsided,
}) => {
  const byCommandLine = await startDose(page, lopsided, {
    ...TINY_SETTINGS,
    dose: { ...TINY_SETTINGS.dose, engine: 'auto' },
  });
  await expect(panel(page, 'Dose of the plan')).toContainText('Monte Carlo has not yet corrected');
  await doseConfirmed(page);
  const expected = byCommandLine();
  expect(readJson(await downloaded(await menuItem(page, 'Export', 'Figures and layers')))).toMatchObject({
    ...expected,
    engine: 'monte-carlo',
    warnings: expect.any(Array),
  });
  const dicom = unzipSync(readFileSync(await downloaded(await menuItem(page, 'Export', 'as one arc'))));
  expect(Object.keys(dicom)).toEqual(['RP.dcm', 'RD.dcm', 'LET.dcm']);

  await settled(page);
  await expect(page.getByTestId('readout')).toContainText('keV/µm');
  for (const quantity of ['let', 'difference', 'gamma']) {
    await page.getByLabel('Quantity shown').selectOption(quantity);
    await expect(page.getByTestId('cell-wash').locator('path').first()).toBeAttached();
  }
  await page.getByRole('radio', { name: 'LET' }).click({ force: true });
  await expect(page.getByTestId('let-line').first()).toBeAttached();
  await button(page, 'LET and variable RBE').click();
  await expect(page.getByRole('dialog').getByRole('row', { name: 'McNamara' }).first()).toContainText(
    expected.variableRbe.CTV.mcnamara.meanGy.toFixed(1),
  );
  await expectAccessible(page);
});

test('a job that would not fit offers a coarser grid, and a cancelled one leaves no dose', async ({ page }) => {
  await page.getByRole('button', { name: 'Oesophagus' }).click();
  await page.getByLabel('Spacing', { exact: true }).fill('6');
  await goTo(page, 'Dose');
  await button(page, 'Calculation').click();
  await page.getByLabel('Dose grid').fill('1');
  await button(page, 'Find the front').click();
  await page.getByRole('button', { name: 'Use a grid of 2 mm' }).click();
  await expect(page.getByLabel('Dose grid')).toHaveValue('2');
  await button(page, 'Cancel').click();
  await expect(button(page, 'Find the front')).toBeEnabled();
  await expect(page.getByTestId('dose-point')).toHaveCount(0);
});
