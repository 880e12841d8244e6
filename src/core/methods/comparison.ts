import { shortfalls } from '../evaluate/as-good';
import { stoppedEarly } from '../evaluate/convergence';
import type { Evaluation } from '../evaluate/evaluate';
import { criterionOf } from '../evaluate/goal-text';
import type { GoalResult } from '../evaluate/goals';
import { groupBy, maxBy } from '../numbers';
import { doseGuided } from './dose-guided/dose-guided';
import { EVEN_SPACINGS_DEG, evenSectorArcs, evenSectorsName } from './even-sectors/even-sectors';
import { SUGGESTED_NAME } from './flexi-arc/flexi-arc';
import { impt } from './impt/impt';
import { builtInMethodOf, IMPORTED_KIND } from './methods';

/** What a comparison needs to know of a plan. */
export interface ComparedPlan {
  readonly name: string;
  /** The kind of the method that proposed it, or "imported". */
  readonly kind: string;
  readonly evaluation: Evaluation;
  /**
   * Whether the settings have changed since the plan was made. A stale plan is never suggested or used as a baseline.
   */
  readonly isStale?: boolean;
}

/** Returns the name for a plot label, in which "Even sectors" is shortened. */
export function shortName({ name, kind }: Pick<ComparedPlan, 'name' | 'kind'>): string {
  return kind === evenSectorArcs.kind ? name.replace(evenSectorArcs.name, 'Even') : name;
}

/** Whether the nominal D98 is at least 95 % of the prescription, and D2 at most 107 %. */
export function coversTarget({ nominal }: Evaluation, prescriptionGy: number): boolean {
  return nominal.d98Gy >= 0.95 * prescriptionGy && nominal.d2Gy <= 1.07 * prescriptionGy;
}

export function meetsGoals({ goals }: Evaluation): boolean {
  return goals.every(({ met }) => met);
}

export function isDoseGuided({ kind }: Pick<ComparedPlan, 'kind'>): boolean {
  return kind === doseGuided.kind;
}

/**
 * A goal is met with room to spare if it would still be met by a dose that is off by this many per cent. The dose to less
 * than 1 cm³ needs more, since it differs more from one simulation to the next.
 */
const ROOM_PERCENT = { ofVolume: 0.5, ofPoint: 1.5 };

/** Returns a goal's margin less the room that it needs. A goal that was stored without a margin has room if it is met. */
export function sparePercent({ goal, marginPercent, met }: GoalResult): number {
  if (marginPercent === undefined) return met ? 0 : -100;
  const criterion = criterionOf(goal);
  const isOfPoint =
    criterion.metric === 'dose'
      ? criterion.atUnit === 'cc' && criterion.at < 1
      : ['min', 'max'].includes(criterion.metric);
  return marginPercent - ROOM_PERCENT[isOfPoint ? 'ofPoint' : 'ofVolume'];
}

function leastSparePercent({ goals }: Evaluation): number {
  return Math.min(...goals.map(sparePercent));
}

export function hasRoom(evaluation: Evaluation): boolean {
  return meetsGoals(evaluation) && leastSparePercent(evaluation) >= 0;
}

/**
 * Returns the current dose-guided plans, the most fit to be suggested first. Those that meet every goal with room to spare
 * come by their delivery time, and the others by how near they come to that.
 */
export function inOrderOfSuggestion<T extends ComparedPlan>(plans: readonly T[]): T[] {
  const guided = current(plans)
    .filter(isDoseGuided)
    .sort((a, b) => a.evaluation.totalTimeS - b.evaluation.totalTimeS);
  const safe = guided.filter(({ evaluation }) => hasRoom(evaluation));
  return [
    ...safe,
    ...guided.filter((plan) => !safe.includes(plan)).sort((a, b) => byNearness(a.evaluation, b.evaluation)),
  ];
}

/** Sorts doses by the number of goals that they miss, and then by the goal that has the least to spare. */
export function byNearness(a: Evaluation, b: Evaluation): number {
  const missedCount = ({ goals }: Evaluation): number => goals.filter(({ met }) => !met).length;
  return missedCount(a) - missedCount(b) || leastSparePercent(b) - leastSparePercent(a);
}

/** Returns the dose-guided plan that is the most fit to be suggested, if it meets every goal. */
export function suggestedByDose<T extends ComparedPlan>(plans: readonly T[]): T | undefined {
  return inOrderOfSuggestion(plans).find(({ evaluation }) => meetsGoals(evaluation));
}

/** Returns the plan that a report shows in detail by default. `plans` must not be empty. */
export function defaultChoice<T extends ComparedPlan>(plans: readonly T[]): T {
  return (
    suggestedByDose(plans) ??
    current(plans).find(({ name }) => name === SUGGESTED_NAME) ??
    current(plans).at(0) ??
    plans[0]
  );
}

