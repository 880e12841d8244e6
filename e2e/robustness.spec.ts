import AxeBuilder from '@axe-core/playwright';
import type { Locator, Page } from '@playwright/test';
import { button, drop, findFront, panel, settled } from '../scripts/drive';
import { choose, downloaded, expect, scratchFile, test } from './fixtures';
import { staticHost } from './static-host';

async function expectAccessible(page: Page) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  const grave = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(grave.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(' ')}`)).toEqual([]);
  expect(
    await page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]),
  ).toEqual([1280, 720]);
}

test('no screen has a serious accessibility violation, or scrolls the page at 1280 x 720', async ({
  page,
  lopsided,
}) => {
  await expectAccessible(page);
  await drop(page, scratchFile('notes.txt', 'hello'));
  await page.getByRole('alert').waitFor();
  await expectAccessible(page);
  await drop(page, lopsided);
  for (const name of ['Forbid angles', 'Calibration (generic)', 'Machine', 'Search']) await button(page, name).click();
  await page.getByLabel('Spacing', { exact: true }).fill('x');
  await expectAccessible(page);
  await page.getByLabel('Spacing', { exact: true }).fill('2');
  await settled(page);
  await findFront(page);
  await button(page, 'Pin').click();
  await page.getByRole('row').nth(2).click();
  await button(page, 'Go to the least covered voxel').click();
  await expectAccessible(page);
  for (const name of ['3D', 'Sectors']) await page.getByRole('radio', { name }).click();
  await settled(page);
  await expectAccessible(page);
  for (const name of ['Time line', 'Progress']) await page.getByRole('radio', { name }).click();
  await page.getByTestId('time-part').first().waitFor();
  await expectAccessible(page);
  for (const name of ['Pins 1', 'Stored data', 'Open', '1 warning']) {
    await button(page, name).click();
    await expectAccessible(page);
    await page.keyboard.press('Escape');
  }
});

async function tabTo(control: Locator) {
  await control.waitFor();
  for (
    let presses = 0;
    presses < 100 && !(await control.evaluate((element) => element === document.activeElement));
    presses++
  ) {
    await control.page().keyboard.press('Tab');
  }
  await expect(control).toBeFocused();
}

test('the main path works by keyboard alone', async ({ page }) => {
  const { keyboard } = page;
  await tabTo(page.getByRole('button', { name: /^Lung/ }));
  await keyboard.press('Enter');
  await tabTo(page.getByLabel('Role of SpinalCanal'));
  await keyboard.press('s');
  await expect(page.getByLabel('Blocking length of SpinalCanal')).toBeVisible();
  await tabTo(button(page, 'Coverage only'));
  await keyboard.press('Enter');
  await expect(button(page, 'Search longer')).toBeEnabled({ timeout: 120_000 });
  await tabTo(page.getByRole('group', { name: /^Pareto plot/ }));
  await keyboard.press('Home');
  await keyboard.press('ArrowRight');
  await expect(page.getByTestId('plan-point').nth(1)).toHaveAttribute('data-selected', 'true');
  await tabTo(button(page, 'Export CSV'));
  const [download] = await Promise.all([page.waitForEvent('download'), keyboard.press('Enter')]);
  expect(download.suggestedFilename()).toMatch(/^layers-CTV-est-\d+s\.csv$/);
  await tabTo(page.getByRole('grid'));
  await keyboard.press('ArrowDown');
  await expect(page.getByTestId('active-layer')).toBeVisible();
});

async function expectToPlanAndExport(page: Page) {
  await page.getByLabel('Spacing', { exact: true }).fill('4');
  await findFront(page);
  expect(await downloaded(button(page, 'Export CSV'))).toMatch(/\.csv$/);
}

test('without WebGL the views say so, and planning and export work', async ({ page, lopsided }) => {
  await page.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind: string, ...rest: unknown[]) {
      return kind.includes('webgl') ? null : Reflect.apply(getContext, this, [kind, ...rest]);
    };
  });
  await page.reload();
  await choose(button(page, 'Choose a folder'), lopsided);
  await expect(panel(page, 'Anatomy')).toContainText('The images need WebGL 2');
  await page.getByRole('radio', { name: '3D' }).click();
  await expect(panel(page, 'Anatomy')).toContainText('The 3D view needs WebGL 2');
  await expectToPlanAndExport(page);
});

// The next two provoke console errors, so they use a page that does not watch for them.
test('a view that fails leaves the others alive', async ({ browser, appUrl, lopsided }) => {
  const page = await browser.newPage();
  await page.route('**/ImageViews-*.js', (route) => route.abort());
  await page.goto(appUrl);
  await drop(page, lopsided);
  await expect(panel(page, 'Anatomy').getByRole('alert')).toContainText('This part failed');
  await expectToPlanAndExport(page);
  await page.close();
});

test('on a static host, neither the page nor a worker can reach another origin', async ({ browser, lopsided }) => {
  const [own, other] = [await staticHost(), await staticHost()];
  const page = await browser.newPage();
  await page.goto(own);
  await drop(page, lopsided);
  await settled(page);
  const reaches = (url: string) =>
    fetch(url, { mode: 'no-cors' }).then(
      () => true,
      () => false,
    );
  const [worker] = page.workers();
  expect([await page.evaluate(reaches, own), await worker.evaluate(reaches, own)]).toEqual([true, true]);
  expect([await page.evaluate(reaches, other), await worker.evaluate(reaches, other)]).toEqual([false, false]);
  await page.close();
});
