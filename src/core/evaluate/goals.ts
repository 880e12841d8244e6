import { roundTo } from '../numbers';
import type { DoseSettings, Goal } from './dose-settings';
import { type DvhCurve, doseToShareGy, type Dvh, shareAtDose } from './dvh';
import { asShare, type Criterion, criterionOf, inGy } from './goal-text';

/** The result of a clinical goal in the nominal or the worst case. */
export interface Check {
  /** The value that the plan reaches, in the goal's `unit`. */
  readonly value: number;
  /** Whether the value is within the goal's limit. */
  readonly passed: boolean;
}

/** A clinical goal with the values that a plan reaches. */
export interface GoalResult extends Goal {
  /** The name of the structure that the goal was checked on. */
  readonly structure: string;
  /** The unit of the values: "Gy", "cc", or "%" of the prescription or of the structure's volume. */
  readonly unit: string;
  /** The result in the nominal scenario. */
  readonly nominal: Check;
  /** The result in the scenario that is worst for this goal. */
  readonly worst: Check;
  /** Whether the goal holds: in the worst case if it asks for that, and otherwise in the nominal scenario. */
  readonly met: boolean;
  /**
   * By how many per cent the dose could be wrong before the goal is missed. It is negative for a goal that is missed. A plan
   * that was stored without this figure lacks it.
   */
  readonly marginPercent?: number;
}

/** Goals for a structure that has no histogram are left out. */
export function checkGoals(dvhs: readonly Dvh[], { dose, target, prescription }: DoseSettings): GoalResult[] {
  return dose.goals.flatMap((goal) => {
    const structure = goal.structure ?? target;
    const dvh = dvhs.find(({ name }) => name === structure);
    if (!dvh) return [];
    const criterion = criterionOf(goal.goal);
    const curves = [dvh.nominal, criterion.isLowerLimit ? dvh.coldest : dvh.hottest];
    const [nominal, worst] = curves.map((curve) => {
      const value = roundTo(measure(criterion, curve, prescription.doseGy), 3);
      return { value, passed: criterion.isLowerLimit ? value >= criterion.limit : value <= criterion.limit };
    });
    const met = (goal.worstCase ? worst : nominal).passed;
    const margin = marginOf(criterion, curves[Number(goal.worstCase)], prescription.doseGy);
    const marginPercent = roundTo(met ? Math.max(0, margin) : Math.min(0, margin), 2);
    return [{ ...goal, structure, unit: criterion.unit, nominal, worst, met, marginPercent }];
  });
}

/** Limits below this fraction of the prescription count as this, so that a margin stays finite. */
const LEAST_LIMIT_SHARE = 0.01;

/** A limit on the volume at a dose is the same as a limit on the dose to that volume, so every margin is one of dose. */
function marginOf(criterion: Criterion, curve: DvhCurve, prescriptionGy: number): number {
  const { isLowerLimit, limit } = criterion;
  if (isLowerLimit && limit === 0) return 100;
  const [limitGy, reachedGy] =
    criterion.metric === 'volume'
      ? [
          inGy(criterion.at, criterion.atUnit, prescriptionGy),
          doseToShareGy(curve, asShare(limit, criterion.unit, curve.volumeCc)),
        ]
      : [limit, measure(criterion, curve, prescriptionGy)].map((dose) => inGy(dose, criterion.unit, prescriptionGy));
  const spareGy = isLowerLimit ? reachedGy - limitGy : limitGy - reachedGy;
  return (100 * spareGy) / Math.max(limitGy, LEAST_LIMIT_SHARE * prescriptionGy);
}

function measure(criterion: Criterion, curve: DvhCurve, prescriptionGy: number): number {
  if (criterion.metric === 'volume') {
    const share = shareAtDose(curve, inGy(criterion.at, criterion.atUnit, prescriptionGy));
    return share * (criterion.unit === '%' ? 100 : curve.volumeCc);
  }
  const doseGy =
    criterion.metric === 'dose'
      ? doseToShareGy(curve, asShare(criterion.at, criterion.atUnit, curve.volumeCc))
      : curve[`${criterion.metric}Gy`];
  return doseGy / inGy(1, criterion.unit, prescriptionGy);
}

/** Names a goal within a sentence. */
export function nameOfGoal({
  structure,
  goal,
  worstCase,
}: Pick<GoalResult, 'structure' | 'goal' | 'worstCase'>): string {
  return `the ${worstCase ? 'worst-case ' : ''}goal ${goal} of ${structure}`;
}
