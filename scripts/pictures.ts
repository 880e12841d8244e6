// Makes the pictures in docs/ from the built-in cases.
import { chromium } from '@playwright/test';
import { launchOptions } from './chromium';
import { button, doseConfirmed, findFront, goTo, jobDone, menuItem, panel, serveApp, settled } from './drive';

const [app, browser] = [await serveApp(), await chromium.launch(await launchOptions())];
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
  const save = async (name: string, of: Pick<typeof page, 'screenshot'>): Promise<void> => {
    await page.mouse.move(0, 0);
    await settled(page);
    await page.waitForTimeout(1000);
    await of.screenshot({ path: `docs/pictures/${name}.png` });
  };
  await page.goto(app.url);
  await page.getByRole('button', { name: /^Oesophagus/ }).click();
  await button(page, 'Forbid angles').click();
  await save('arc', panel(page, 'Arc'));
  await button(page, 'Remove forbidden range 1').click();

  await findFront(page);
  await button(page, 'Pin').click();
  const pareto = page.getByRole('group', { name: /^Pareto plot/ });
  for (let step = 0; step < 8; step++) await pareto.press('ArrowRight');
  await button(page, 'Pin').click();
  await page.getByRole('row').nth(9).click();
  await save('workstation', page);

  await page.getByRole('radio', { name: 'Sectors' }).click();
  await save('sector-counts', panel(page, 'Trade-off'));
  await page.getByRole('radio', { name: '3D' }).click();
  await save('scene', panel(page, 'Anatomy'));
  await page.getByRole('radio', { name: 'Time line' }).click();
  await save('time-line', panel(page, 'Anatomy'));
  await button(page, 'Pins 2').click();
  await save('pins', page.getByRole('dialog'));

  await button(page, 'Close').click();
  await (await menuItem(page, 'Open', 'Brain phantom')).click();
  await page.getByText('Brain phantom ·').waitFor();
  await button(page, 'Find the front').click();
  await page.locator('[data-mark=Suggested]').click({ timeout: 0 });
  await doseConfirmed(page);
  await save('dose', page);
  await goTo(page, 'Compare');
  await button(page, 'Run the comparison').click();
  await jobDone(page);
  await page.getByText('Monte Carlo runs in the background.').waitFor({ state: 'hidden', timeout: 0 });
  await page.setViewportSize({ width: 1440, height: 1240 });
  await page.locator('.dose-picture').first().waitFor();
  await page.screenshot({ path: 'docs/pictures/comparison.png' });
} finally {
  await browser.close();
  app.stop();
}
