import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { button, drop, findFront, menuItem, panel, settled } from '../scripts/drive';
import {
  asShown,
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
import { grey, picture } from './pixels';

const exported = async (page: Page) => readJson(await downloaded(button(page, 'Export JSON')));
const pareto = (page: Page) => page.getByRole('group', { name: /^Pareto plot/ });

test('before the search, the arc is set on the polar plot, with no new tracing, and forbidden angles get no layer', async ({
  page,
  lopsided,
}) => {
  let workersStarted = 0;
  await drop(page, lopsided);
  await settled(page);
  await expect(page.getByTestId('hidden-lobe')).toHaveCount(1);
  page.on('worker', () => workersStarted++);

  const slice = (await page.getByTestId('centre-slice').locator('image').boundingBox())!;
  const [x, y] = [slice.x + slice.width / 2, slice.y + slice.height / 2];
  await page.mouse.move(x - 70 * Math.sin(1.08), y + 70 * Math.cos(1.08));
  await expect(page.getByTestId('arc-caption')).toHaveText('242°: all hidden. Heart hides 100 %');
  await page.mouse.move(x + 70, y);
  // From the left, the shallowest voxel's centre is 28.5 mm in, and no organ is in the way.
  await expect(page.getByTestId('arc-caption')).toHaveText(/^90°: WET (28|29)–\d+ mm$/);

  await page.getByRole('slider', { name: 'End of the arc' }).hover();
  await page.mouse.down();
  await page.mouse.move(x + 100, y, { steps: 3 });
  await page.mouse.move(x, y + 140, { steps: 3 });
  await page.mouse.up();
  await expect(page.getByLabel('Stop', { exact: true })).toHaveValue('180');
  await page.getByRole('slider', { name: 'Beginning of the arc' }).press('PageUp');
  await expect(page.getByLabel('Start', { exact: true })).toHaveValue('10');
  await button(page, 'Forbid angles').click();
  await page.getByLabel('Forbidden range 1 from').fill('40');
  await page.getByLabel('Forbidden range 1 to').fill('100');
  await expect(page.getByTestId('forbidden-range')).toBeVisible();
  await button(page, 'Search').click();
  await page.getByLabel('Seed').fill('5');

  await findFront(page);
  await pareto(page).press('End');
  const anglesDeg: number[] = (await exported(page)).layers.map(({ gantryDeg }: { gantryDeg: number }) => gantryDeg);
  expect(anglesDeg.length).toBeGreaterThan(60);
  expect(anglesDeg.filter((angle) => angle < 10 || angle > 180 || (angle >= 40 && angle <= 100))).toEqual([]);
  expect(workersStarted).toBe(0);
});

test('any sector count can be refined, and a longer search is one that the command line repeats', async ({
  page,
  lopsided,
}) => {
  await drop(page, lopsided);
  await page.getByLabel('Spacing', { exact: true }).fill('3');
  await findFront(page);
  await page.getByRole('radio', { name: 'Sectors' }).click();
  await expect(page.getByRole('button', { name: /^Refine/ })).toHaveCount(16);
  await button(page, 'Refine 19 sectors').click();
  await button(page, 'Search longer').click();
  await expect(button(page, 'Run 3')).toBeEnabled({ timeout: 120_000 });
  await expect(button(page, 'Refine 19 sectors again')).toBeVisible();
  await expect(page.getByText(/^Stale/)).toHaveCount(0);

  const path = await downloaded(button(page, 'Export JSON'));
  expect(readJson(path).settings.search.refinements).toEqual(['auto', [19], [19]]);
  const { front } = flexiArcJson('plan', lopsided, '--settings', path, '--out', scratch('out'));
  expect(readJson(path)).toMatchObject(front.find((plan: { suggested: boolean }) => plan.suggested));
});

test('plots, table and images share one selection and one hover, and plots save on white', async ({
  page,
  lopsided,
}) => {
  await drop(page, lopsided);
  await page.getByLabel('Spacing', { exact: true }).fill('2');
  await findFront(page);
  await page.getByTestId('plan-point').last().hover();
  await expect(page.getByTestId('ghost-plan')).toBeVisible();

  const { layers } = await exported(page);
  await page.getByRole('row').nth(3).hover();
  await expect(page.getByTestId('active-layer')).toContainText(`${layers[2].gantryDeg}°`);
  await expect(page.getByTestId('beam')).toHaveCount(3);
  await page.getByTestId('layer-dot').nth(7).click({ force: true });
  await expect(page.getByRole('row').nth(8)).toHaveAttribute('aria-selected', 'true');

  for (const [name, title] of [
    ['Pareto plot', 'Estimated time at 1 s a layer (s)'],
    ['polar plot', 'Radius: WET (mm)'],
  ]) {
    const svg = readFileSync(await downloaded(await menuItem(page, `Save the ${name}`, 'SVG')), 'utf8');
    expect(svg).toContain(title);
    expect(svg).not.toMatch(/var\(|data-screen-only/);
    const png = await picture(
      pareto(page),
      readFileSync(await downloaded(await menuItem(page, `Save the ${name}`, 'PNG'))),
    );
    const white = png.find(grey(255)).count / (png.width * png.height);
    expect([png.width > 1200, white > 0.5, white < 0.98]).toEqual([true, true, true]);
  }
});

test('up to four plans are pinned across runs and compared, and an imported list falls against the front', async ({
  page,
  lopsided,
}) => {
  await drop(page, lopsided);
  await page.getByLabel('Spacing', { exact: true }).fill('3');
  await findFront(page);
  await button(page, 'Pin').click();
  const first = await figuresOnScreen(page);
  await page.getByLabel('Stop', { exact: true }).fill('120');
  await findFront(page);
  await pareto(page).press('Home');
  await button(page, 'Pin').click();

  const slow = scratchFile('Doe^John.csv', 'gantryDeg,wetMm,rangeShifterMm\n0,50,40\n170,45,40\n340,80,40');
  await choose(await menuItem(page, 'Open', /layer list/), slow);
  await expect(panel(page, 'Selected plan')).toContainText(/Run 2 covers as well in [\d.]+ s, which is [\d.]+ s less/);
  expect(await figuresOnScreen(page)).toMatchObject(
    asShown(flexiArcJson('score', lopsided, '--target', 'CTV', '--oar', 'Heart', '--layers', slow)),
  );
  await expect(page.locator('[data-testid=pin-point][data-selected=true]')).toHaveText('C');
  await drop(page, scratchFile('other.csv', 'gantryDeg,wetMm,rangeShifterMm\n0,50,40'));
  await expect(button(page, 'Unpin D')).toBeVisible();
  await drop(page, slow);
  await expect(page.getByRole('alert')).toContainText('4 plans are pinned');
  expect(readFileSync(await downloaded(await menuItem(page, 'Save', /^Work/)), 'utf8')).not.toContain('Doe');

  await button(page, 'Pins 4').click();
  await expect(page.getByRole('dialog').getByRole('img', { name: /^Polar plot/ })).toHaveCount(4);
  await expect(panel(page, 'Pin A')).toContainText(new RegExp(`Run 1.*${first['Time proxy']}`));
  await button(panel(page, 'Pin A'), 'Select').click();
  expect(await figuresOnScreen(page)).toEqual(first);
});

test("the time line splits the ideal time as the command line does, and the search's convergence is plotted", async ({
  page,
  lopsided,
}) => {
  await drop(page, lopsided);
  await button(page, 'Search').click();
  await page.getByLabel('Effort').selectOption('quick');
  await findFront(page);
  const timed = flexiArcJson('time', '--layers', await downloaded(button(page, 'Export CSV')));
  expect((await figuresOnScreen(page))['Est. time']).toBe(`${timed.idealTimeS.toFixed(1)} s`);
  await page.getByRole('radio', { name: 'Time line' }).click();
  const shownS = async () =>
    (await page.getByTestId('time-part').allTextContents()).map((text) => Number(/[\d.]+/.exec(text)?.[0]));
  await expect
    .poll(shownS)
    .toEqual([timed.irradiatingS, timed.switchingS, timed.travellingS].map((seconds) => expect.closeTo(seconds, 0.9)));

  await page.getByLabel('Time shown').selectOption('Time proxy');
  await expect(pareto(page)).toContainText('Time proxy at 1 s a layer');
  await page.getByRole('radio', { name: 'Progress' }).click();
  await expect(page.getByRole('img', { name: 'Convergence of the search' }).locator('circle').nth(4)).toBeVisible();
});
