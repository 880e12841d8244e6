import type { ENGINE_CHOICES } from '../engines/engine';
import type { Machine } from '../machine/machine';
import type { DerivedStructure } from '../raytrace/anatomy';
import type { TissueSettings } from '../raytrace/tissue';

export const OBJECTIVE_KINDS = [
  'uniform',
  'min',
  'max',
  'mean',
  'minMean',
  'minDoseVolume',
  'maxDoseVolume',
  'fallOff',
] as const;
export const DOSE_EFFORTS = ['quick', 'standard', 'thorough'] as const;
export const NORMALISATIONS = ['D50', 'D98', 'mean'] as const;

/**
 * One term of the objective function. It penalises the squared deviation from `doseGy`, relative to the prescription. A
 * mean objective of 0 Gy is linear instead.
 */
export interface Objective {
  readonly structure: string;
  /**
   * What is penalised: any deviation (`uniform`), dose below (`min`) or above (`max`) `doseGy`, a mean above it
   * (`mean`), a missed dose-volume limit, or dose outside the target that falls off too slowly (`fallOff`).
   */
  readonly kind: (typeof OBJECTIVE_KINDS)[number];
  /** The dose level of the objective, in Gy (RBE) for all fractions. */
  readonly doseGy: number;
  /** For a dose-volume objective, the part of the structure that must (min) or may (max) receive `doseGy`. */
  readonly volumePercent: number;
  /**
   * For a fall-off objective, the distance from the target over which the limit falls from the prescription to
   * `doseGy`.
   */
  readonly distanceMm: number;
  /** The factor on this term in the objective function. */
  readonly weight: number;
  /** Whether the term is taken over all scenarios, and not only the nominal one. It needs `dose.robust` too. */
  readonly robust: boolean;
}

/** A clinical goal. The optimiser aims at it, and the plan is checked against it. */
export interface Goal {
  /** The name of the structure, or null for the target. */
  readonly structure: string | null;
  /** The criterion, such as "D98% >= 57 Gy". */
  readonly goal: string;
  /** Whether the goal must hold in every scenario, and not only in the nominal one. */
  readonly worstCase: boolean;
}

/** An NTCP endpoint, with the parameters of its Lyman-Kutcher-Burman model. */
export interface Endpoint {
  /** The name of the complication, such as "Pneumonitis". */
  readonly name: string;
  readonly structure: string;
  /** The uniform dose to the whole organ that gives a complication probability of 50 %. */
  readonly td50Gy: number;
  /** The slope parameter. A smaller value gives a steeper dose response. */
  readonly m: number;
  /** The volume-effect parameter. It is near 0 for a serial organ, and 1 if the mean dose decides. */
  readonly n: number;
  /** The α/β ratio with which doses are first converted to EQD2, or null to use them as they are. */
  readonly alphaBetaGy: number | null;
  /** The publication that the parameters come from. */
  readonly source: string;
}

/** The settings that an optimised dose and its evaluation depend on, in addition to the layers. */
export interface DoseSettings extends TissueSettings {
  /** The name of the target structure. */
  readonly target: string;
  /** The organs at risk to spare. */
  readonly oars: readonly { readonly name: string }[];
  readonly machine: Machine;
  /** The prescribed dose in Gy (RBE) for the whole treatment, and the number of fractions. */
  readonly prescription: { readonly doseGy: number; readonly fractions: number };
  /** The set-up shift of the error scenarios. It is applied in both directions along each patient axis. */
  readonly setupErrorMm: number;
  /** The range uncertainty of the error scenarios. The stopping power is scaled up and down by this much. */
  readonly rangeErrorPercent: number;
  /** The seed of the random numbers of the search and of a Monte Carlo dose. */
  readonly seed: number;
  /** The settings of the dose calculation, the optimisation and the evaluation. */
  readonly dose: {
    /** The spacing of the dose grid. */
    readonly gridMm: number;
    /** The distance between neighbouring spots in the isocentre plane. */
    readonly spotSpacingMm: number;
    /** Whether to optimise robustly. If false, every objective uses only the nominal scenario. */
    readonly robust: boolean;
    /** How strict the test of optimality is at which the optimisation of the spot weights stops. */
    readonly effort: (typeof DOSE_EFFORTS)[number];
    /**
     * The dose engine. With `monte-carlo`, a plan is corrected by Monte Carlo and every scenario is simulated. With `auto`,
     * it is corrected too, but only the nominal scenario is simulated, and comparisons use the pencil beam.
     */
    readonly engine: (typeof ENGINE_CHOICES)[number];
    /** The statistical uncertainty in the target to which a Monte Carlo dose is computed. */
    readonly uncertaintyPercent: number;
    /** The constant relative biological effectiveness by which the physical dose is multiplied. */
    readonly rbe: number;
    /** The α/β ratios for the evaluation with a variable RBE. Otherwise the target has 10 Gy, and an organ to spare 3 Gy. */
    readonly alphaBetas: readonly { readonly structure: string; readonly alphaBetaGy: number }[];
    /** The statistic of the target's nominal dose that is scaled to equal the prescription. */
    readonly normalisation: (typeof NORMALISATIONS)[number];
    /** The isodose level for the conformity index, in per cent of the prescription. */
    readonly referenceIsodosePercent: number;
    /** The objectives, or null for defaults that follow the prescription and the organs to spare. */
    readonly objectives: readonly Objective[] | null;
    /** The clinical goals. Each also adds a term to the objective function. */
    readonly goals: readonly Goal[];
    /** Whether the limits on hot spots are goals too, so that the optimiser aims at them. They are reported either way. */
    readonly hotSpotGoals: boolean;
    /** Derived structures, which objectives, goals and endpoints can name. */
    readonly structures: readonly DerivedStructure[];
  };
}
