import type { WetRange } from '../../machine/wet';
import type { Gap } from '../../methods/flexi-arc/gaps';
import type { Tradeoff } from '../../methods/flexi-arc/pick';
import type { FrontEntry, ScoredLayerList } from '../../methods/flexi-arc/scoring';
import type { ConvergencePoint } from '../../methods/flexi-arc/search/search';
import type { SourceUids } from '../../patient/patient';
import { RESEARCH_NOTICE, VERSION } from '../../product';
import type { Hazard } from '../../raytrace/depth-table';
import type { Settings } from '../../settings/settings';
import { FORMAT_VERSION, toJson } from '../text-file';

/** The settings and the source data that reproduce a result. It holds no name, ID or date of the patient. */
export interface Provenance {
  readonly settings: Settings;
  /** The UIDs of the CT and the structure set. */
  readonly source: SourceUids;
  /** Problems and assumptions that affect the result, in sentences for the user. */
  readonly warnings: readonly string[];
}

/** The provenance of an arc, with the target's depths that its polar plot needs. */
export interface ArcProvenance extends Provenance {
  /** The water-equivalent thickness of the range shifter, or 0 for none. */
  readonly rangeShifterMm: number;
  /** The arc's angles in delivery order, with the target's WET range. It is null where no layer is possible. */
  readonly angles: readonly {
    readonly gantryDeg: number;
    readonly wetRange: WetRange | null;
    /** What makes the depths from this angle untrustworthy. It is left out if there is nothing. */
    readonly hazards?: readonly Hazard[];
  }[];
}

/** A layer list with its provenance. */
export interface ChosenList {
  readonly list: ScoredLayerList;
  readonly provenance: ArcProvenance;
}

/** Returns a copy with only the keys of `ArcProvenance`, since the argument may be a whole front. */
export function provenanceOf({ settings, source, warnings, rangeShifterMm, angles }: ArcProvenance): ArcProvenance {
  return { settings, source, warnings, rangeShifterMm, angles };
}

/** The Pareto fronts of the plans with at most `sectorCount` sectors, with the figures that the search computed. */
export interface CountFronts {
  readonly sectorCount: number;
  /** The front after phase A. It is empty for a count that only phase B searched. */
  readonly surveyed: readonly Tradeoff[];
  /** The front after phase B. It is empty for a count that phase B did not refine. */
  readonly refined: readonly Tradeoff[];
}

/** The Pareto front of delivery time against target coverage, as `front.json` holds it. */
export interface Front extends ArcProvenance {
  /** A key of all inputs of the search. The front is stale under settings that give a different key. */
  readonly inputsKey: string;
  /** The front of each sector count that was searched. */
  readonly sectorCounts: readonly CountFronts[];
  /** The hypervolume of the front after each round of the search. */
  readonly convergence: readonly ConvergencePoint[];
  /** The reasons why no plan covers the whole target. It is empty if a plan does. */
  readonly gaps: readonly Gap[];
  /** The layer lists on the front, quickest first. */
  readonly front: readonly FrontEntry[];
}

export const HEADER = { formatVersion: FORMAT_VERSION, flexiArcVersion: VERSION, notice: RESEARCH_NOTICE };

export function writeFrontJson(front: Front): string {
  return toJson({ ...HEADER, ...front });
}

export function writePlanJson(list: ScoredLayerList, { settings, source, warnings }: Provenance): string {
  return toJson({ ...HEADER, ...list, settings, source, warnings });
}

export function writeSettingsJson(settings: object): string {
  return toJson({ formatVersion: FORMAT_VERSION, ...settings });
}
