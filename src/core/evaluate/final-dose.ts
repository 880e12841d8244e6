import type { DoseCase, OnEstimate, ScenarioDoses } from '../engines/engine';
import { ACCURATE_ENGINE, QUICK_ENGINE } from '../engines/engines';
import { correctedDoses } from '../engines/scenario-doses';
import type { Plan } from '../plan/plan';
import { type Scenario, scenariosOf } from '../plan/scenarios';
import { ALONE, type Team } from '../team';
import type { DoseSettings } from './dose-settings';

export type DosePhase = 'spots' | 'weights' | 'dose' | 'correct' | 'simulate';
/** Receives the current phase and the fraction of it that is done. */
export type OnDoseProgress = (phase: DosePhase, share: number) => void;

/** The team that computes a dose, and what it reports on the way. */
export interface DoseJob {
  readonly team: Team;
  readonly onProgress: OnDoseProgress;
  /** Every worker of the team must have this, or none. */
  readonly onEstimate?: OnEstimate;
}

export const QUIET_JOB: DoseJob = { team: ALONE, onProgress: () => undefined };

/** The doses of one plan's spots. */
export interface FinalDoses {
  /** The doses by which the plan is judged. */
  readonly doses: ScenarioDoses;
  /** The quick engine's doses. They are `doses` itself if the settings ask for that engine. */
  readonly quick: ScenarioDoses;
}

export function isSimulated({ dose }: DoseSettings): boolean {
  return dose.engine !== QUICK_ENGINE.name;
}

/** Returns the name of the engine that gives one plan its nominal dose. */
export function planEngineOf(settings: DoseSettings): string {
  return (isSimulated(settings) ? ACCURATE_ENGINE : QUICK_ENGINE).name;
}

/** Returns the scenarios that the accurate engine computes itself. */
export function simulatedScenariosOf(settings: DoseSettings): readonly Scenario[] {
  const scenarios = scenariosOf(settings);
  return settings.dose.engine === ACCURATE_ENGINE.name ? scenarios : scenarios.slice(0, 1);
}

/** Computes the dose of a plan's spots in every scenario, as `dose.engine` asks. */
export function finalDose(doseCase: DoseCase<DoseSettings>, plan: Plan, job: DoseJob = QUIET_JOB): FinalDoses {
  const { settings } = doseCase;
  const { team, onProgress, onEstimate } = job;
  const quick = QUICK_ENGINE.dose(doseCase, plan, scenariosOf(settings), (share) => onProgress('dose', share), team);
  if (!isSimulated(settings)) return { doses: quick, quick };
  const report = (share: number): void => onProgress('simulate', share);
  const simulated = ACCURATE_ENGINE.dose(doseCase, plan, simulatedScenariosOf(settings), report, team, onEstimate);
  return { doses: simulated.scenarioCount < quick.scenarioCount ? correctedDoses(quick, simulated) : simulated, quick };
}

/** Scales the doses in place, as scaling all MU would. */
export function scaleDoses({ doses, quick }: FinalDoses, scale: number): void {
  for (const values of new Set([doses.dosesGy, quick.dosesGy, doses.sampling?.noiseGy]))
    for (let slot = 0; values && slot < values.length; slot++) values[slot] *= scale;
}
