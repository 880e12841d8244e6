import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { DoseCase } from '../src/core/engines/engine';
import { pointsOfSlots } from '../src/core/engines/points';
import { QUICK_ENGINE } from '../src/core/engines/engines';
import type { DoseSettings } from '../src/core/evaluate/dose-settings';
import { indices } from '../src/core/numbers';
import { InfluenceMatrix } from '../src/core/optimise/influence-matrix';
import { WeightProblem } from '../src/core/optimise/weight-problem';
import { EFFORTS, WeightSolver } from '../src/core/optimise/weight-solver';
import type { LayerList } from '../src/core/plan/layers';
import { sameJson } from '../src/core/same-data';
import { doseInputs } from '../src/core/settings/stage-inputs';
import type { BoundCase } from '../src/library/bound-case';
import { dosePlan } from '../src/library/dose';
import { placePlan } from '../src/library/place-layers';
import type { Progress } from '../src/runtime/progress';
import type { BenchCase } from './cases';
import { withOpenCase } from './in-process';
import type { Results } from './results';
import { stopwatch } from './time-plan';

/** One worker and two are timed in turn this many times, and the pair with the median ratio is reported. */
const REPEATS = 3;
const TIMED_ITERATIONS = 100;
const SPOT_SPACINGS_MM = [9, 2];
/** The outside solver gets a dense matrix, so its problem has few layers, few spots and a coarse grid. */
const SMALL = { layerCount: 8, gridMm: 7, spotSpacingMm: 11 };

/** Measures the optimiser on a case's suggested list, as rows of a label and a value. */
export async function measureOptimiser(benchCase: BenchCase, results: Results, scratch: string): Promise<string[][]> {
  const [list] = (await results.front('extended')).front.filter(({ suggested }) => suggested);
  const runs = [];
  while (runs.length < REPEATS)
    runs.push({
      one: await withOpenCase(benchCase, (bound) => timeWeights(bound, list), 1),
      two: await withOpenCase(benchCase, (bound) => timeWeights(bound, list), 2),
    });
  const byRatio = runs.toSorted((a, b) => a.one.weightsS / a.two.weightsS - b.one.weightsS / b.two.weightsS);
  const { one, two } = byRatio[Math.floor(REPEATS / 2)];
  const doseCase = await withOpenCase(benchCase, async ({ opened, settings }) => ({
    settings: doseInputs(settings),
    anatomy: await opened.ask((reader) => reader.buildAnatomy(settings)),
  }));
  const [few, many] = SPOT_SPACINGS_MM.map((spotSpacingMm) => {
    const { problem, matrix } = problemOf(doseCase, list, { spotSpacingMm });
    const [solver, elapsedS] = [new WeightSolver(problem, matrix), stopwatch()];
    solver.solve(0, TIMED_ITERATIONS);
    return { spots: matrix.spotCount, ms: (1000 * elapsedS()) / solver.iterations };
  });
  const ratio = (a: number, b: number, decimals: number): string =>
    `${a.toFixed(decimals)} / ${b.toFixed(decimals)} = ${(a / b).toFixed(Math.max(2, decimals))}`;
  const [ours, theirs] = solveBothWays(doseCase, list, join(scratch, 'problem'));
  return [
    ['', ''],
    ['Weights on one worker / on two (s)', ratio(one.weightsS, two.weightsS, 1)],
    ['The ratios of all pairs', byRatio.map((run) => (run.one.weightsS / run.two.weightsS).toFixed(2)).join(' ')],
    ['Their plans and figures', sameJson(one.result, two.result) ? 'equal' : 'DIFFERENT'],
    ['Many spots / few', ratio(many.spots, few.spots, 0)],
    ['Their time for one iteration (ms)', ratio(many.ms, few.ms, 1)],
    ["Thorough objective / SciPy's", ratio(ours, theirs, 6)],
  ];
}

async function timeWeights(bound: BoundCase, input: LayerList): Promise<{ weightsS: number; result: object }> {
  let [weightsS, isWeights, elapsedS] = [0, false, stopwatch()];
  const onProgress = ({ phase }: Progress): void => {
    if (isWeights) weightsS += elapsedS();
    [isWeights, elapsedS] = [phase === 'weights', stopwatch()];
  };
  const placed = await placePlan(bound, { input, label: 'The list' }, {});
  const { plan, evaluation } = await dosePlan(bound, { name: 'Timed', kind: 'imported' }, placed, {
    onProgress,
    engine: QUICK_ENGINE.name,
  });
  return { weightsS, result: { plan, evaluation } };
}

function problemOf(
  { anatomy, settings }: DoseCase<DoseSettings>,
  list: LayerList,
  dose: Partial<DoseSettings['dose']>,
): { problem: WeightProblem; matrix: InfluenceMatrix } {
  const problem = new WeightProblem({ anatomy, settings: { ...settings, dose: { ...settings.dose, ...dose } } });
  const layers = list.layers.flatMap(
    (layer) => problem.influenceOf(layer, { ...list, isocentreMm: anatomy.targetCentreMm }) ?? [],
  );
  const spotCounts = layers.map(({ spots }) => spots.xMm.length);
  return { problem, matrix: new InfluenceMatrix(layers, spotCounts, pointsOfSlots(problem.sample)) };
}

/** Goals and the minimum MU are left out, since they are not convex and two solvers could end in different optima. */
function solveBothWays(doseCase: DoseCase<DoseSettings>, list: LayerList, stem: string): [number, number] {
  const { layerCount, ...coarse } = SMALL;
  const layers = indices(layerCount).map(
    (at) => list.layers[Math.floor(((at + 0.5) * list.layers.length) / layerCount)],
  );
  const { problem, matrix } = problemOf(
    doseCase,
    { ...list, layers },
    { ...coarse, objectives: null, goals: [], hotSpotGoals: false },
  );
  const solver = new WeightSolver(problem, matrix);
  const columns = new Float64Array(matrix.spotCount * matrix.doseCount);
  for (const spot of indices(matrix.spotCount))
    columns.set(matrix.doses(solver.mu.map((evenMu, other) => (other === spot ? evenMu : 0))), spot * matrix.doseCount);
  const terms = problem.terms.map(({ penalties, ...term }) => ({
    ...term,
    kind: penalties[0].kind,
    shares: [...penalties[0].points.shares],
    allowancesGy: [...penalties[0].points.allowancesGy].map((own) => Math.min(own, Number.MAX_VALUE)),
    slots: penalties.map(({ points }) => [...points.slots]),
  }));
  writeFileSync(`${stem}.bin`, columns);
  writeFileSync(
    `${stem}.json`,
    JSON.stringify({ spotCount: matrix.spotCount, prescriptionGy: problem.settings.prescription.doseGy, terms }),
  );
  solver.solve(EFFORTS.thorough.tolerance, EFFORTS.thorough.mostIterations);
  return [
    solver.value(),
    Number(execFileSync(process.env.PYTHON ?? 'python3', ['bench/outside_solver.py', stem], { encoding: 'utf8' })),
  ];
}
