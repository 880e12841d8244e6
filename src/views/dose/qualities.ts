import type { SimulatedFigures } from '../../core/evaluate/simulated/simulated';
import { complicationOf } from '../../core/io/results/dose-wording';
import type { PlanResult } from '../../core/io/results/plan-result';
import type { Settings } from '../../core/settings/settings';

/** A figure of a plan for the y axis of the front by dose. A plan that lacks it is not drawn. */
export type Quality = (dose: PlanResult) => number | undefined;

/** Returns the figures that every dose has, by their titles. */
export function qualitiesOf({ oars, dose }: Settings): Record<string, Quality> {
  return Object.fromEntries<Quality>([
    ['Worst-case D98 (Gy)', ({ evaluation }) => evaluation.worst.d98Gy],
    ['Body D0.03cc (Gy)', ({ evaluation }) => evaluation.statistics?.bodyMaxGy],
    ['HI', ({ evaluation }) => evaluation.nominal.hi],
    ['CI', ({ evaluation }) => evaluation.nominal.ci],
    ...oars.flatMap(({ name }): [string, Quality][] => [
      [`${name}, mean (Gy)`, ({ evaluation }) => evaluation.organMeanGy[name]],
      [`${name}, D0.03cc (Gy)`, ({ evaluation }) => evaluation.statistics?.structures[name].nominal.nearMaxGy],
    ]),
    ...dose.endpoints.map((endpoint): [string, Quality] => [
      `${endpoint.name}, ${endpoint.structure} (%)`,
      ({ evaluation }) => complicationOf(evaluation, endpoint)?.ntcpPercent,
    ]),
  ]);
}

/** Returns the mean LET of the target and of each organ to spare. An organ with too little dose has none. */
export function letQualitiesOf(
  { target, oars }: Settings,
  letOf: (dose: PlanResult) => Partial<SimulatedFigures['let']> | undefined,
): Record<string, Quality> {
  return Object.fromEntries<Quality>(
    [target, ...oars.map(({ name }) => name)].map((name) => [
      `${name}, LET (keV/µm)`,
      (dose) => letOf(dose)?.[name]?.meanKevPerUm,
    ]),
  );
}
