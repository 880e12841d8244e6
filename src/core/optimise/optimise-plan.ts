import type { DoseVolume } from '../engines/dose-grid';
import { type DoseCase, nominalVolume } from '../engines/engine';
import { ACCURATE_ENGINE } from '../engines/engines';
import type { DoseSettings } from '../evaluate/dose-settings';
import { type EvaluatedPlan, evaluatePlan } from '../evaluate/evaluate';
import { type DoseJob, isSimulated, QUIET_JOB, simulatedScenariosOf } from '../evaluate/final-dose';
import { exceededLimits } from '../evaluate/hot-spots';
import { sum } from '../numbers';
import type { Layer } from '../plan/layers';
import { layersOf, type Plan } from '../plan/plan';
import { countOf } from '../text';
import { lightlySmoothed } from './correction';
import { hasHotNode, hotNodes } from './hot-nodes';
import { normalise } from './normalise';
import { SpotOptimiser } from './optimise-spots';
import { WeightProblem } from './weight-problem';

const MOST_REPEATS = 2;
/** The first correction is smoothed, so its simulation may have this multiple of the final uncertainty. */
const CORRECTION_UNCERTAINTY = 2;
/** A plan is never judged on the random numbers by which it was corrected. Each simulation adds this to the seed. */
const SEED_STEP = 0x9e3779b9;

/**
 * Places spots on a plan's layers, optimises and normalises their weights, and evaluates the dose. Unless the settings ask
 * for the pencil beam alone, the optimiser is corrected by a simulation before it converges.
 *
 * The final dose can show what the optimiser has not seen: a hot spot between its sample points, or a goal that only the
 * simulation misses. The optimiser then learns of it and converges again.
 */
export function optimisePlan(problem: WeightProblem, given: Plan<Layer>, job: DoseJob = QUIET_JOB): EvaluatedPlan {
  const { settings } = problem;
  const optimiser = new SpotOptimiser(problem, given, job.onProgress, job.team);
  const addedNodes: number[] = [];
  const sampleHotNodes = (volume: DoseVolume): boolean => {
    const nodes = settings.dose.hotSpotGoals ? hotNodes(problem, volume, addedNodes) : [];
    addedNodes.push(...nodes);
    if (nodes.length > 0) optimiser.resample(new WeightProblem(problem, 'standard', addedNodes));
    return nodes.length > 0;
  };

  optimiser.chooseSpots();
  if (isSimulated(settings)) {
    const coarse = withSimulation(problem, -1, CORRECTION_UNCERTAINTY);
    const report = (share: number): void => job.onProgress('correct', share);
    const simulated = ACCURATE_ENGINE.dose(coarse, optimiser.plan, simulatedScenariosOf(settings), report, job.team);
    const volume = lightlySmoothed(nominalVolume(simulated));
    if (hasHotNode(problem, volume)) sampleHotNodes(volume);
    optimiser.correct(simulated, 1);
  }
  for (let repeat = 0; ; repeat++) {
    optimiser.converge();
    const doseCase = withSimulation(problem, repeat, 1);
    const { plan, final } = normalise(doseCase, optimiser.plan, optimiser.expectedScale, job);
    const evaluated = evaluatePlan(doseCase, plan, final, job.team);
    if (repeat === MOST_REPEATS) return finished(evaluated, given, optimiser);

    const { statistics, goals } = evaluated.evaluation;
    const isHot = exceededLimits(statistics, settings.prescription.doseGy).length > 0;
    const hasNewNodes = isHot && sampleHotNodes(evaluated.detail.volume);
    const missesUnseen = isSimulated(settings) && goals.filter(({ met }) => !met).length > optimiser.abandonedGoalCount;
    if (!hasNewNodes && !missesUnseen) return finished(evaluated, given, optimiser);
    if (isSimulated(settings)) optimiser.correct(final.doses, totalMu(optimiser.plan) / totalMu(plan));
  }
}

/** Returns the case with the random numbers of the simulation with this number, and a multiple of its uncertainty. */
function withSimulation(
  { anatomy, settings }: DoseCase<DoseSettings>,
  simulation: number,
  uncertainties: number,
): DoseCase<DoseSettings> {
  const dose = { ...settings.dose, uncertaintyPercent: uncertainties * settings.dose.uncertaintyPercent };
  return { anatomy, settings: { ...settings, dose, seed: (settings.seed + simulation * SEED_STEP) >>> 0 } };
}

function totalMu(plan: Plan): number {
  return sum(layersOf(plan).map(({ spots }) => sum(spots.mu)));
}

function finished(evaluated: EvaluatedPlan, given: Plan<Layer>, { convergence }: SpotOptimiser): EvaluatedPlan {
  const { plan, evaluation } = evaluated;
  const droppedCount = layersOf(given).length - layersOf(plan).length;
  const dropped =
    droppedCount > 0 ? [`The plan leaves out ${countOf(droppedCount, 'layer')} that ended without a spot.`] : [];
  return { ...evaluated, evaluation: { ...evaluation, convergence, warnings: [...dropped, ...evaluation.warnings] } };
}
