import { doseGridOf } from '../engines/dose-grid';
import type { Accuracy, DoseCase, LayerInfluence } from '../engines/engine';
import { QUICK_ENGINE } from '../engines/engines';
import { slotOf } from '../engines/points';
import type { DoseSettings, Objective } from '../evaluate/dose-settings';
import { goalOfLimit, HOT_SPOT_LIMITS, splitBody } from '../evaluate/hot-spots';
import { sum } from '../numbers';
import { eightNorm } from '../numerics/maximum';
import { weightedQuantile } from '../numerics/quantile';
import { distanceMap, type DistanceMap } from '../patient/distance';
import { voxelVolumeCc } from '../patient/grid';
import { countVoxels, type Mask } from '../patient/mask';
import type { Layer } from '../plan/layers';
import type { BeamSetup, SpotPositions } from '../plan/plan';
import { type Scenario, scenariosOf } from '../plan/scenarios';
import { type Anatomy, structureOf } from '../raytrace/anatomy';
import { layerGeometry } from '../raytrace/layer-geometry';
import { ObjectiveFunction, type Term } from './objective-function';
import { defaultObjectives, objectiveOfGoal } from './objectives';
import { penaltiesOf } from './penalty';
import { type Density, type Region, type Sample, samplePoints } from './sample';
import { placeSpots } from './spot-placement';

type Placed = Objective & { readonly isGoal: boolean; readonly mask: Mask };

const DENSITIES: Record<Accuracy, Density> = {
  rough: { target: 800, outside: 800, structure: 50 },
  standard: { target: 6000, outside: 8000, structure: 400 },
};
/** The distance map is computed this far beyond the set-up error plus one spot spacing from the target. */
const DISTANCE_REACH_MM = 25;

/** The part of the spot weight problem that all plans of a case share: the scenarios, the points and the objectives. */
export class WeightProblem implements DoseCase<DoseSettings> {
  readonly anatomy: Anatomy;
  readonly settings: DoseSettings;
  readonly sample: Sample;
  readonly target: Region;
  /** The points of each organ to spare, in the order of the settings. */
  readonly organs: readonly Region[];
  readonly terms: readonly (Term & { readonly isGoal: boolean })[];
  private readonly scenarios: readonly Scenario[];
  private readonly toTarget: DistanceMap;

  constructor(
    { anatomy, settings }: DoseCase<DoseSettings>,
    private readonly accuracy: Accuracy = 'standard',
    /** Nodes of the dose grid that the sample must include. */
    addedNodes: readonly number[] = [],
  ) {
    this.anatomy = anatomy;
    this.settings = settings;
    this.scenarios = scenariosOf(settings);
    const { dose, prescription, setupErrorMm } = settings;
    const grid = doseGridOf(this);
    this.toTarget = distanceMap(anatomy.target, anatomy.grid, setupErrorMm + dose.spotSpacingMm + DISTANCE_REACH_MM);
    const volumeCcOf = (mask: Mask): number => countVoxels(mask) * voxelVolumeCc(anatomy.grid);
    const placed = (objective: Objective, isGoal: boolean, mask = this.maskOf(objective)): Placed => ({
      ...objective,
      // A worst-case goal for the body would make every point robust, which the search by dose cannot afford.
      robust: objective.robust && dose.robust && !(accuracy === 'rough' && isGoal && mask === anatomy.body),
      isGoal,
      mask,
    });
    // The search by dose has too few points to see a hot spot.
    const hotSpotMasks = dose.hotSpotGoals && accuracy === 'standard' ? [anatomy.body, splitBody(this).outside] : [];
    const objectives = [
      ...(dose.objectives ?? defaultObjectives(settings)).map((objective) => placed(objective, false)),
      ...dose.goals.map((goal) =>
        placed(
          objectiveOfGoal(goal, volumeCcOf(structureOf(anatomy, goal.structure ?? settings.target)), settings),
          true,
        ),
      ),
      ...hotSpotMasks
        .filter((mask) => mask.length > 0)
        .map((mask, at) =>
          placed(objectiveOfGoal(goalOfLimit(HOT_SPOT_LIMITS[at]), volumeCcOf(mask), settings), true, mask),
        ),
    ];
    const organMasks = settings.oars.map(({ name }) => structureOf(anatomy, name));
    this.sample = samplePoints(
      [...objectives, ...[anatomy.target, ...organMasks].map((mask) => ({ mask, robust: false }))],
      anatomy,
      grid,
      this.toTarget,
      { ...DENSITIES[accuracy], addedNodes },
      this.scenarios.length,
    );
    [this.target, ...this.organs] = this.sample.regions.slice(objectives.length);
    this.terms = objectives.map((objective, at) => ({
      structure: objective.structure,
      robust: objective.robust,
      isGoal: objective.isGoal,
      weight: objective.weight / prescription.doseGy ** 2,
      levelGy: objective.doseGy,
      penalties: penaltiesOf(
        objective,
        this.sample.regions[at],
        this.sample,
        this.target.volumeCc,
        prescription.doseGy,
      ),
    }));
  }

  /**
   * Returns an objective function by which candidates can be ranked. The scenarios enter by a norm, which needs no
   * multipliers and so suits any plan alike.
   */
  newObjective(terms: readonly Term[] = this.terms): ObjectiveFunction {
    return new ObjectiveFunction(terms, this.scenarios.length, eightNorm);
  }

  spotsOf(layer: Layer, setup: BeamSetup): SpotPositions {
    const { anatomy, settings, scenarios } = this;
    const geometry = layerGeometry(layer, setup, anatomy.position, settings.machine, scenarios);
    return placeSpots(geometry, anatomy, this.toTarget, settings, this.accuracy);
  }

  /** Returns the influence of a layer's spots on the sample points, or null if the layer gets no spot. */
  influenceOf(layer: Layer, setup: BeamSetup, spots = this.spotsOf(layer, setup)): LayerInfluence | null {
    if (spots.xMm.length === 0) return null;
    const beam = { ...setup, kind: 'static' as const, layers: [{ ...layer, spots }] };
    return QUICK_ENGINE.influence(this, { beams: [beam] }, this.scenarios, this.sample, this.accuracy)[0];
  }

  /** Returns, on the sample points, the target's nominal figure that a finished plan has at the prescription. */
  prescribedFigureGy(dosesGy: Float64Array, figure = this.settings.dose.normalisation): number {
    if (figure === 'mean') return this.meanGy(this.target, dosesGy);
    const targetGy = Float64Array.from(this.target.points, (point) => dosesGy[slotOf(this.sample, point)]);
    const volumesCc = Float64Array.from(this.target.volumesCc);
    const aboveCc = (figure === 'D50' ? 0.5 : 0.98) * sum([...volumesCc]);
    return weightedQuantile(targetGy, volumesCc, targetGy.length, aboveCc).value;
  }

  /** Returns a region's nominal mean dose on its sample points. It is 0 for a region outside the body, which has none. */
  meanGy({ points, volumesCc }: Region, dosesGy: Float64Array): number {
    const totalGyCc = sum(Array.from(points, (point, at) => dosesGy[slotOf(this.sample, point)] * volumesCc[at]));
    return points.length > 0 ? totalGyCc / sum([...volumesCc]) : 0;
  }

  /** A fall-off objective on the target acts on the body around it. */
  private maskOf({ structure, kind }: Objective): Mask {
    const { anatomy, settings } = this;
    if (structure === settings.target) return kind === 'fallOff' ? anatomy.body : anatomy.target;
    return structure === settings.body ? anatomy.body : structureOf(anatomy, structure);
  }
}
