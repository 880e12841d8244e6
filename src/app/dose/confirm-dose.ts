import { ACCURATE_ENGINE } from '../../core/engines/engines';
import type { OnEstimate } from '../../core/engines/engine';
import { planEngineOf } from '../../core/evaluate/final-dose';
import type { PlanResult } from '../../core/io/results/plan-result';
import { layersOf } from '../../core/plan/plan';
import type { Settings } from '../../core/settings/settings';
import type { BoundCase } from '../../library/bound-case';
import { confirmPlan } from '../../library/dose';
import { runJob, startOnSettings } from './dose-jobs';
import { addDose, bestDoseOf, useDoses } from './dose-store';

/** Whether a dose is a current one of the pencil beam, although the settings ask for Monte Carlo. */
export function awaitsConfirmation({ evaluation, isStale }: PlanResult, settings: Settings): boolean {
  return !isStale && planEngineOf(settings) === ACCURATE_ENGINE.name && evaluation.engine !== ACCURATE_ENGINE.name;
}

/** Corrects and computes a plan by Monte Carlo in the background, unless it needs none or has that dose already. */
export async function confirmInBackground(bound: BoundCase, { list }: PlanResult): Promise<void> {
  const dose = bestDoseOf(useDoses.getState().doses, list);
  if (!dose || !awaitsConfirmation(dose, bound.settings)) return;
  await runJob(
    'spots',
    async (options) => {
      const onEstimate: OnEstimate = (volume, uncertaintyPercent) => {
        if (!options.signal.aborted) useDoses.setState({ estimate: { of: dose, volume, uncertaintyPercent } });
      };
      addDose(await confirmPlan(bound, dose, { ...options, onEstimate }));
    },
    { isBackground: true },
  );
}

export function confirmDose(dose: PlanResult): Promise<void> {
  return startOnSettings(layersOf(dose.plan).length, (bound) => confirmInBackground(bound, dose));
}
