import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { chromium } from '@playwright/test';
import { launchOptions } from '../scripts/chromium';
import { serveApp } from '../scripts/drive';
import { formatTable, print } from '../src/cli/terminal';
import { defaultCaseNames, prepareCase } from './cases';
import { measureQuality } from './search-quality';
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

const { values, positionals } = parseArgs({
  options: { against: { type: 'string' }, page: { type: 'boolean' }, quality: { type: 'boolean' } },
  allowPositionals: true,
});
const scratch = mkdtempSync(join(tmpdir(), 'flexi-arc-bench-'));
const [app, browser] = [await serveApp(), await chromium.launch(await launchOptions())];
try {
  print(
    `${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}, Chromium ${browser.version()}`,
  );
  for (const name of positionals.length > 0 ? positionals : defaultCaseNames()) {
    const benchCase = prepareCase(name, scratch);
    if (values.quality) {
      print(`\n${formatTable([name, ''], await measureQuality(benchCase))}`);
      continue;
    }
    if (values.page) {
      print(`\n${formatTable([name, '', ''], await timeWorkstation(browser, app.url, benchCase))}`);
      continue;
    }
    const out = ['--out', join(scratch, 'out')];
    const baseline = values.against
      ? timeOtherProgram(values.against, benchCase)
      : await timeCommandLine(benchCase, [...out, '--workers', '1']);
    const commandLine = await timeCommandLine(benchCase, out);
    const page = await browser.newPage();
    await page.goto(app.url);
    const timings = {
      [`Baseline: ${values.against ? 'the other program' : 'one worker'}`]: baseline,
      'Command line': commandLine,
      Browser: await timeBrowser(browser, page, benchCase),
    };
    await page.close();
    const rows = Object.entries(timings).map(([label, timing]) => rowOf(label, timing, baseline, commandLine));
    print(`\n${formatTable(HEADINGS.with(0, name), rows)}`);
  }
} finally {
  await browser.close();
  app.stop();
  rmSync(scratch, { recursive: true });
}
