import { timesOf, withIrradiationTimes } from '../delivery/plan-time';
import type { DoseVolume } from '../engines/dose-grid';
import { type DoseCase, nominalVolume, type ScenarioDoses } from '../engines/engine';
import { ACCURATE_ENGINE, QUICK_ENGINE } from '../engines/engines';
import { roundTo } from '../numbers';
import type { Plan } from '../plan/plan';
import { ALONE, type Team } from '../team';
import type { Convergence } from './convergence';
import type { DoseSettings } from './dose-settings';
import { type Dvh, dvhOf } from './dvh';
import { type DoseFigures, figuresOf, worstOf } from './figures';
import { type FinalDoses, planEngineOf } from './final-dose';
import { checkGoals, type GoalResult } from './goals';
import { HOT_SPOT_LIMITS, hotSpotGoal, splitBody } from './hot-spots';
import { curvesOfDoses, noColderThan } from './noise-bias';
import type { Complication } from './ntcp';
import { shifterWarnings } from './shifter-clearance';
import { analyseSimulation, type SimulatedDetail, type SimulatedFigures } from './simulated/simulated';
import { type DoseStatistics, nearMaxGy, statisticsOf } from './statistics';

/** The delivery time, dose statistics, clinical goals and NTCP of a plan. Doses are in Gy (RBE) for all fractions. */
export interface Evaluation extends Partial<SimulatedFigures> {
  /** The name of the engine that computed the nominal dose. */
  readonly engine: string;
  /** The name of the engine that computed how the dose changes in the other scenarios. */
  readonly scenarioEngine: string;
  /** The number of scenarios over which the worst case is taken, including the nominal one. */
  readonly scenarioCount: number;
  /** This is null for a plan whose spot weights were given, and not optimised. */
  readonly convergence: Convergence | null;
  /** The shortest time in which gantry and beam could deliver one fraction of the plan. */
  readonly idealTimeS: number;
  /** The ideal time plus the overheads between beams and the couch's turns. Plans are compared by this time. */
  readonly totalTimeS: number;
  /** The dose statistics in the nominal scenario. */
  readonly nominal: DoseFigures;
  /**
   * The worst value of each statistic over all scenarios: the lowest D98, D95 and D50, and the highest of the others.
   */
  readonly worst: DoseFigures;
  /** The nominal mean dose of each organ to spare, by its name. */
  readonly organMeanGy: Readonly<Record<string, number>>;
  /** This is null for a plan that was stored without statistics, until its dose is computed again. */
  readonly statistics: DoseStatistics | null;
  /** The result of each clinical goal, followed by those of the goals for hot spots. */
  readonly goals: readonly GoalResult[];
  /** The NTCP of each endpoint, from the nominal dose. */
  readonly complications: readonly Complication[];
  /** Problems and assumptions that affect the result, in sentences for the user. */
  readonly warnings: readonly string[];
}

/** The large arrays behind an evaluation. They are not stored, since they can be computed again from the spots. */
export interface DoseDetail {
  /** The name of the engine that computed these arrays. */
  readonly engine: string;
  readonly volume: DoseVolume;
  /** One histogram for each structure. */
  readonly dvhs: readonly Dvh[];
  /** This is given only with a Monte Carlo dose. */
  readonly simulated?: SimulatedDetail;
}

/** A plan with its evaluation. NTCP is left out, since a later stage computes it from the histograms alone. */
export interface EvaluatedPlan {
  readonly plan: Plan;
  readonly evaluation: Omit<Evaluation, 'complications'>;
  readonly detail: DoseDetail;
}

const MIXED_SCENARIOS =
  'Only the nominal dose is simulated. The worst case adds to it the change that the pencil beam finds in each scenario.';

/** Evaluates a plan. `final` must be the result of `finalDose` for that plan. */
export function evaluatePlan(
  doseCase: DoseCase<DoseSettings>,
  given: Plan,
  final: FinalDoses,
  team: Team = ALONE,
): EvaluatedPlan {
  const { settings } = doseCase;
  const { doses } = final;
  const plan = withIrradiationTimes(given, settings.machine);
  const { nominal, worst, statistics, goals, volume, dvhs } = analyseDoses(doseCase, doses, team);
  const organs = dvhs.filter((dvh) => settings.oars.some(({ name }) => name === dvh.name));
  const simulated = analyseSimulation(doseCase, final, volume, team);
  const engine = planEngineOf(settings);
  const scenarioEngine = settings.dose.engine === ACCURATE_ENGINE.name ? engine : QUICK_ENGINE.name;
  const evaluation = {
    engine,
    scenarioEngine,
    ...simulated?.figures,
    scenarioCount: doses.scenarioCount,
    convergence: null,
    ...timesOf(plan, settings.machine),
    nominal,
    worst,
    statistics,
    organMeanGy: Object.fromEntries(organs.map((dvh) => [dvh.name, roundTo(dvh.nominal.meanGy, 3)])),
    goals,
    warnings: [...(engine === scenarioEngine ? [] : [MIXED_SCENARIOS]), ...shifterWarnings(doseCase, plan)],
  };
  return { plan, evaluation, detail: { engine, volume, dvhs, ...(simulated && { simulated: simulated.detail }) } };
}

/** Computes the DVHs and the dose statistics. The first scenario of `doses` must be the nominal one. */
export function analyseDoses(
  doseCase: DoseCase<DoseSettings>,
  doses: ScenarioDoses,
  team: Team = ALONE,
): Pick<DoseDetail, 'volume' | 'dvhs'> & Pick<Evaluation, 'nominal' | 'worst' | 'statistics' | 'goals'> {
  const { anatomy, settings } = doseCase;
  const curvesOf = curvesOfDoses(doses, anatomy.grid, team);
  const { inside, outside } = splitBody(doseCase);
  const [target, ofOutside] = [curvesOf(anatomy.target), outside.length > 0 ? [curvesOf(outside)] : []];
  const body = curvesOf(inside, outside).map((curve, scenario) =>
    doses.sampling
      ? noColderThan(
          curve,
          [target, ...ofOutside].map((curves) => curves[scenario]),
        )
      : curve,
  );
  const figures = target.map((curve, scenario) => figuresOf(curve, body[scenario], settings));
  const dvhs = [...anatomy.structures].map(([name, mask]) =>
    dvhOf(name, name === settings.target ? target : name === settings.body ? body : curvesOf(mask)),
  );
  const regions = [body, ...ofOutside];
  const hotSpotGoals = regions.map((curves, at) =>
    hotSpotGoal(HOT_SPOT_LIMITS[at], dvhOf('', curves), settings.prescription.doseGy),
  );
  const goals = [...checkGoals(dvhs, settings), ...(settings.dose.hotSpotGoals ? hotSpotGoals : [])];
  const statistics = {
    bodyMaxGy: nearMaxGy(body[0]),
    outsideMaxGy: outside.length > 0 ? nearMaxGy(regions[1][0]) : 0,
    structures: Object.fromEntries(dvhs.map((dvh) => [dvh.name, statisticsOf(dvh, dvh.name === settings.target)])),
  };
  return { nominal: figures[0], worst: worstOf(figures), statistics, goals, volume: nominalVolume(doses), dvhs };
}
