import type { DoseVolume } from '../core/engines/dose-grid';
import { type DoseCase, nominalVolume, type OnEstimate } from '../core/engines/engine';
import { ACCURATE_ENGINE } from '../core/engines/engines';
import type { DoseSettings } from '../core/evaluate/dose-settings';
import { type EvaluatedPlan, evaluatePlan } from '../core/evaluate/evaluate';
import { finalDose, type OnDoseProgress, QUIET_JOB } from '../core/evaluate/final-dose';
import { bodyFlagsOf, gammaPassRates, type GammaPassRates } from '../core/evaluate/simulated/gamma';
import { analyseLet } from '../core/evaluate/simulated/let';
import type { SimulatedFigures } from '../core/evaluate/simulated/simulated';
import type { DoseTask } from '../core/methods/method';
import { WORKER_TASKS } from '../core/methods/methods';
import { optimisePlan } from '../core/optimise/optimise-plan';
import { WeightProblem } from '../core/optimise/weight-problem';
import type { Layer } from '../core/plan/layers';
import { hasSpots, type Plan } from '../core/plan/plan';
import { scenariosOf } from '../core/plan/scenarios';
import { ALONE } from '../core/team';
import { type Membership, SharedTeam } from './shared-team';

/** The dose calculations that one worker offers for one patient. Only terminating the worker can stop a running job. */
export class DoseWorker {
  private problem: WeightProblem | null = null;

  constructor(private readonly doseCase: DoseCase<DoseSettings>) {}

  /** Optimises a plan that has no spots, and evaluates one that has. Only a team's first worker reports and answers. */
  dose(
    plan: Plan<Layer>,
    membership: Membership | null,
    onProgress: OnDoseProgress,
    onEstimate?: OnEstimate,
  ): EvaluatedPlan | null {
    const { doseCase } = this;
    const team = membership ? new SharedTeam(membership) : ALONE;
    const job =
      team.rank === 0
        ? { team, onProgress, onEstimate }
        : { ...QUIET_JOB, team, onEstimate: onEstimate && ((): void => undefined) };
    const evaluated = hasSpots(plan)
      ? evaluatePlan(doseCase, plan, finalDose(doseCase, plan, job), team)
      : optimisePlan((this.problem ??= new WeightProblem(doseCase)), plan, job);
    return team.rank === 0 ? evaluated : null;
  }

  /** Returns the LET of each structure, from a simulation of the nominal scenario. */
  simulateLet(plan: Plan): SimulatedFigures['let'] {
    const { anatomy, settings } = this.doseCase;
    const doses = ACCURATE_ENGINE.dose(this.doseCase, plan, scenariosOf(settings).slice(0, 1), () => undefined);
    if (!doses.sampling) throw new Error('The accurate engine has given no LET.');
    return analyseLet(anatomy, nominalVolume(doses), doses.sampling.letKevPerUm, settings.prescription.doseGy)
      .statistics;
  }

  /** Tests a dose against a reference, within the body. */
  gamma(reference: DoseVolume, volume: DoseVolume): GammaPassRates {
    const isInBody = bodyFlagsOf(this.doseCase.anatomy, reference.grid);
    return gammaPassRates(reference, volume, (node) => isInBody[node] === 1);
  }

  /** Runs the entry of `WORKER_TASKS` at this index. */
  runTask(index: number, argument: unknown): unknown {
    return (WORKER_TASKS[index] as DoseTask<unknown, unknown>)(this.doseCase, argument);
  }
}
