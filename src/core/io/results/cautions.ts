import type { Evaluation } from '../../evaluate/evaluate';
import { type GoalResult, nameOfGoal } from '../../evaluate/goals';
import type { Layer } from '../../plan/layers';
import type { AngleDepths } from '../../raytrace/depth-table';
import { hazardWarnings } from '../../raytrace/hazards';
import { countOf, firstFew } from '../../text';
import type { ArcProvenance } from './front-file';

/** Returns the angle and the hazards of each of an arc's layers that has any. */
export function hazardousLayers(
  layers: readonly Layer[],
  provenance: ArcProvenance,
): Pick<AngleDepths, 'gantryDeg' | 'hazards'>[] {
  return hazardsOf(layers, provenance).filter(({ hazards }) => hazards.length > 0);
}

function hazardsOf(layers: readonly Layer[], { angles }: ArcProvenance): Pick<AngleDepths, 'gantryDeg' | 'hazards'>[] {
  const byAngle = new Map(angles.map(({ gantryDeg, hazards }) => [gantryDeg, hazards]));
  return layers.map(({ gantryDeg }) => ({ gantryDeg, hazards: byAngle.get(gantryDeg) ?? [] }));
}

/** Whether the arc has a hazardous angle that the settings ask to avoid. */
export function hasAvoidedHazard({ settings, angles }: ArcProvenance): boolean {
  return settings.arc.hazards === 'avoid' && angles.some(({ hazards }) => hazards);
}

/** Says so if a suggested plan has layers at hazardous angles, although the settings ask to avoid those. */
export function unavoidedWarnings(layers: readonly Layer[], provenance: ArcProvenance): string[] {
  const count = hazardousLayers(layers, provenance).length;
  if (count === 0 || provenance.settings.arc.hazards === 'allow') return [];
  return [
    `Avoiding the hazardous angles leaves no plan, so this one has ${countOf(count, 'layer')} at such angles. ` +
      'Choose another arc or couch angle, override the metal, or accept these angles by setting arc.hazards to "allow".',
  ];
}

/** Names a goal with the value that the plan reaches. */
export function describeReached(goal: GoalResult): string {
  const { value } = goal.worstCase ? goal.worst : goal.nominal;
  return `${nameOfGoal(goal)} (${value.toFixed(2)} ${goal.unit})`;
}

export function missedGoalWarnings({ goals }: Pick<Evaluation, 'goals'>): string[] {
  const missed = goals.filter(({ met }) => !met);
  return missed.length > 0 ? [`This plan misses ${firstFew(missed.map(describeReached), 3)}.`] : [];
}

/** Returns what a planner must know before taking an arc away: the goals that its dose misses, and its hazards. */
export function exportCautions(layers: readonly Layer[], provenance: ArcProvenance, evaluation?: Evaluation): string[] {
  return [...(evaluation ? missedGoalWarnings(evaluation) : []), ...hazardWarnings(hazardsOf(layers, provenance))];
}
