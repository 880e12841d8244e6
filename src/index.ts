import { libraryPlatform, listFiles } from '#platform';
import { InputError } from './core/errors';
import { type Comparison, comparisonOf, type DoseReport } from './core/io/results/dose-files';
import { type Front, HEADER } from './core/io/results/front-file';
import type { PlanResult } from './core/io/results/plan-result';
import { parseSettings } from './core/io/settings/settings-schema';
import { withFewDoseGuided } from './core/methods/comparison';
import type { FrontEntry } from './core/methods/flexi-arc/scoring';
import type { PlanningMethod } from './core/methods/method';
import { IMPORTED_KIND } from './core/methods/methods';
import type { Plan } from './core/plan/plan';
import type { PlanInput } from './core/plan/plan-input';
import { bindCase } from './library/bound-case';
import { chooseMethods } from './library/choose-methods';
import { comparePlans, confirmChoice, importedName } from './library/compare';
import { dosePlan } from './library/dose';
import { openPatient } from './library/open-patient';
import { type PlacedPlan, placePlan, type PlanSource, withCouchOf } from './library/place-layers';
import { assertSomeResult } from './library/plan-queue';
import {
  type CaseInput,
  filesIn,
  type OpenCaseOptions,
  type PatientCase,
  publicCaseOf,
  requireOpened,
  type SettingsInput,
  stateOf,
} from './library/public-case';
import { findFront } from './library/select-layers';
import { MOST_WORKERS } from './runtime/platform';
import type { TaskOptions } from './runtime/progress';

export type { DoseSummary } from './core/evaluate/summary';
export type { Comparison, DoseReport, PlanSummary } from './core/io/results/dose-files';
export type { FrontEntry } from './core/methods/flexi-arc/scoring';
export type { PlanningContext, PlanningMethod, Proposal } from './core/methods/method';
export type { Layer, LayerList } from './core/plan/layers';
export type { Beam, Plan, Spots } from './core/plan/plan';
export type { BeamInput, LayerInput, LayerListInput, PlanInput } from './core/plan/plan-input';
export type { AngleDepths } from './core/raytrace/depth-table';
export type { Settings } from './core/settings/settings';
export type { CaseInput, OpenCaseOptions, PatientCase, SettingsInput } from './library/public-case';
export type { Progress, TaskOptions } from './runtime/progress';

/** The content of `front.json`, and its suggested entry. */
export interface LayerSelection extends Front {
  readonly suggested: FrontEntry;
}

export interface CompareOptions extends TaskOptions {
  /**
   * The methods to run: your own, and built-in ones by their `kind`. The kind "all" stands for every built-in method. If
   * the list names no kind, your methods are compared with all built-in ones.
   */
  readonly methods?: readonly (string | PlanningMethod)[];
  /** Layer lists or plans to add. They get the kind "imported". */
  readonly layers?: readonly PlanInput[];
}

/** Reads a CT and its structures, and checks the settings against them. Close the case when you are done with it. */
export async function openCase(
  inputs: readonly CaseInput[],
  settings: SettingsInput,
  options: OpenCaseOptions = {},
): Promise<PatientCase> {
  const { choices, workers } = options;
  const isList: boolean = Array.isArray(inputs);
  if (!isList) throw new InputError('The inputs must be a list, such as ["case"].');
  if (workers !== undefined && !(Number.isInteger(workers) && workers >= 1 && workers <= MOST_WORKERS))
    throw new InputError(`The option workers must be a whole number from 1 to ${MOST_WORKERS}, not ${workers}.`);
  const given = parseSettings(settings, 'The settings');
  const files = [...filesIn(inputs), ...(await listFiles(inputs.filter((input) => typeof input === 'string')))];
  const opening = await openPatient(libraryPlatform(workers), { files, choices }, options);
  const opened = requireOpened(opening, (key, value) => `{ choices: { ${key}: ${value} } }`);
  try {
    return publicCaseOf(bindCase(opened, given));
  } catch (error) {
    opened.close();
    throw error;
  }
}

/** Finds the layer lists that trade delivery time against target coverage best, and suggests one. */
export async function selectLayers(patientCase: PatientCase, options: TaskOptions = {}): Promise<LayerSelection> {
  const { signal, onProgress } = options;
  const front = structuredClone({
    ...HEADER,
    ...(await findFront(stateOf(patientCase).bound, { signal, onProgress })),
  });
  return { ...front, suggested: front.front.filter(({ suggested }) => suggested)[0] };
}

/**
 * Places spots on any layer list or beams, optimises their weights robustly, and scales them to the prescription. Unless
 * `dose.engine` is `pencil-beam`, the weights are corrected by Monte Carlo.
 */
export async function optimise(patientCase: PatientCase, layers: PlanInput, options: TaskOptions = {}): Promise<Plan> {
  const { placed, dose } = await prepare(patientCase, { input: layers, label: 'The layers' }, options);
  return stateOf(patientCase).evaluations.optimise(placed, dose);
}

/** Gives the figures of a plan's dose in all scenarios, as `dose.json` has them. The spots are taken as they are. */
export async function evaluate(patientCase: PatientCase, plan: Plan, options: TaskOptions = {}): Promise<DoseReport> {
  const { placed, dose } = await prepare(patientCase, { input: plan, label: 'The plan' }, options);
  return { ...HEADER, ...(await stateOf(patientCase).evaluations.evaluate(placed, dose)) };
}

/** Plans the case by several methods on one engine, and gives the content of `compare.json`. This takes minutes. */
export async function compare(patientCase: PatientCase, options: CompareOptions = {}): Promise<Comparison> {
  const { bound } = stateOf(patientCase);
  const { signal, onProgress, methods: wanted = [], layers = [] } = options;
  const methods = chooseMethods(wanted.some((entry) => typeof entry === 'string') ? wanted : ['all', ...wanted]);
  const added = layers.map((input, at) => {
    const name = importedName(at);
    return { name, kind: IMPORTED_KIND, source: { input, label: name } };
  });
  const outcomes = await comparePlans(bound, { signal, onProgress, methods, added });
  assertSomeResult(outcomes);
  const results = withFewDoseGuided(outcomes.results, bound.settings.prescription.doseGy);
  const confirmed = await confirmChoice(bound, results, { signal, onProgress });
  return structuredClone({ ...HEADER, ...comparisonOf(results, outcomes.failures, confirmed) });
}

async function prepare(
  patientCase: PatientCase,
  source: PlanSource,
  options: TaskOptions,
): Promise<{ placed: PlacedPlan; dose: (placed: PlacedPlan) => Promise<PlanResult> }> {
  options.signal?.throwIfAborted();
  const bound = withCouchOf(stateOf(patientCase).bound, source);
  const dose = (placed: PlacedPlan): Promise<PlanResult> =>
    dosePlan(bound, { name: 'The plan', kind: IMPORTED_KIND }, placed, options);
  return { placed: await placePlan(bound, source, options), dose };
}
