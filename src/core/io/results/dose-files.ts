import Papa from 'papaparse';
import { shareAtDose } from '../../evaluate/dvh';
import type { DoseDetail } from '../../evaluate/evaluate';
import type { GammaPassRates } from '../../evaluate/simulated/gamma';
import { LET_BIN_KEV_PER_UM, type LetHistogram } from '../../evaluate/simulated/let';
import { type DoseSummary, summaryOf } from '../../evaluate/summary';
import { coversTarget, meetsGoals, outcomeOf } from '../../methods/comparison';
import { indices, roundTo } from '../../numbers';
import { toJson } from '../text-file';
import { missedGoalWarnings } from './cautions';
import { HEADER, type Provenance } from './front-file';
import { type PlanResult, settingsOfResults, warningsOfResults } from './plan-result';
import type { Suggestion } from './suggestion';
import { describeSuggestion } from './suggestion-wording';

/** One plan of a comparison, as `compare.json` and `dose-front.json` hold it. */
export interface PlanSummary extends DoseSummary {
  readonly name: string;
  /** The kind of the method that proposed it, or "imported". */
  readonly kind: string;
  /** A key of all inputs of the calculation. Results from equal inputs have equal keys. */
  readonly inputsKey: string;
  /** Whether the nominal D98 is at least 95 % of the prescription, and D2 at most 107 %. */
  readonly coversTarget: boolean;
  /** Whether the plan meets all clinical goals. */
  readonly meetsGoals: boolean;
  /** The minimum coverage of the plan's layer list. It is given only if the plan is a single arc. */
  readonly coverageMin?: number;
  /** The 10th percentile of that coverage. It is given only if the plan is a single arc. */
  readonly coverageLow?: number;
}

/** The content of `compare.json`. */
export interface Comparison extends Provenance {
  /** Sentences that compare each method's plans with the baselines. */
  readonly outcome: readonly string[];
  readonly plans: readonly PlanSummary[];
  /**
   * If the plans have the pencil beam's dose and `dose.engine` is `auto`, this is the chosen plan once more, corrected and
   * computed by Monte Carlo. Its figures must not be compared with those of `plans`.
   */
  readonly confirmed?: PlanSummary;
}

/** The content of `dose.json`. */
export interface DoseReport extends DoseSummary, Provenance {
  /** A key of all inputs of the calculation. Results from equal inputs have equal keys. */
  readonly inputsKey: string;
}

export function doseReportOf(result: Omit<PlanResult, 'detail'>): DoseReport {
  const {
    plan,
    evaluation,
    inputsKey,
    provenance: { settings, source },
  } = result;
  return {
    ...summaryOf(plan, evaluation),
    inputsKey,
    settings,
    source,
    warnings: [...(result.isStale ? [] : missedGoalWarnings(evaluation)), ...warningsOfResults([result])],
  };
}

/** Needs at least one plan, and all must have the same dose settings. `failures` describe plans that failed. */
export function comparisonOf(
  results: readonly PlanResult[],
  failures: readonly string[],
  confirmed?: PlanResult,
): Comparison {
  const settings = settingsOfResults(results);
  const { doseGy } = settings.prescription;
  const summarise = ({ name, kind, inputsKey, plan, evaluation, list }: PlanResult): PlanSummary => ({
    name,
    kind,
    inputsKey,
    coversTarget: coversTarget(evaluation, doseGy),
    meetsGoals: meetsGoals(evaluation),
    ...(list && { coverageMin: list.coverageMin, coverageLow: list.coverageLow }),
    ...summaryOf(plan, evaluation),
  });
  const { source } = results[0].provenance;
  return {
    outcome: outcomeOf(results, doseGy),
    plans: results.map(summarise),
    ...(confirmed && { confirmed: summarise(confirmed) }),
    settings,
    source,
    warnings: [...warningsOfResults(results), ...failures],
  };
}

export function writeDoseJson(result: PlanResult, gamma?: GammaPassRates): string {
  return toJson({ ...HEADER, gamma, ...doseReportOf(result) });
}

export function writeCompareJson(
  results: readonly PlanResult[],
  failures: readonly string[],
  confirmed?: PlanResult,
): string {
  return toJson({ ...HEADER, ...comparisonOf(results, failures, confirmed) });
}

/** A plan that misses a goal is never marked as `suggested`. If it is the best that there is, it is marked as `nearest`. */
export function writeDoseFrontJson(
  results: readonly PlanResult[],
  failures: readonly string[],
  suggestion: Suggestion,
): string {
  const { plan: chosen, checked, meetsGoals: isFit } = suggestion;
  const { plans, ...rest } = comparisonOf(results, failures, checked && checked !== chosen ? checked : undefined);
  const marked = plans.map((plan, at) => ({
    ...plan,
    suggested: results[at] === chosen && isFit,
    nearest: results[at] === chosen && !isFit,
  }));
  return toJson({ ...HEADER, plans: marked, ...rest, outcome: describeSuggestion(suggestion, results) });
}

const CSV_STEPS = 1000;

/**
 * Writes a row for each structure and dose, with the nominal volume in % that receives at least that dose, and the
 * lowest and highest such volume over the scenarios.
 */
export function writeDvhCsv({ dvhs, engine }: DoseDetail): string {
  const topGy = Math.max(...dvhs.map(({ hottest }) => hottest.maxGy));
  const stepGy = 10 ** Math.ceil(Math.log10(topGy / CSV_STEPS));
  const rows = dvhs.flatMap(({ name, nominal, coldest, hottest }) =>
    indices(2 + Math.floor(hottest.maxGy / stepGy)).map((step) => [
      name,
      roundTo(step * stepGy, 6),
      ...[nominal, coldest, hottest].map((curve) => roundTo(100 * shareAtDose(curve, step * stepGy), 4)),
      engine,
    ]),
  );
  return toCsv(['structure', 'doseGy', 'volumePercent', 'leastPercent', 'greatestPercent', 'engine'], rows);
}

/** Writes a row for each structure and LET, with the percentage of its dosed part that has at least that LET. */
export function writeLetCsv(histograms: readonly LetHistogram[], engine: string): string {
  const rows = histograms.flatMap(({ name, atLeast }) =>
    Array.from(atLeast, (share, bin) => [name, roundTo(bin * LET_BIN_KEV_PER_UM, 2), roundTo(100 * share, 4), engine]),
  );
  return toCsv(['structure', 'letKevPerUm', 'volumePercent', 'engine'], rows);
}

function toCsv(fields: string[], data: (string | number)[][]): string {
  return `${Papa.unparse({ fields, data }, { newline: '\n', escapeFormulae: /^[=+\-@\t\r]/ })}\n`;
}
