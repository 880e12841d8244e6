import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from '@playwright/test';
import { button, COMMAND_LINE, drop, jobDone } from '../scripts/drive';
import type { Comparison } from '../src/core/io/results/dose-files';
import type { BenchCase } from './cases';
import { type Result, runCommand } from './results';
import { browserMb, stopwatch } from './time-plan';

/**
 * Returns a table of the time from the files to the front by dose, before any check by Monte Carlo. The baseline is an
 * earlier build's command line.
 */
export async function timeDoseFront(
  { input, settings: given }: BenchCase,
  earlierDist: string,
  scratch: string,
  { browser, page }: { browser: Browser; page: Page },
): Promise<string[][]> {
  const settings = JSON.parse(readFileSync(given, 'utf8')) as { dose?: object };
  // The app knows a settings file by the end of its name.
  const unchecked = join(scratch, 'unchecked.settings.json');
  writeFileSync(unchecked, JSON.stringify({ ...settings, dose: { ...settings.dose, engine: 'pencil-beam' } }));
  const run = (commandLine: string, path: string): Promise<Result<Comparison>> =>
    runCommand(commandLine, ['dose-front', input, '--settings', path, '--out', join(scratch, 'out')]) as Promise<
      Result<Comparison>
    >;
  const then = await run(join(earlierDist, 'node', 'flexi-arc.js'), given);
  const now = await run(COMMAND_LINE, unchecked);

  const elapsedS = stopwatch();
  const points = page.getByTestId('dose-point');
  await drop(page, input, unchecked);
  await page.getByText('The settings are now those of').waitFor({ timeout: 0 });
  await button(page, 'Find the front').click();
  await points.first().waitFor({ timeout: 0 });
  const firstS = elapsedS();
  await jobDone(page);
  const inBrowser = { totalS: elapsedS(), peakMb: await browserMb(browser, 'peak') };

  const row = (label: string, count: number, { totalS, peakMb }: typeof inBrowser): string[] => [
    label,
    String(count),
    totalS.toFixed(1),
    (totalS / then.totalS).toFixed(2),
    (totalS / now.totalS).toFixed(2),
    peakMb.toFixed(0),
  ];
  return [
    ['', 'Plans', 'Total (s)', 'x baseline', 'x command line', 'Peak (MB)'],
    row('Baseline: the earlier build', then.plans.length, then),
    row('Command line', now.plans.length, now),
    row('Browser', await points.count(), inBrowser),
    row('Browser, until the first plan', 1, { ...inBrowser, totalS: firstS }),
  ];
}
