import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { button, jobDone, menuItem, panel } from '../scripts/drive';
import { TINY_SETTINGS } from '../testing/patients';
import { downloaded, expect, expectAccessible, flexiArc, open, readJson, scratch, scratchFile, test } from './fixtures';

const CASES = process.env.FLEXI_ARC_CASES;

test('one press on a real case gives a suggested plan, whose layer list avoids the hazardous angles', async ({
  page,
}) => {
  test.skip(!CASES, 'FLEXI_ARC_CASES is not set.');
  const stem = join(CASES!, 'cases', 'breast');
  await open(page, `${stem}.zip`, {
    ...readJson(`${stem}.settings.json`),
    arc: { spacingDeg: 6 },
    search: { effort: 'quick' },
    dose: { gridMm: 5, spotSpacingMm: 9, effort: 'quick', engine: 'pencil-beam' },
  });
  await expect(page.getByRole('group', { name: 'Prescription' }).getByLabel('Dose')).toHaveValue('60');
  await button(page, 'Find the front').click();
  await page.getByTestId('plan-point').first().waitFor();
  await jobDone(page);
  expect(await page.getByTestId('dose-point').count()).toBeGreaterThanOrEqual(8);
  await page.locator('[data-mark=Suggested]').click();

  await expect(panel(page, 'Dose of the plan')).toContainText('5 of 5');
  await expect(page.getByTestId('dvh-line').first()).toBeAttached();
  await expect(page.getByTestId('hazard-wedge').first()).toBeAttached();
  const [heading, ...rows] = readFileSync(await downloaded(button(page, 'Export the layer list')), 'utf8')
    .trim()
    .split('\n');
  expect(rows).toHaveLength(await page.getByTestId('layer-dot').count());
  const anglesDeg = rows.map((row) => Number(row.split(',')[heading.split(',').indexOf('gantryDeg')]));
  const warned = [...(await page.getByRole('contentinfo').innerText()).matchAll(/(\d+)° to (\d+)°/g)];
  expect(warned).not.toEqual([]);
  for (const [, from, to] of warned)
    expect(anglesDeg.filter((deg) => deg >= Number(from) && deg <= Number(to))).toEqual([]);
  await expectAccessible(page);
});

test('the suggestion is checked by Monte Carlo, and the front takes LET, a clicked layer list and more plans', async ({
  page,
  lopsided,
}) => {
  await open(page, lopsided, {
    ...TINY_SETTINGS,
    arc: { startDeg: 0, stopDeg: 120, spacingDeg: 4 },
    dose: {
      ...TINY_SETTINGS.dose,
      engine: 'auto',
      uncertaintyPercent: 3,
      goals: [{ goal: 'D50% >= 90 %' }],
      hotSpotGoals: false,
    },
  });
  await button(page, 'Find the front').click();
  await expect(page.getByTestId('suggestion')).toContainText('room to spare under Monte Carlo', { timeout: 120_000 });
  await expect(panel(page, 'Selected plan')).toContainText(/Suggested.*Delivery time/);
  const points = page.getByTestId('dose-point');
  const count = await points.count();

  await page.getByLabel('Quality shown').selectOption('CTV, LET (keV/µm)');
  await expect(points).toHaveCount(count, { timeout: 60_000 });
  // Protons that stop in a target give it a mean LET of a few keV/µm.
  await expect(points.first()).toContainText(/LET \(keV\/µm\) [2-5](\.\d+)?,/);

  await page.getByLabel('Quality shown').selectOption('HI');
  await (await menuItem(page, 'More plans', 'With more sparing of Heart')).click();
  await page.getByText(/^Found .* near “By dose.*Heart/).waitFor();
  expect(await points.count()).toBeGreaterThanOrEqual(count);

  await page.getByRole('radio', { name: 'Coverage', exact: true }).click();
  await page.getByTestId('plan-point').last().click();
  await expect(panel(page, 'Selected plan')).toContainText('Est. time');
  await expect(panel(page, 'Selected plan')).toContainText('Delivery time', { timeout: 60_000 });
});

const IMPOSSIBLE = {
  ...TINY_SETTINGS,
  dose: { ...TINY_SETTINGS.dose, goals: [{ goal: 'D50% >= 200 %' }], hotSpotGoals: false },
};

test('if no plan meets the goals, the nearest is offered as such, and says so at export', async ({
  page,
  lopsided,
}) => {
  await open(page, lopsided, IMPOSSIBLE);
  await button(page, 'Find the front').click();
  await page.locator('[data-mark=Nearest]').click({ timeout: 60_000 });
  await expect(page.getByTestId('suggestion')).toContainText(
    /No plan meets every goal.*D50% >= 200 % of CTV.*It may help to/,
  );
  await downloaded(button(page, 'Export the layer list'));
  await expect(page.getByText(/csv is saved\. This plan misses the goal D50%/)).toBeVisible();
});

test('dose-front writes the nearest plan under its own name, and leaves no older layer list behind', ({ lopsided }) => {
  const older = scratchFile('dose-layers.csv', 'gantryDeg,energyMeV\n0,100');
  const { stdout, stderr } = flexiArc(
    'dose-front',
    lopsided,
    '--settings',
    scratchFile('settings.json', IMPOSSIBLE),
    '--out',
    scratch(),
  );
  expect([stdout, stderr]).toEqual([
    expect.stringContaining('The nearest is'),
    expect.stringContaining('misses the goal'),
  ]);
  expect([older, scratch('nearest-layers.csv')].map(existsSync)).toEqual([false, true]);
  const { plans } = readJson(scratch('dose-front.json'));
  expect(
    ['suggested', 'nearest'].map((key) => plans.filter((plan: Record<string, boolean>) => plan[key]).length),
  ).toEqual([0, 1]);
});
