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
  rough: { target: 1800, outside: 1500, structure: 100 },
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
      robust: objective.robust && dose.robust,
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
    this.sample = samplePoints(
      [...objectives, { mask: anatomy.target, robust: false }],
      anatomy,
      grid,
      this.toTarget,
      { ...DENSITIES[accuracy], addedNodes },
      this.scenarios.length,
    );
    this.target = this.sample.regions[objectives.length];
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
   * Returns the objective function by which candidates are ranked. Each term has its first weight. The scenarios enter by
   * a norm, which needs no multipliers and so suits any plan alike.
   */
  newObjective(): ObjectiveFunction {
    return new ObjectiveFunction(this.terms, this.scenarios.length, eightNorm);
  }

  spotsOf(layer: Layer, setup: BeamSetup): SpotPositions {
    const { anatomy, settings, scenarios } = this;
    const geometry = layerGeometry(layer, setup, anatomy.position, settings.machine, scenarios);
    return placeSpots(geometry, anatomy, this.toTarget, settings);
  }

  /** Returns the influence of a layer's spots on the sample points, or null if the layer gets no spot. */
  influenceOf(layer: Layer, setup: BeamSetup, spots = this.spotsOf(layer, setup)): LayerInfluence | null {
    if (spots.xMm.length === 0) return null;
    const beam = { ...setup, kind: 'static' as const, layers: [{ ...layer, spots }] };
    return QUICK_ENGINE.influence(this, { beams: [beam] }, this.scenarios, this.sample, this.accuracy)[0];
  }

  /** Returns, on the sample points, the target's nominal figure that a finished plan has at the prescription. */
  prescribedFigureGy(dosesGy: Float64Array, figure = this.settings.dose.normalisation): number {
    const targetGy = Float64Array.from(this.target.points, (point) => dosesGy[slotOf(this.sample, point)]);
    const volumesCc = Float64Array.from(this.target.volumesCc);
    const sampledCc = sum([...volumesCc]);
    if (figure === 'mean') return sum([...targetGy].map((doseGy, at) => doseGy * volumesCc[at])) / sampledCc;
    return weightedQuantile(targetGy, volumesCc, targetGy.length, (figure === 'D50' ? 0.5 : 0.98) * sampledCc).value;
  }

  /** A fall-off objective on the target acts on the body around it. */
  private maskOf({ structure, kind }: Objective): Mask {
    const { anatomy, settings } = this;
    if (structure === settings.target) return kind === 'fallOff' ? anatomy.body : anatomy.target;
    return structure === settings.body ? anatomy.body : structureOf(anatomy, structure);
  }
}
