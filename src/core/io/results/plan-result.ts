import { describeEngine } from '../../engines/engines';
import { convergenceWarnings } from '../../evaluate/convergence';
import type { DoseDetail } from '../../evaluate/evaluate';
import { hotSpotWarnings } from '../../evaluate/hot-spots';
import type { ComparedPlan } from '../../methods/comparison';
import type { ScoredLayerList } from '../../methods/flexi-arc/scoring';
import { fieldsOf, impt } from '../../methods/impt/impt';
import type { Plan } from '../../plan/plan';
import type { Settings } from '../../settings/settings';
import { doseKey } from '../../settings/stage-inputs';
import type { ArcProvenance } from './front-file';

export const STALE_NOTICE = 'Stale: the settings have changed since this was calculated.';

/** A plan with its evaluation and provenance. */
export interface PlanResult extends ComparedPlan {
  /** Whether the method of its kind chose the layers under these settings. If not, the user supplied them. */
  readonly isProposed: boolean;
  /** See `planKey`. */
  readonly inputsKey: string;
  readonly plan: Plan;
  /** The layer list that the plan was made from, with its coverage. It is null unless the plan is a single arc. */
  readonly list: ScoredLayerList | null;
  readonly provenance: ArcProvenance;
  /** The dose grid and DVHs. They are not stored, so a loaded result lacks them until they are computed again. */
  readonly detail?: DoseDetail;
}

export interface DetailedResult extends PlanResult {
  readonly detail: DoseDetail;
}

export function hasDetail(result: PlanResult): result is DetailedResult {
  return result.detail !== undefined;
}

/** Equal for plans that may be compared: those with the same engine and the same dose settings. */
export function peerKey({ provenance, evaluation }: PlanResult): string {
  return doseKey(provenance.settings, evaluation.engine);
}

/** Returns the warnings that must stand before a plan's figures. */
export function leadingWarnings({ evaluation, provenance }: PlanResult): string[] {
  return [
    ...hotSpotWarnings(evaluation.statistics, provenance.settings.prescription.doseGy),
    ...convergenceWarnings(evaluation.convergence),
  ];
}

/** Returns each warning of these plans once. A warning that applies to only some plans is prefixed with their names. */
export function warningsOfResults(results: readonly PlanResult[]): string[] {
  const of = (result: PlanResult): string[] => [
    ...(result.isStale ? [STALE_NOTICE] : []),
    ...leadingWarnings(result),
    ...result.provenance.warnings,
    describeEngine(result.evaluation.engine).notice,
    ...result.evaluation.warnings,
  ];
  return [...new Set(results.flatMap(of))].map((warning) => {
    const names = results.filter((result) => of(result).includes(warning)).map(({ name }) => name);
    return names.length === results.length ? warning : `${names.join(', ')}: ${warning}`;
  });
}

/**
 * Returns the settings of compared plans, with `imptFields` as the IMPT plan used them. `results` must not be empty.
 */
export function settingsOfResults(results: readonly PlanResult[]): Settings {
  const { settings } = (results.find(({ isStale }) => !isStale) ?? results[0]).provenance;
  const fixed = results.find(({ kind }) => kind === impt.kind);
  return fixed ? { ...settings, imptFields: fieldsOf(fixed.plan) } : settings;
}
