import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND_LINE } from '../scripts/drive';
import { loadFile } from '../src/cli/files';
import type { DoseCase, ScenarioDoses } from '../src/core/engines/engine';
import { ACCURATE_ENGINE, QUICK_ENGINE } from '../src/core/engines/engines';
import { correctedDoses } from '../src/core/engines/scenario-doses';
import { analyseDoses } from '../src/core/evaluate/evaluate';
import type { GammaPassRates } from '../src/core/evaluate/simulated/gamma';
import { readIonPlan } from '../src/core/io/dicom/plans/read-ion-plan';
import { readBeams } from '../src/core/io/layers/read-beams';
import { randomNormal, seededRandom } from '../src/core/numerics/random';
import { hasSpots, type Plan } from '../src/core/plan/plan';
import { scenariosOf } from '../src/core/plan/scenarios';
import type { Settings } from '../src/core/settings/settings';
import { targetCentreMm } from '../src/library/bound-case';
import { recomputePlan } from '../src/library/recompute';
import { type BenchCase, realPath } from './cases';
import { withOpenCase } from './in-process';
import { type Result, type Results, runCommand, type Summary } from './results';
import { stopwatch } from './time-plan';

/** The cases for which MCsquare has computed a plan. */
export const SIMULATED_NAMES = ['lung-small', 'breast'];

const quietly = (): void => undefined;
const BASELINE_PROTONS = 100_000;
/** This uncertainty takes a quarter of the protons of the default one. */
const COARSE_PERCENT = 2;

interface ReferenceFigures {
  readonly targetNoisePercent: number;
  readonly mcsquare: Record<'targetD98Gy' | 'targetD50Gy' | 'targetD2Gy' | 'targetLetdMeanKevPerUm', number>;
}

type Recomputed = Result<Summary & { readonly gamma?: GammaPassRates }>;

function recomputeWith({ input, settings }: BenchCase, flags: readonly string[]): Promise<Recomputed> {
  return runCommand(COMMAND_LINE, ['recompute', input, '--settings', settings, ...flags]) as Promise<Recomputed>;
}

/** Recomputes a plan for which MCsquare's dose is known, and returns rows of a label and a value. */
export async function measureMonteCarlo(benchCase: BenchCase, scratch: string): Promise<string[][]> {
  const folder = folderOf(benchCase);
  const { mcsquare, targetNoisePercent } = JSON.parse(
    readFileSync(join(folder, 'figures.json'), 'utf8'),
  ) as ReferenceFigures;
  const files = ['--plan', join(folder, 'RP.dcm'), '--against', join(folder, 'RD.dcm'), '--out', join(scratch, 'out')];
  const recompute = (engine: string): Promise<Recomputed> => recomputeWith(benchCase, [...files, '--engine', engine]);
  const [ours, analytic] = [await recompute('monte-carlo'), await recompute('pencil-beam')];
  const { perS, noisyD98Gy } = await withPlan(benchCase, (doseCase, plan) =>
    simulateOnOneCore(doseCase, plan, targetNoisePercent),
  );
  const [baselinePerS, simulationS] = [baselineProtonsPerS(), await timeSimulationS(benchCase)];

  const doses = ({ nominal }: Summary): string => [nominal.d98Gy, nominal.d50Gy, nominal.d2Gy].join(', ');
  const rates = ({ gamma }: Recomputed): string => `${gamma?.pass2Percent2Mm}, ${gamma?.pass3Percent3Mm}`;
  return [
    ['', 'Monte Carlo', 'Pencil beam', 'MCsquare'],
    [
      'D98, D50, D2 (Gy)',
      doses(ours),
      doses(analytic),
      [mcsquare.targetD98Gy, mcsquare.targetD50Gy, mcsquare.targetD2Gy].join(', '),
    ],
    ['D98 at equal noise, uncorrected (Gy)', String(noisyD98Gy), '', String(mcsquare.targetD98Gy)],
    ['Gamma at 2 %/2 mm, 3 %/3 mm (%)', rates(ours), rates(analytic), ''],
    [
      'Mean LET (keV/µm)',
      String(ours.let?.[ours.settings.target].meanKevPerUm),
      '',
      String(mcsquare.targetLetdMeanKevPerUm),
    ],
    ['Uncertainty (%)', String(ours.uncertaintyPercent), '', String(targetNoisePercent)],
    ['Protons', String(ours.protonCount), '', ''],
    ['The simulation on all cores (s)', simulationS.toFixed(1), '', ''],
    [
      'Total (s), peak (MB)',
      ...[ours, analytic].map(({ totalS, peakMb }) => `${totalS.toFixed(1)}, ${peakMb.toFixed(0)}`),
      '',
    ],
    [
      'Protons a second on one core / baseline',
      `${perS.toFixed(0)} / ${baselinePerS.toFixed(0)} = ${(perS / baselinePerS).toFixed(2)}`,
      '',
      '',
    ],
  ];
}

/** Returns the time from the pencil beam's last report of progress to the simulation's last. */
async function timeSimulationS(benchCase: BenchCase): Promise<number> {
  const plan = await loadFile(join(folderOf(benchCase), 'RP.dcm'));
  const [elapsedS, lastS] = [stopwatch(), new Map<string, number>()];
  await withOpenCase(benchCase, (bound) =>
    recomputePlan(
      bound,
      { plan, engine: ACCURATE_ENGINE.name },
      { onProgress: ({ phase }) => lastS.set(phase, elapsedS()) },
    ),
  );
  return (lastS.get('simulate') ?? NaN) - (lastS.get('dose') ?? NaN);
}

