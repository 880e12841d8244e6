import type { Machine } from '../machine/machine';
import type { Grid } from '../patient/grid';
import type { Layer } from '../plan/layers';
import type { Plan, SpotPositions } from '../plan/plan';
import type { Scenario } from '../plan/scenarios';
import type { Anatomy } from '../raytrace/anatomy';
import type { Team } from '../team';
import type { DoseVolume } from './dose-grid';
import type { Points, Selection } from './points';

/**
 * How a plan's dose is computed. With `auto`, Monte Carlo gives the nominal dose, and the pencil beam says how that changes
 * in the other scenarios.
 */
export const ENGINE_CHOICES = ['auto', 'pencil-beam', 'monte-carlo'] as const;

/** The settings that a dose engine may read. */
export interface EngineSettings {
  readonly machine: Machine;
  readonly prescription: { readonly fractions: number };
  readonly dose: { readonly gridMm: number; readonly rbe: number; readonly uncertaintyPercent: number };
  /** An engine that draws random numbers starts from this seed, or from 0. */
  readonly seed?: number;
}

/** A patient and the settings that a calculation on that patient reads. */
export interface DoseCase<S extends EngineSettings = EngineSettings> {
  readonly anatomy: Anatomy;
  readonly settings: S;
}

/** The total dose in Gy (RBE) in each scenario, at the nodes of a grid that encloses the body. */
export interface ScenarioDoses {
  readonly grid: Grid;
  readonly scenarioCount: number;
  /** For each node, the index in `dosesGy` at which its scenarios begin. It is -1 for a node without dose. */
  readonly slots: Int32Array;
  readonly dosesGy: Float32Array;
  /** This is given only for a dose that was estimated from a sample of protons. */
  readonly sampling?: Sampling;
}

export interface Sampling {
  readonly protonCount: number;
  /** The root mean square of the nominal dose's standard error over the target, as a percentage of its mean dose. */
  readonly uncertaintyPercent: number;
  /** Adding this to `dosesGy` gives the estimate of one half of the protons, and subtracting it that of the other. */
  readonly noiseGy: Float32Array;
  /** The nominal dose-averaged LET at every node of the grid. */
  readonly letKevPerUm: Float32Array;
}

/** One layer's columns of an influence matrix. An engine need not store them, as long as it can multiply by them. */
export interface Influence {
  /** Adds the total dose of the spots to an array of doses. `mu` holds their MU per fraction. */
  addDose(mu: Float64Array, dosesGy: Float64Array): void;
  /** Multiplies by the transpose: takes a gradient with respect to dose, and adds that with respect to MU to `byMu`. */
  addGradient(byDose: Float64Array, byMu: Float64Array): void;
}

export interface SelectableInfluence extends Influence {
  /** Returns the rows of the selected doses alone. Multiplying by them should cost in proportion to their number. */
  select(selection: Selection): Influence;
}

/** The dose of a layer's spots is the sum of these two parts. */
export interface LayerInfluence<Part = SelectableInfluence> {
  readonly spots: SpotPositions;
  /** The part that differs between scenarios. It acts on an array from `emptyDoses`. */
  readonly byScenario: Part;
  /** The part that is taken as equal in all scenarios, if there is one. It acts on an array with one dose for each point. */
  readonly common: Part | null;
}

/** A rough influence matrix is for ranking many candidates. A standard one is for optimising a plan's spot weights. */
export type Accuracy = 'rough' | 'standard';

export type OnEstimate = (volume: DoseVolume, uncertaintyPercent: number) => void;

export interface DoseEngine {
  /** The value of `engine` in a result. */
  readonly name: string;
  /** The name by which figures and plots call the engine. */
  readonly title: string;
  /** A statement of the engine's limitations. It is shown with every dose. */
  readonly notice: string;
  /**
   * Takes all scenarios at once, since an engine can often share work between them. `onProgress` runs from 0 to 1. Every
   * worker of the team makes the same call, and must get the same doses whatever the team's size. An engine that
   * refines its dose step by step hands `onEstimate` the nominal dose so far.
   */
  dose(
    doseCase: DoseCase,
    plan: Plan,
    scenarios: readonly Scenario[],
    onProgress: (share: number) => void,
    team?: Team,
    onEstimate?: OnEstimate,
  ): ScenarioDoses;
}

/** An engine that can also drive the optimiser. */
export interface InfluenceEngine extends DoseEngine {
  /** Returns each layer's influence in delivery order. Every layer needs a spot, and scenario 0 must be nominal. */
  influence(
    doseCase: DoseCase,
    plan: Plan<Layer & { readonly spots: SpotPositions }>,
    scenarios: readonly Scenario[],
    points: Points,
    accuracy: Accuracy,
  ): LayerInfluence[];
}

/** Returns the nominal dose, which is that of the first scenario, on the whole grid. */
export function nominalVolume({ grid, slots, dosesGy }: ScenarioDoses): DoseVolume {
  const nominalGy = new Float32Array(slots.length);
  for (let node = 0; node < slots.length; node++) if (slots[node] >= 0) nominalGy[node] = dosesGy[slots[node]];
  return { grid, dosesGy: nominalGy };
}
