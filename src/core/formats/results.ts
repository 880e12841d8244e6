import { version } from '../../../package.json';
import type { SourceUids } from '../patient/patient';
import type { WetRange } from '../physics/wet';
import type { Gap } from '../preselect/gaps';
import type { Verdict } from '../preselect/pick';
import type { Plan } from '../preselect/plans';
import type { Settings } from './settings';
import { FORMAT_VERSION, toJson } from './text-file';

export const VERSION: string = version;
export const RESEARCH_NOTICE = 'For research use only. Not for treating patients.';

/** What reproduces a result. It holds no name, ID or date of the patient. */
export interface Provenance {
  readonly settings: Settings;
  readonly source: SourceUids;
  readonly warnings: readonly string[];
}

export type JudgedPlan = Plan & Verdict;

export interface Front extends Provenance {
  readonly rangeShifterMm: number;
  /** The arc's angles in delivery order. A dead one has no range. */
  readonly angles: readonly { readonly gantryDeg: number; readonly wetRange: WetRange | null }[];
  /** Why no plan covers the whole target; empty where one does. */
  readonly gaps: readonly Gap[];
  /** By rising time. */
  readonly front: readonly JudgedPlan[];
}

const HEADER = { formatVersion: FORMAT_VERSION, flexiArcVersion: VERSION, notice: RESEARCH_NOTICE };

export function writeFrontJson({ settings, source, warnings, rangeShifterMm, gaps, angles, front }: Front): string {
  return toJson({ ...HEADER, settings, source, warnings, rangeShifterMm, gaps, angles, front });
}

export function writePlanJson(plan: Plan, { settings, source, warnings }: Provenance): string {
  return toJson({ ...HEADER, ...plan, settings, source, warnings });
}

export function writeSettingsJson(settings: object): string {
  return toJson({ formatVersion: FORMAT_VERSION, ...settings });
}