/** The time includes setting up the cells and turning the tally into a dose. */
function simulateOnOneCore(
  doseCase: DoseCase<Settings>,
  plan: Plan,
  uncertaintyPercent: number,
): { perS: number; noisyD98Gy: number } {
  const [nominal, elapsedS] = [scenariosOf(doseCase.settings).slice(0, 1), stopwatch()];
  const { sampling, ...doses } = ACCURATE_ENGINE.dose(
    atUncertainty(doseCase, uncertaintyPercent, 1),
    plan,
    nominal,
    quietly,
  );
  const perS = (sampling?.protonCount ?? 0) / elapsedS();
  return { perS, noisyD98Gy: analyseDoses(doseCase, doses).nominal.d98Gy };
}

/** A fixed yardstick: primary protons of 150 MeV, slowed and scattered in steps of 2 mm through water, in a plane. */
function baselineProtonsPerS(): number {
  const [random, planeMeV, elapsedS] = [seededRandom(1), new Float64Array(128 * 128), stopwatch()];
  for (let proton = 0; proton < BASELINE_PROTONS; proton++) {
    for (let [row, xMm, angle, energyMeV] = [0, 0, 0, 150]; energyMeV > 0; row++) {
      const nextMeV = 150 * Math.max(0, 1 - (2 * (row + 1)) / 157.75) ** (1 / 1.77);
      angle += (0.484 / energyMeV) * randomNormal(random);
      xMm += 2 * angle;
      planeMeV[128 * row + ((xMm + 64) & 127)] += energyMeV - nextMeV;
      energyMeV = nextMeV;
    }
  }
  return BASELINE_PROTONS / elapsedS();
}

/** Checks the two approximations behind a recomputed plan's figures, and returns rows of a label and its figures. */
export function checkMonteCarloFigures(benchCase: BenchCase): Promise<string[][]> {
  return withPlan(benchCase, (doseCase, plan) => {
    const [scenarios, engine] = [scenariosOf(doseCase.settings), ACCURATE_ENGINE];
    const simulate = (percent: number, seed: number, count: number): ScenarioDoses =>
      engine.dose(atUncertainty(doseCase, percent, seed), plan, scenarios.slice(0, count), quietly);
    const row = (label: string, doses: ScenarioDoses): string[] => {
      const { nominal, worst, statistics } = analyseDoses(doseCase, doses);
      const worstGy = doses.scenarioCount > 1 ? [worst.d98Gy, worst.d2Gy].map(String) : ['', ''];
      return [label, ...[nominal.d98Gy, nominal.d2Gy, statistics?.bodyMaxGy].map(String), ...worstGy];
    };
    const nominal = simulate(1, 1, 1);
    return [
      ['', 'D98 (Gy)', 'D2', 'Body D0.03cc', 'Worst D98', 'Worst D2'],
      row('As reported', correctedDoses(QUICK_ENGINE.dose(doseCase, plan, scenarios, quietly), nominal)),
      row('Not corrected for noise', { ...nominal, sampling: undefined }),
      row('Four times the protons', simulate(0.5, 2, 1)),
      row(`Every scenario simulated, at ${COARSE_PERCENT} %`, simulate(COARSE_PERCENT, 3, scenarios.length)),
    ];
  });
}

/** Plans the suggested arc with `auto`, and recomputes it on another seed with four times the protons. */
export async function checkCorrection(results: Results): Promise<string[][]> {
  const { front, settings } = await results.front('extended');
  const planned = await results.dose('auto', front.filter(({ suggested }) => suggested)[0]);
  const finer = { ...settings, seed: settings.seed + 1, dose: { ...settings.dose, uncertaintyPercent: 0.5 } };
  const checked = await results.recompute('auto', finer);
  const row = (label: string, { nominal, worst, bodyMaxGy, goals, protonCount }: Summary): string[] => [
    label,
    ...[nominal.d98Gy, nominal.d50Gy, nominal.d2Gy, worst.d98Gy, bodyMaxGy, protonCount].map(String),
    `${goals.filter(({ met }) => met).length} of ${goals.length}`,
  ];
  return [
    ['', 'D98 (Gy)', 'D50', 'D2', 'Worst D98', 'Body D0.03cc', 'Protons', 'Goals'],
    row('As reported', planned),
    row('Recomputed', checked),
  ];
}

function withPlan<T>(benchCase: BenchCase, work: (doseCase: DoseCase<Settings>, plan: Plan) => T): Promise<T> {
  return withOpenCase(benchCase, async (bound) => {
    const { opened, settings } = bound;
    const file = await loadFile(join(folderOf(benchCase), 'RP.dcm'));
    const { beams } = readIonPlan(file, opened.summary, settings.machine);
    const plan = readBeams({ beams }, file.path, settings, targetCentreMm(bound));
    if (!hasSpots(plan)) throw new Error(`${file.path} has no spots.`);
    return work({ anatomy: await opened.ask((reader) => reader.buildAnatomy(settings)), settings }, plan);
  });
}

function folderOf({ name }: BenchCase): string {
  return realPath('expected', 'monte-carlo', name);
}

function atUncertainty({ anatomy, settings }: DoseCase<Settings>, uncertaintyPercent: number, seed: number): DoseCase {
  return { anatomy, settings: { ...settings, seed, dose: { ...settings.dose, uncertaintyPercent } } };
}
