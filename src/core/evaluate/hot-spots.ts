import type { DoseCase } from '../engines/engine';
import { roundTo } from '../numbers';
import type { Mask } from '../patient/mask';
import { withMargin, without } from '../patient/mask-algebra';
import type { Anatomy } from '../raytrace/anatomy';
import type { DoseSettings, Goal } from './dose-settings';
import type { Dvh } from './dvh';
import type { GoalResult } from './goals';
import { type DoseStatistics, nearMaxGy } from './statistics';

/** Every plan is checked against these limits, whatever its goals. They are in per cent of the prescription. */
export const HOT_SPOT_LIMITS = [
  { key: 'bodyMaxGy', where: 'in the body', region: 'Whole body', limitPercent: 110 },
  { key: 'outsideMaxGy', where: "outside the target's set-up margin", region: 'Outside the margin', limitPercent: 107 },
] as const;

export type HotSpotLimit = (typeof HOT_SPOT_LIMITS)[number];
export type HotSpotDoses = Pick<DoseStatistics, 'bodyMaxGy' | 'outsideMaxGy'>;

/** Returns the limits that a dose exceeds. A stored plan whose statistics are not yet known exceeds none. */
export function exceededLimits(doses: HotSpotDoses | null, prescriptionGy: number): HotSpotLimit[] {
  return HOT_SPOT_LIMITS.filter((limit) => doses && !isWithin(limit, doses[limit.key], prescriptionGy));
}

/** Returns one sentence for each limit that is exceeded. */
export function hotSpotWarnings(doses: HotSpotDoses | null, prescriptionGy: number): string[] {
  if (!doses) return [];
  return exceededLimits(doses, prescriptionGy).map(
    ({ key, where, limitPercent }) =>
      `Hot spot: D0.03cc ${where} is ${doses[key].toFixed(1)} Gy, or ${((100 * doses[key]) / prescriptionGy).toFixed(1)} % ` +
      `of the prescription, and the limit is ${limitPercent} %.`,
  );
}

export function goalOfLimit({ region, limitPercent }: HotSpotLimit): Goal & { readonly structure: string } {
  return { structure: region, goal: `D0.03cc <= ${limitPercent} %`, worstCase: false };
}

/** Checks a limit as a clinical goal, on the histogram of its region. */
export function hotSpotGoal(limit: HotSpotLimit, { nominal, hottest }: Dvh, prescriptionGy: number): GoalResult {
  const [inNominal, worst] = [nominal, hottest].map(nearMaxGy).map((doseGy) => ({
    value: roundTo((100 * doseGy) / prescriptionGy, 3),
    passed: isWithin(limit, doseGy, prescriptionGy),
  }));
  const marginPercent = roundTo(100 * (1 - inNominal.value / limit.limitPercent), 2);
  return { ...goalOfLimit(limit), unit: '%', nominal: inNominal, worst, met: inNominal.passed, marginPercent };
}

function isWithin({ limitPercent }: HotSpotLimit, doseGy: number, prescriptionGy: number): boolean {
  return doseGy <= roundTo((limitPercent * prescriptionGy) / 100, 3);
}

/** The body, split at the target's margin for set-up error. `outside` may be empty. */
export interface SplitBody {
  readonly inside: Mask;
  readonly outside: Mask;
}

const lastSplits = new WeakMap<Anatomy, SplitBody & { readonly marginMm: number }>();

export function splitBody({ anatomy, settings: { setupErrorMm: marginMm } }: DoseCase<DoseSettings>): SplitBody {
  const known = lastSplits.get(anatomy);
  if (known?.marginMm === marginMm) return known;
  const { body, target, grid } = anatomy;
  const grown = withMargin(target, grid, marginMm);
  const split = {
    marginMm,
    inside: without(grown, without(grown, body, grid), grid),
    outside: without(body, grown, grid),
  };
  lastSplits.set(anatomy, split);
  return split;
}
