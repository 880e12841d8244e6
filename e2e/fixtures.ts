import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { test as base, expect, type Locator, type Page } from '@playwright/test';
import { COMMAND_LINE, drop, panel, serveApp } from '../scripts/drive';
import { writePatient } from '../src/core/io/dicom/write/write-patient';
import type { Patient } from '../src/core/patient/patient';
import { COARSE_SETTINGS, lopsidedPatient } from '../testing/patients';

export { expect };

/** Every test with a page fails on a console error, and on a request to another origin. */
export const test = base.extend<{ lopsided: string }, { appUrl: string }>({
  appUrl: [
    // eslint-disable-next-line no-empty-pattern
    async ({}, use) => {
      const { url, stop } = await serveApp();
      await use(url);
      stop();
    },
    { scope: 'worker' },
  ],
  page: async ({ page, context, appUrl }, use) => {
    const faults: string[] = [];
    context.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    context.on('weberror', (error) => faults.push(error.error().message));
    context.on('request', (request) => {
      const { origin, protocol } = new URL(request.url());
      if (!request.isNavigationRequest() && protocol !== 'data:' && origin !== new URL(page.url()).origin)
        faults.push(request.url());
    });
    await page.goto(appUrl);
    await use(page);
    expect(faults).toEqual([]);
  },
  // eslint-disable-next-line no-empty-pattern
  lopsided: ({}, use) => use(caseFolder('lopsided', lopsidedPatient())),
});

export function scratch(...names: string[]): string {
  return test.info().outputPath(...names);
}

export function scratchFile(name: string, content: string | object): string {
  writeFileSync(scratch(name), typeof content === 'string' ? content : JSON.stringify(content));
  return scratch(name);
}

export function caseFolder(name: string, patient: Patient, keep = (path: string) => path !== ''): string {
  mkdirSync(scratch(name), { recursive: true });
  for (const { path, bytes } of writePatient(patient, 'Doe'))
    if (keep(path)) writeFileSync(join(scratch(name), path), bytes);
  return scratch(name);
}

/** Drops a case with these settings, and gives the path of their file. */
export async function open(page: Page, folder: string, settings: object = COARSE_SETTINGS): Promise<string> {
  const path = scratchFile('settings.json', settings);
  await drop(page, folder, path);
  await page.getByText(/The settings are now those of|Your work on this case is back/).waitFor();
  return path;
}

export async function expectAccessible(page: Page): Promise<void> {
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
}

export function flexiArc(...args: string[]) {
  return spawnSync(process.execPath, [COMMAND_LINE, ...args], { encoding: 'utf8', maxBuffer: 1e8 });
}

export function flexiArcJson(...args: string[]) {
  const { status, stdout, stderr } = flexiArc(...args, '--json');
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

export function readJson(path: string) {
  return JSON.parse(readFileSync(path, 'utf8'));
}

/** Clicks, and gives the path of the file that this saves. */
export async function downloaded(control: Locator): Promise<string> {
  const [download] = await Promise.all([control.page().waitForEvent('download'), control.click()]);
  await download.saveAs(scratch(download.suggestedFilename()));
  return scratch(download.suggestedFilename());
}

/** Clicks, and answers the file picker that this opens. */
export async function choose(control: Locator, path: string | string[]): Promise<void> {
  const [chooser] = await Promise.all([control.page().waitForEvent('filechooser'), control.click()]);
  await chooser.setFiles(path);
}

export async function figuresOnScreen(page: Page): Promise<Record<string, string>> {
  const plan = panel(page, 'Selected plan');
  const [terms, values] = [
    await plan.getByRole('term').allInnerTexts(),
    await plan.getByRole('definition').allInnerTexts(),
  ];
  return Object.fromEntries(terms.map((term, at) => [term, values[at]]));
}

export function asShown(plan: {
  timeProxyS: number;
  idealTimeS: number;
  worstCoverageMin: number;
  coverageMin: number;
  coverageLow: number;
  layerCount: number;
}) {
  return {
    'Est. time': `${plan.idealTimeS.toFixed(1)} s`,
    'Worst min.': plan.worstCoverageMin.toFixed(2),
    'Time proxy': `${plan.timeProxyS.toFixed(1)} s`,
    'Min. coverage': plan.coverageMin.toFixed(2),
    '10th percentile': plan.coverageLow.toFixed(2),
    Layers: String(plan.layerCount),
  };
}
