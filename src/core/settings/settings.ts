import type { DoseSettings, Endpoint } from '../evaluate/dose-settings';
import type { LayerMachine, Machine, MachineTiming } from '../machine/machine';
import type { AngleRange, Arc } from '../plan/arc';

export const HAZARD_CHOICES = ['avoid', 'allow'] as const;
export const PATH_CHOICES = ['fixed', 'free'] as const;

/** The sector counts for one pass of phase B. 'auto' selects the counts that did best in phase A. */
export type Refinement = 'auto' | readonly number[];

/** The settings of the layer search. A limit that is null is derived from the arc's length. */
export interface SearchSettings {
  /** The minimum width of one sector. */
  readonly minWindowDeg: number;
  /** The maximum width of one sector. */
  readonly maxWindowDeg: number;
  /** A plan is penalised if its span, the number of layers times the angle spacing, is below this. */
  readonly minSpanDeg: number | null;
  /** A plan is penalised if its span is above this. */
  readonly maxSpanDeg: number | null;
  /** The lowest sector count that phase A surveys. */
  readonly minSectors: number | null;
  /** The highest sector count that phase A surveys. */
  readonly maxSectors: number | null;
  /** How long the search runs. More effort gives a better converged front. */
  readonly effort: 'quick' | 'standard' | 'thorough';
  /** Whether the search optimises the worst-case coverage under the range error, instead of the nominal coverage. */
  readonly robust: boolean;
  /** One entry for each pass of phase B. */
  readonly refinements: readonly Refinement[];
}

/** The direction of a static beam. */
export interface FixedField {
  readonly gantryDeg: number;
  readonly couchDeg: number;
}

/** The settings that the time and the coverage of a given layer list depend on, beside the depths. */
export interface CoverageSettings {
  readonly wetSpacingMm: number;
  readonly rangeErrorPercent: number;
  readonly machine: MachineTiming;
}

/** The settings that say which layers an arc may have. */
export interface DeliverySettings {
  /** The gantry's path, and the ranges of angles at which no layer may be placed. */
  readonly arc: Arc & { readonly forbidden: readonly AngleRange[] };
  /** The couch angle of the arc, as defined in IEC 61217. */
  readonly couchDeg: number;
  /**
   * The WET of the range shifter, or 0 for none. 'auto' takes the thinnest one that reaches the target's shallowest
   * part.
   */
  readonly rangeShifterMm: number | 'auto';
  readonly machine: LayerMachine;
}

/** The settings by which layers are spread over the target's depth. */
export interface LayoutSettings extends DeliverySettings {
  /**
   * The thickness of the depth band that one layer covers. It is also the distance between the layers of an IMPT field.
   */
  readonly wetSpacingMm: number;
  /**
   * 'published' searches on the time proxy, as Wuyckens et al. 2024 do. 'extended' searches on an estimate of the ideal
   * time, and adds the range margin.
   */
  readonly method: 'extended' | 'published';
  /** How far past the target's distal edge a sector begins, in per cent of the WET. The published method ignores it. */
  readonly rangeMarginPercent: number;
}

/** The settings that the search for layers reads, beside the depths. */
export interface FrontSettings extends LayoutSettings {
  readonly arc: DeliverySettings['arc'] & {
    /** Whether layers may lie at angles from which beams cross metal, or tissue that the image cuts off. */
    readonly hazards: (typeof HAZARD_CHOICES)[number];
  };
  /** The range uncertainty of the worst-case coverage and of the dose scenarios. */
  readonly rangeErrorPercent: number;
  readonly search: SearchSettings;
  /** The seed of all random numbers. The same seed gives the same front and the same Monte Carlo dose. */
  readonly seed: number;
}

/** The settings that the search by dose reads, beside the depths and the settings of a dose. */
export interface DoseSearchSettings extends FrontSettings {
  readonly arc: FrontSettings['arc'] & {
    /** If the path is free, the search by dose may reverse the arc, and may start a full turn at any angle. */
    readonly path: (typeof PATH_CHOICES)[number];
  };
}

/** All settings of a case, with every default filled in and every name matched to a structure. */
export interface Settings extends DoseSearchSettings, DoseSettings {
  /**
   * The organs at risk to spare. A target voxel's weight falls with its ray's path length in an organ, and the voxel is
   * hidden when that length reaches `blockingMm`.
   */
  readonly oars: readonly { readonly name: string; readonly blockingMm: number }[];
  readonly machine: Machine;
  /** The settings of the dose calculation, the optimisation and the evaluation, including the NTCP endpoints. */
  readonly dose: DoseSettings['dose'] & { readonly endpoints: readonly Endpoint[] };
  /** The beam directions of the IMPT baseline, or null to have them suggested from the depths. */
  readonly imptFields: readonly FixedField[] | null;
}

/** The range margin that the settings' method applies. */
export function marginPercentOf({ method, rangeMarginPercent }: LayoutSettings): number {
  return method === 'extended' ? rangeMarginPercent : 0;
}
