import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { chromium, type Page } from '@playwright/test';
import { launchOptions } from '../scripts/chromium';
import { serveApp } from '../scripts/drive';
import { formatTable, print } from '../src/cli/terminal';
import { type BenchCase, defaultCaseNames, prepareCase } from './cases';
import { plotDoseAgainstCoverage } from './coverage-plot';
import { compareEfforts, compareWithBaselines, measureDoseFront } from './dose-quality';
import { withOpenCase } from './in-process';
import { checkCorrection, checkMonteCarloFigures, measureMonteCarlo, SIMULATED_NAMES } from './monte-carlo';
import { measureOptimiser } from './optimiser';
import { buildCommit, compareFirstScreens, compareWithRelease } from './releases';
import { Results } from './results';
import { measureQuality } from './search-quality';
import { timeDose } from './time-dose';
import { timeDoseFront } from './time-dose-front';
import { timeBrowser, timeCommandLine, timeOtherProgram, type Timing } from './time-plan';
import { timeWorkstation } from './time-workstation';

const HEADINGS = [
  '',
  'Read',
  'Trace',
  'Phase A',
  'Phase B',
  'Total (s)',
  'x baseline',
  'x command line',
  'Peak (MB)',
  'x baseline',
];

function rowOf(label: string, timing: Timing, baseline: Timing, commandLine: Timing): string[] {
  const { totalS, stagesS, peakMb } = timing;
  return [
    label,
    ...(stagesS?.map((stageS) => stageS.toFixed(1)) ?? ['', '', '', '']),
    totalS.toFixed(1),
    (totalS / baseline.totalS).toFixed(2),
    (totalS / commandLine.totalS).toFixed(2),
    peakMb?.toFixed(0) ?? '',
    peakMb && baseline.peakMb ? (peakMb / baseline.peakMb).toFixed(2) : '',
  ];
}

const flag = { type: 'boolean' } as const;
const { values, positionals } = parseArgs({
  options: {
    against: { type: 'string' },
    keep: { type: 'string' },
    release: { type: 'string' },
    commands: { type: 'string', default: 'plan,dose,compare,dose-front' },
    page: flag,
    quality: flag,
    dose: flag,
    compare: flag,
    effort: flag,
    optimiser: flag,
    'monte-carlo': flag,
    'monte-carlo-figures': flag,
    correction: flag,
    'dose-front': flag,
    plot: flag,
  },
  allowPositionals: true,
});
const scratch = mkdtempSync(join(tmpdir(), 'flexi-arc-bench-'));
const [app, browser] = [await serveApp(), await chromium.launch(await launchOptions())];

const earlierDist = values.release && buildCommit(values.release, join(scratch, 'release'));

/** Runs the work on a new page, so that earlier work does not affect its peak memory. */
async function onPage<T>(work: (page: Page) => Promise<T>): Promise<T> {
  const page = await browser.newPage();
  await page.goto(app.url);
  return work(page).finally(() => page.close());
}

async function timeFront(benchCase: BenchCase): Promise<string[][]> {
  const out = ['--out', join(scratch, 'out')];
  const baseline = values.against
    ? timeOtherProgram(values.against, benchCase)
    : await timeCommandLine(benchCase, [...out, '--workers', '1']);
  const commandLine = await timeCommandLine(benchCase, out);
  const timings = {
    [`Baseline: ${values.against ? 'the other program' : 'one worker'}`]: baseline,
    'Command line': commandLine,
    Browser: await onPage((page) => timeBrowser(browser, page, benchCase)),
  };
  return [HEADINGS, ...Object.entries(timings).map(([label, timing]) => rowOf(label, timing, baseline, commandLine))];
}

/** Runs the benchmark that the flags select, and returns a table whose first row holds the headings. */
async function measure(benchCase: BenchCase, results: Results): Promise<string[][]> {
  if (earlierDist && values['dose-front'])
    return onPage((page) => timeDoseFront(benchCase, earlierDist, scratch, { browser, page }));
  if (earlierDist) return compareWithRelease(benchCase, earlierDist, scratch, values.commands.split(','));
  if (values.quality) return [['', ''], ...(await withOpenCase(benchCase, measureQuality))];
  if (values.page) return [['', '', ''], ...(await timeWorkstation(browser, app.url, benchCase))];
  if (values.dose) return onPage((page) => timeDose(results, browser, page, benchCase));
  if (values.compare) return compareWithBaselines(results);
  if (values.effort) return compareEfforts(results);
  if (values.optimiser) return measureOptimiser(benchCase, results, scratch);
  if (values['monte-carlo']) return measureMonteCarlo(benchCase, scratch);
  if (values['monte-carlo-figures']) return checkMonteCarloFigures(benchCase);
  if (values.correction) return checkCorrection(results);
  if (values['dose-front']) return measureDoseFront(results);
  return timeFront(benchCase);
}

try {
  print(
    `${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}, Chromium ${browser.version()}`,
  );
  if (earlierDist) print(await compareFirstScreens(browser, earlierDist));
  const isOfDose =
    Boolean(earlierDist) ||
    [values.dose, values.compare, values.effort, values.optimiser, values['dose-front'], values.plot].includes(true);
  const cases = new Map<string, Results>();
  const defaultNames =
    values['monte-carlo'] || values['monte-carlo-figures'] || values.correction
      ? SIMULATED_NAMES
      : defaultCaseNames(isOfDose);
  for (const name of positionals.length > 0 ? positionals : defaultNames) {
    const benchCase = prepareCase(name, scratch);
    const results = new Results(benchCase, values.keep ?? join(scratch, 'results'));
    cases.set(name, results);
    if (values.plot) continue;
    const [headings, ...rows] = await measure(benchCase, results);
    print(`\n${formatTable(headings.with(0, name), rows)}`);
  }
  if (values.plot) await plotDoseAgainstCoverage(cases, await browser.newPage(), 'docs/pictures/dose-and-coverage.png');
} finally {
  await browser.close();
  app.stop();
  rmSync(scratch, { recursive: true });
}
