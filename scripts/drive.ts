import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import type { Locator, Page } from '@playwright/test';

export const COMMAND_LINE = resolve('dist/node/flexi-arc.js');

/** Serves the built app on a free port, using the built command line. */
export async function serveApp(commandLine = COMMAND_LINE): Promise<{ url: string; stop: () => void }> {
  const server = spawn(process.execPath, [commandLine, '--port', '0'], { stdio: ['ignore', 'pipe', 'inherit'] });
  const [line] = (await once(server.stdout, 'data')) as [Buffer];
  return { url: /http\S+/.exec(line.toString())?.[0] ?? '', stop: () => server.kill() };
}

/** Drops real files or folders, as a file manager would. */
export async function drop(page: Page, ...paths: string[]): Promise<void> {
  await page.getByRole('heading', { name: 'Flexi-Arc' }).waitFor();
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: paths.map((path) => resolve(path)), dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await session.send('Input.dispatchDragEvent', { type, x: 400, y: 300, data });
  }
  await session.detach();
}

export function button(scope: Page | Locator, name: string): Locator {
  return scope.getByRole('button', { name, exact: true });
}

export function panel(page: Page, name: string): Locator {
  return page.getByRole('region', { name, exact: true });
}

/** Finds the front by coverage alone, and waits until the search has finished. */
export async function findFront(page: Page): Promise<void> {
  await button(page, 'Coverage only').click();
  await jobDone(page);
}

export async function jobDone(page: Page): Promise<void> {
  // A CSS selector is used, because polling by role would slow down a page that is being timed.
  await page.locator('.run-bar .primary').waitFor({ timeout: 0 });
}

/** Waits until the selected plan has its Monte Carlo dose. */
export async function doseConfirmed(page: Page): Promise<void> {
  await page.locator('.dose-details th', { hasText: 'Monte Carlo' }).waitFor({ timeout: 0 });
}

export async function goTo(page: Page, workspace: string): Promise<void> {
  await page.getByRole('banner').getByText(workspace, { exact: true }).click();
}

export async function menuItem(page: Page, menu: string | RegExp, item: string | RegExp): Promise<Locator> {
  await page.getByRole('button', { name: menu, exact: true }).click();
  return page.getByRole('menuitem', { name: item });
}

/** Waits until the images are drawn and the depths traced. */
export async function settled(page: Page): Promise<void> {
  await page.locator('.image-view, .stage, [data-testid=time-part], .placeholder:has-text("WebGL")').first().waitFor();
  await page.waitForFunction(() => document.querySelector('[aria-busy=true]') === null, undefined, { timeout: 0 });
}
