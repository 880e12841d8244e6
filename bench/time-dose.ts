import type { Browser, Page } from '@playwright/test';
import { button, doseConfirmed, drop, findFront } from '../scripts/drive';
import type { BenchCase } from './cases';
import { TARGET_HEADINGS, targetFigures } from './dose-quality';
import type { Result, Results, Summary } from './results';
import { browserMb, stopwatch } from './time-plan';

/** Returns a table of the time, memory and quality of the suggested plan's dose by the pencil beam and by `auto`. */
export async function timeDose(
  results: Results,
  browser: Browser,
  page: Page,
  { input, settings: path }: BenchCase,
): Promise<string[][]> {
  const { front, settings } = await results.front('extended');
  const [list] = front.filter(({ suggested }) => suggested);
  const quick = await results.dose('quick', list, { ...settings, dose: { ...settings.dose, engine: 'pencil-beam' } });
  const auto = await results.dose('auto', list);

  await drop(page, ...(path.startsWith(input) ? [input] : [input, path]));
  await page.getByText('The settings are now those of').waitFor({ timeout: 0 });
  await findFront(page);
  const elapsedS = stopwatch();
  await button(page, 'Compute the dose').click();
  await page.locator('.dose-headline').waitFor({ timeout: 0 });
  const untilQuick = { totalS: elapsedS(), peakMb: await browserMb(browser, 'peak') };
  await doseConfirmed(page);
  const inBrowser = { totalS: elapsedS(), peakMb: await browserMb(browser, 'peak') };

  const resources = ({ totalS, peakMb }: typeof inBrowser): string[] => [
    totalS.toFixed(1),
    (totalS / quick.totalS).toFixed(2),
    peakMb.toFixed(0),
    (peakMb / quick.peakMb).toFixed(2),
  ];
  const quality = (dose: Result<Summary>): string[] => [
    ...targetFigures(dose, settings.prescription.doseGy),
    `${dose.goals.filter(({ met }) => met).length} of ${dose.goals.length}`,
  ];
  return [
    ['', 'Total (s)', 'x baseline', 'Peak (MB)', 'x baseline', ...TARGET_HEADINGS, 'Goals'],
    ['Baseline: pencil beam', ...resources(quick), ...quality(quick)],
    ['Auto', ...resources(auto), ...quality(auto)],
    ['Browser, until the pencil beam', ...resources(untilQuick), ...quality(auto).fill('')],
    ['Browser, until Monte Carlo', ...resources(inBrowser), ...quality(auto).fill('')],
  ];
}
