import { shortfalls } from '../src/core/evaluate/as-good';
import type { DoseSummary } from '../src/core/evaluate/summary';
import { hazardousLayers } from '../src/core/io/results/cautions';
import type { PlanSummary } from '../src/core/io/results/dose-files';
import { geometricMean, maxBy } from '../src/core/numbers';
import type { Results } from './results';

const PROXIES_S = [110, 150, 200, 260];

export function targetFigures(
  { nominal, worst, bodyMaxGy, outsideMaxGy }: DoseSummary,
  prescriptionGy: number,
): string[] {
  const percents = [nominal.d98Gy, nominal.d2Gy, worst.d98Gy, worst.d95Gy, bodyMaxGy, outsideMaxGy].map((doseGy) =>
    ((100 * doseGy) / prescriptionGy).toFixed(1),
  );
  return [...percents, nominal.hi.toFixed(3), nominal.ci.toFixed(2)];
}

export const TARGET_HEADINGS = ['D98 (%)', 'D2 (%)', 'Worst D98', 'Worst D95', 'Body max.', 'Outside max.', 'HI', 'CI'];

/** Returns a table of the suggested arc and IMPT against the finest even-sector arc. */
export async function compareWithBaselines(results: Results): Promise<string[][]> {
  const { plans, settings } = await results.mainPlans();
  const { doseGy } = settings.prescription;
  const rows = plans.map((plan) => [
    plan.name,
    plan.totalTimeS.toFixed(0),
    ...targetFigures(plan, doseGy),
    `${plan.goals.filter(({ met }) => met).length} of ${plan.goals.length}`,
    iterationsOf(plan),
    shortfalls(plan, plans[1], doseGy).join(', ') || 'nothing',
  ]);
  return [['', 'Time (s)', ...TARGET_HEADINGS, 'Goals', 'Iterations', 'Worse than 2° in'], ...rows];
}

/** Returns a table of how far the standard effort's figures lie from the thorough one's, with doses in % of the prescription. */
export async function compareEfforts(results: Results): Promise<string[][]> {
  const [{ plans, settings }, thorough] = [await results.mainPlans(), await results.mainPlans('thorough')];
  const percent = (doseGy: number): string => ((100 * doseGy) / settings.prescription.doseGy).toFixed(2);
  const rows = plans.map((plan, at) => {
    const other = thorough.plans[at];
    const organsGy = Object.entries(plan.organMeanGy).map(([name, meanGy]) => meanGy - other.organMeanGy[name]);
    return [
      plan.name,
      iterationsOf(plan),
      iterationsOf(other),
      percent(plan.worstD98Gy - other.worstD98Gy),
      percent(maxBy(organsGy, Math.abs) ?? 0),
      (plan.hi - other.hi).toFixed(4),
    ];
  });
  return [['', 'Iterations', 'Thorough', 'Worst D98', 'Organ mean', 'HI'], ...rows];
}

function iterationsOf({ convergence }: DoseSummary): string {
  return `${convergence?.iterations}${convergence?.converged ? '' : ', not converged'}`;
}

/** Computes the doses of a front by coverage, for its plans whose time proxies are nearest to `PROXIES_S`. */
export async function coverageDoses(results: Results): Promise<PlanSummary[]> {
  const { front } = await results.front('extended');
  const nearest = PROXIES_S.flatMap((proxyS) => maxBy(front, ({ timeProxyS }) => -Math.abs(timeProxyS - proxyS)) ?? []);
  const distinct = [...new Set(nearest)];
  const { plans } = await results.doses('extended', distinct);
  return nearest.flatMap((list) => plans.find(({ name }) => name === String(distinct.indexOf(list))) ?? []);
}

/** Returns rows of a label and a value. A time is infinite if no dose-guided plan has as good a dose. */
export async function measureDoseFront(results: Results): Promise<string[][]> {
  const { plans, settings, totalS, peakMb } = await results.doseFront();
  const leastS = (among: readonly PlanSummary[], other: PlanSummary): number =>
    Math.min(
      ...among
        .filter((plan) => shortfalls(plan, other, settings.prescription.doseGy).length === 0)
        .map(({ totalTimeS }) => totalTimeS),
    );
  const pairOf = (timesS: readonly number[]): string =>
    timesS.map((timeS) => (Number.isFinite(timeS) ? timeS.toFixed(0) : 'none')).join('/');
  const rows = [
    ['', ''],
    [
      'Plans, those that meet every goal, and those converged',
      [plans, plans.filter(({ meetsGoals }) => meetsGoals), plans.filter(({ convergence }) => convergence?.converged)]
        .map(({ length }) => length)
        .join(', '),
    ],
    ['Delivery times (s)', plans.map(({ totalTimeS }) => totalTimeS.toFixed(0)).join(' ')],
  ];
  const others = await coverageDoses(results);
  const timesS = others.map((other) => [leastS(plans, other), leastS(others, other)]);
  const ratios = timesS.map(([ours, theirs]) => ours / theirs).filter(Number.isFinite);
  rows.push(
    ['Dose-guided / by coverage (s)', timesS.map(pairOf).join(' ')],
    [`Geometric mean of the ${ratios.length} that are matched`, geometricMean(ratios).toFixed(3)],
    ['Their iterations', others.map(iterationsOf).join('; ')],
  );
  for (const baseline of (await results.mainPlans()).plans.slice(1))
    rows.push([`Dose-guided / ${baseline.name} (s)`, pairOf([leastS(plans, baseline), baseline.totalTimeS])]);
  return [
    ...rows,
    ...(await checkSuggested(results)),
    ['Total (s), and peak (MB)', `${totalS.toFixed(0)}, ${peakMb.toFixed(0)}`],
  ];
}

/** Recomputes the suggested plan by Monte Carlo on other random numbers, and counts its layers at hazardous angles. */
async function checkSuggested(results: Results): Promise<string[][]> {
  const { settings, outcome } = await results.doseFront();
  const { goals, layers, totalTimeS } = await results.recompute('dose-front', { ...settings, seed: settings.seed + 1 });
  const hazardous = hazardousLayers(layers, await results.front('extended'));
  const leastMargin = Math.min(...goals.map(({ marginPercent = NaN }) => marginPercent));
  return [
    ['Suggestion', outcome.join(' ')],
    ['Its time (s), and layers at hazardous angles', `${totalTimeS.toFixed(0)}, ${hazardous.length}`],
    [
      'Recomputed: goals met, and least margin (%)',
      `${goals.filter(({ met }) => met).length} of ${goals.length}, ${leastMargin}`,
    ],
  ];
}