/** Returns the default reference plan for dose differences. `plans` must not be empty. */
export function defaultReference<T extends ComparedPlan>(plans: readonly T[]): T {
  return plans.find(({ kind }) => kind === evenSectorArcs.kind) ?? plans[plans.length - 1];
}

/**
 * Reduces the many dose-guided plans to a few for a comparison. It keeps the suggested one, or else the one with the
 * best worst-case D98, and for each baseline the quickest one with as good a dose. Plans of other kinds are all kept.
 */
export function withFewDoseGuided<T extends ComparedPlan>(plans: readonly T[], prescriptionGy: number): T[] {
  const guided = current(plans).filter(isDoseGuided);
  const kept = [
    suggestedByDose(guided) ?? maxBy(guided, ({ evaluation }) => evaluation.worst.d98Gy),
    ...baselinesAmong(plans).map((baseline) => quickestAsGoodAs(baseline, guided, prescriptionGy)),
  ];
  return plans.filter((plan) => !isDoseGuided(plan) || kept.includes(plan));
}

/** Compares Flexi-Arc's plans, and then those of each user-defined method, with each baseline in one sentence. */
export function outcomeOf(plans: readonly ComparedPlan[], prescriptionGy: number): string[] {
  const ours = current(plans).filter(({ kind }) => builtInMethodOf(kind)?.isBaseline === false);
  const ofUser = current(plans).filter(({ kind }) => !builtInMethodOf(kind) && kind !== IMPORTED_KIND);
  const groups = [
    { label: 'Flexi-Arc', members: ours },
    ...groupBy(ofUser, ({ kind }) => kind).map((members) => ({ label: members[0].kind, members })),
  ];
  return groups.flatMap(({ label, members }) =>
    baselinesAmong(plans).flatMap((baseline) => compareWithBaseline(label, members, baseline, prescriptionGy) ?? []),
  );
}

function compareWithBaseline(
  label: string,
  plans: readonly ComparedPlan[],
  baseline: ComparedPlan,
  prescriptionGy: number,
): string | null {
  const best = quickestAsGoodAs(baseline, plans, prescriptionGy);
  if (best) {
    const [ownS, baselineS] = [best.evaluation.totalTimeS, baseline.evaluation.totalTimeS];
    const percent = Math.round(100 * (ownS / baselineS - 1));
    const time =
      percent === 0
        ? 'the same delivery time'
        : `${Math.abs(percent)} % ${percent < 0 ? 'less' : 'more'} delivery time`;
    return (
      `“${best.name}” has as good a dose as “${baseline.name}”, ${percent > 0 ? 'but takes' : 'in'} ${time} ` +
      `(${Math.round(ownS)} s against ${Math.round(baselineS)} s).${caveatOn([best, baseline])}`
    );
  }
  const worseIn = ({ evaluation }: ComparedPlan): string[] =>
    shortfalls(evaluation, baseline.evaluation, prescriptionGy);
  const nearest = maxBy(plans.toReversed(), (plan) => -worseIn(plan).length);
  if (!nearest) return null;
  const figures = new Intl.ListFormat('en-GB').format(worseIn(nearest));
  return (
    `No ${label} plan here has as good a dose as “${baseline.name}”: the nearest, “${nearest.name}”, is worse in ${figures}.` +
    caveatOn([nearest, baseline])
  );
}

function caveatOn(plans: readonly ComparedPlan[]): string {
  const names = plans.filter(({ evaluation }) => stoppedEarly(evaluation)).map(({ name }) => `“${name}”`);
  return names.length > 0 ? ` This is uncertain, since the weights of ${names.join(' and ')} are not converged.` : '';
}

function quickestAsGoodAs<T extends ComparedPlan>(
  baseline: ComparedPlan,
  plans: readonly T[],
  prescriptionGy: number,
): T | undefined {
  const asGood = plans.filter(
    ({ evaluation }) => shortfalls(evaluation, baseline.evaluation, prescriptionGy).length === 0,
  );
  return maxBy(asGood, ({ evaluation }) => -evaluation.totalTimeS);
}

/** Returns the finest even-sector arc and the IMPT plan, if they are present and not stale. */
function baselinesAmong<T extends ComparedPlan>(plans: readonly T[]): T[] {
  return [
    current(plans).find(({ name }) => name === evenSectorsName(EVEN_SPACINGS_DEG[0])),
    current(plans).find(({ kind }) => kind === impt.kind),
  ].filter((baseline) => baseline !== undefined);
}

function current<T extends ComparedPlan>(plans: readonly T[]): T[] {
  return plans.filter(({ isStale }) => !isStale);
}
