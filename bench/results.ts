import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { COMMAND_LINE } from '../scripts/drive';
import type { DoseSummary } from '../src/core/evaluate/summary';
import type { Comparison, PlanSummary } from '../src/core/io/results/dose-files';
import type { Front } from '../src/core/io/results/front-file';
import type { LayerList } from '../src/core/plan/layers';
import type { Settings } from '../src/core/settings/settings';
import type { AddedPlan } from '../src/library/place-layers';
import type { BenchCase } from './cases';
import { compareInProcess, MAIN_METHODS } from './in-process';
import { stopwatch } from './time-plan';

/** A plan as dose.json holds it. */
export type Summary = DoseSummary & LayerList;

/** A command's JSON output, with its wall time and peak memory. */
export type Result<T> = T & { readonly settings: Settings; readonly totalS: number; readonly peakMb: number };

/** Runs a build's command line with `--json`. */
export async function runCommand(commandLine: string, args: readonly string[]): Promise<Result<object>> {
  const elapsedS = stopwatch();
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    ['--import', './bench/report-memory.js', commandLine, ...args, '--json'],
    { maxBuffer: Infinity },
  );
  const peakMb = Number(/Peak (\d+) kB/.exec(stderr)?.[1]) / 1024;
  return { ...(JSON.parse(stdout) as { settings: Settings }), totalS: elapsedS(), peakMb };
}

/** Runs the command line on one case. Results that are already in the folder are reused. */
export class Results {
  private readonly folder: string;

  constructor(
    private readonly benchCase: BenchCase,
    folder: string,
  ) {
    this.folder = join(folder, benchCase.name);
    mkdirSync(this.folder, { recursive: true });
  }

  front(method: Settings['method']): Promise<Result<Front>> {
    return this.run(method, 'plan', ['--method', method]);
  }

  /** The front by dose, with the Monte Carlo check of its suggested plan. */
  doseFront(): Promise<Result<Comparison & { plans: (PlanSummary & { suggested: boolean })[] }>> {
    return this.run('dose-front', 'dose-front', []);
  }

  /** The suggested arc, the finest even-sector arc and IMPT, in that order. */
  mainPlans(effort: Settings['dose']['effort'] = 'standard'): Promise<Comparison> {
    return this.kept(`main-${effort}`, () => compareInProcess(this.benchCase, { methods: MAIN_METHODS }, { effort }));
  }

  /** Computes the doses of layer lists side by side. */
  doses(name: string, lists: readonly LayerList[]): Promise<Comparison> {
    const added = lists.map((input, at): AddedPlan => ({
      name: String(at),
      kind: name,
      source: { input, label: name },
    }));
    return this.kept(`${name}-doses`, () => compareInProcess(this.benchCase, { methods: [], added }));
  }

  /** Computes the dose of a layer list. If `settings` are given, they replace those of the case. */
  dose(name: string, list: LayerList, settings?: Settings): Promise<Result<Summary>> {
    const layers = ['--layers', this.save(`${name}.layers.json`, list)];
    return this.run(name, 'dose', layers, settings && this.save(`${name}.settings.json`, settings));
  }

  /** Recomputes the plan that `dose` or `dose-front` has written under this name. */
  recompute(name: string, settings: Settings): Promise<Result<Summary>> {
    const plan = ['--plan', join(this.folder, name, 'RP.dcm')];
    return this.run(`${name}-recomputed`, 'recompute', plan, this.save(`${name}-recomputed.settings.json`, settings));
  }

  private run<T>(
    name: string,
    command: string,
    flags: string[],
    settings = this.benchCase.settings,
  ): Promise<Result<T>> {
    const args = [command, this.benchCase.input, '--settings', settings, '--out', join(this.folder, name), ...flags];
    return this.kept(name, () => runCommand(COMMAND_LINE, args) as Promise<Result<T>>);
  }

  private async kept<T extends object>(name: string, make: () => Promise<T>): Promise<T> {
    const path = join(this.folder, `${name}.json`);
    if (!existsSync(path)) this.save(`${name}.json`, await make());
    return JSON.parse(readFileSync(path, 'utf8')) as T;
  }

  private save(name: string, content: object): string {
    writeFileSync(join(this.folder, name), JSON.stringify(content));
    return join(this.folder, name);
  }
}
