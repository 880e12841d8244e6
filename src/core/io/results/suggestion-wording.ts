import { criterionOf } from '../../evaluate/goal-text';
import { type GoalResult, nameOfGoal } from '../../evaluate/goals';
import { HOT_SPOT_LIMITS } from '../../evaluate/hot-spots';
import { hasRoom, meetsGoals, sparePercent } from '../../methods/comparison';
import { maxBy } from '../../numbers';
import { arcLengthDeg, FULL_TURN_DEG } from '../../plan/arc';
import { layersOf } from '../../plan/plan';
import { firstFew } from '../../text';
import { describeReached, hasAvoidedHazard, unavoidedWarnings } from './cautions';
import type { PlanResult } from './plan-result';
import type { Suggestion } from './suggestion';

/** Says in a few sentences which plan is suggested and why, or which goal fails and what would help. */
export function describeSuggestion(suggestion: Suggestion, plans: readonly PlanResult[]): string[] {
  const { plan, checked, rejected } = suggestion;
  const judged = checked ?? plan;
  const { evaluation } = judged;
  const engine = checked && checked !== plan ? ' under Monte Carlo' : '';
  const missed = evaluation.goals.filter(({ met }) => !met);
  const verdict = !suggestion.meetsGoals
    ? `No plan meets every goal. The nearest is “${plan.name}”, which misses ${firstFew(missed.map(describeReached), 3)}${engine}.`
    : hasRoom(evaluation)
      ? `“${plan.name}” is the quickest that meets every goal with room to spare${engine}.`
      : `“${plan.name}” meets every goal${engine}, but ${describeTightest(judged)}. No plan was found with room to spare.`;
  const worst = maxBy(missed, ({ marginPercent = 0 }) => -marginPercent);
  return [
    verdict,
    ...(worst ? [adviceOn(worst, judged, plans)] : []),
    ...rejected.map(describeRejected),
    ...unavoidedWarnings(layersOf(plan.plan), plan.provenance),
  ];
}

function describeTightest({ evaluation }: PlanResult): string {
  const [tightest] = evaluation.goals.toSorted((a, b) => sparePercent(a) - sparePercent(b));
  return `has a margin of only ${(tightest.marginPercent ?? 0).toFixed(2)} % in ${nameOfGoal(tightest)}`;
}

function describeRejected(rejected: PlanResult): string {
  const missed = rejected.evaluation.goals.filter(({ met }) => !met).map(describeReached);
  const fault = meetsGoals(rejected.evaluation) ? describeTightest(rejected) : `misses ${firstFew(missed, 1)}`;
  return `Under Monte Carlo, “${rejected.name}” ${fault}, so it was passed over.`;
}

/** Lists the changes of the settings that bear on a missed goal, and names a plan that meets it if there is one. */
function adviceOn(goal: GoalResult, { provenance, name }: PlanResult, plans: readonly PlanResult[]): string {
  const { target, oars, arc, body } = provenance.settings;
  const isOfOrgan = ![target, body, ...HOT_SPOT_LIMITS.map(({ region }) => region)].includes(goal.structure);
  const isOrganLimit = isOfOrgan && !criterionOf(goal.goal).isLowerLimit;
  const remedies = [
    isOrganLimit && !oars.some((organ) => organ.name === goal.structure) && `spare ${goal.structure}`,
    isOrganLimit ? "relax the target's goals beside it" : 'relax the goals of the organs beside the target',
    goal.worstCase && 'allow for a smaller set-up or range error',
    hasAvoidedHazard(provenance) && 'allow the hazardous angles',
    (arc.forbidden.length > 0 || arcLengthDeg(arc) < FULL_TURN_DEG) && 'open more of the arc',
    isOrganLimit ? 'turn the couch' : 'narrow the spot spacing',
  ].filter((remedy) => remedy !== false);
  const meeting = plans.find(
    (other) =>
      other.name !== name && other.evaluation.goals.some((own) => own.met && nameOfGoal(own) === nameOfGoal(goal)),
  );
  const conflict = meeting ? `“${meeting.name}” meets ${nameOfGoal(goal)}, but comes less near in others. ` : '';
  return `${conflict}It may help to ${new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(remedies)}.`;
}
