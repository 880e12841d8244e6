import { existsSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { button, goTo, jobDone, menuItem, panel } from '../scripts/drive';
import { COARSE_SETTINGS, TINY_SETTINGS } from '../testing/patients';
import {
  downloaded,
  expect,
  expectAccessible,
  flexiArc,
  flexiArcJson,
  open,
  readJson,
  scratch,
  scratchFile,
  test,
} from './fixtures';

test('a front by dose keeps its plans when stopped, and they join a comparison whose report opens offline', async ({
  page,
  context,
  lopsided,
}) => {
  await open(page, lopsided);
  await goTo(page, 'Dose');
  await button(page, 'Find the front').click();
  const points = page.getByTestId('dose-point');
  await points.nth(1).waitFor({ timeout: 120_000 });
  await button(page, 'Cancel').click();
  await expect(page.getByTestId('suggestion')).toContainText('Unfinished');
  await expect(page.locator('[data-mark=Suggested]')).toHaveCount(0);
  await points.first().click();
  const name = (await points.first().getAttribute('aria-label')) ?? '';
  await expect(panel(page, 'Dose of the plan').getByRole('heading')).toHaveText(name);
  const layerCount = await page.getByTestId('layer-dot').count();
  expect(
    readFileSync(await downloaded(await menuItem(page, 'Export', 'Layer list')), 'utf8')
      .trim()
      .split('\n'),
  ).toHaveLength(layerCount + 1);
  await page.getByLabel('Quality shown').selectOption('Heart, mean (Gy)');
  await button(page, 'Pin').click();

  await goTo(page, 'Compare');
  await page.getByLabel('With plans chosen by dose').uncheck();
  await button(page, 'Run the comparison').click();
  await jobDone(page);
  const table = page.getByRole('table', { name: 'Comparison' });
  for (const heading of [
    'Quick',
    'Suggested',
    'Long',
    name,
    'Even sectors 2°',
    'Even sectors 3°',
    'Even sectors 4°',
    'IMPT',
  ])
    await expect(table.getByRole('columnheader', { name: heading })).toBeVisible();
  await page.getByText('Difference from').click();
  await expect(page.getByRole('img', { name: 'IMPT − Even sectors 2°, axial view' })).toBeVisible();
  await expectAccessible(page);
  const [rows, outcome] = [await table.locator('tbody').textContent(), await page.getByTestId('outcome').textContent()];
  expect(outcome).toMatch(/as good a dose as “Even sectors 2°”.*as good a dose as “IMPT”/);
  const report = await downloaded(button(page, 'Save the report'));
  expect(readFileSync(report, 'utf8')).not.toContain('Doe');
  await goTo(page, 'Layers');
  await page.getByRole('radio', { name: 'Coverage', exact: true }).click();
  await expect(page.getByTestId('pin-point')).toHaveCount(4);

  await context.setOffline(true);
  const requests: string[] = [];
  context.on('request', (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(report).href);
  await expect(page.getByRole('heading', { name: `Chosen plan: ${name}` })).toBeVisible();
  await expect(page.getByTestId('outcome')).toHaveText(outcome ?? '');
  await expect(table.locator('tbody')).toHaveText(rows ?? '');
  expect(requests.filter((url) => !url.startsWith('data:'))).toEqual([pathToFileURL(report).href]);
  expect((await page.pdf({ preferCSSPageSize: true })).toString('latin1')).toMatch(
    /MediaBox \[0 0 59[45]\.\d+ 84[12]\./,
  );
});

test('compare and dose-front write their files', ({ lopsided }) => {
  const arc = { startDeg: 0, stopDeg: 90, spacingDeg: 3 };
  const common = [
    lopsided,
    '--settings',
    scratchFile('settings.json', { ...COARSE_SETTINGS, arc }),
    '--out',
    scratch('out'),
  ];
  const { plans } = flexiArcJson('dose-front', ...common);
  expect(readJson(scratch('out', 'dose-front.json')).plans).toEqual(plans);
  expect(plans.length).toBeGreaterThanOrEqual(8);
  const suggested = plans.find((plan: { suggested: boolean }) => plan.suggested);
  expect(suggested).toMatchObject({ kind: 'dose-guided', meetsGoals: true });
  expect([readJson(scratch('out', 'dose.json')).nominal, existsSync(scratch('out', 'RP.dcm'))]).toEqual([
    suggested.nominal,
    true,
  ]);

  const { status, stdout } = flexiArc(
    'compare',
    ...common,
    '--layers',
    scratch('out', 'dose-layers.csv'),
    '--name-patient',
  );
  expect([status, stdout]).toEqual([0, expect.stringContaining('as good a dose as “IMPT”')]);
  const compared = readJson(scratch('out', 'compare.json')).plans;
  expect({
    ...compared.find(({ name }: { name: string }) => name === suggested.name),
    suggested: true,
    nearest: false,
  }).toEqual(suggested);
  expect(compared.slice(-5).map(({ kind }: { kind: string }) => kind)).toEqual([
    'even-sectors',
    'even-sectors',
    'even-sectors',
    'impt',
    'imported',
  ]);
  expect(Object.keys(compared[0])).toEqual(
    expect.arrayContaining(['name', 'layerCount', 'idealTimeS', 'hi', 'ci', 'worstD98Gy', 'organMeanGy', 'layers']),
  );
  expect(Math.abs(compared.at(-1).worstD98Gy - suggested.worstD98Gy)).toBeLessThan(0.3);
  expect(readFileSync(scratch('out', 'report.html'), 'utf8')).toContain('Doe');
});

test('a comparison by the pencil beam has its chosen plan confirmed by Monte Carlo', ({ lopsided }) => {
  const settings = scratchFile('settings.json', {
    ...TINY_SETTINGS,
    dose: { ...TINY_SETTINGS.dose, engine: 'auto', uncertaintyPercent: 3 },
  });
  const { plans, confirmed } = flexiArcJson(
    'compare',
    lopsided,
    '--settings',
    settings,
    '--methods',
    'impt',
    '--out',
    scratch('out'),
  );
  expect([...plans, confirmed]).toMatchObject([
    { name: 'IMPT', engine: 'pencil-beam' },
    { name: 'IMPT', engine: 'monte-carlo' },
  ]);
  expect(readFileSync(scratch('out', 'report.html'), 'utf8')).toContain('Wedenberg');
});
