import type { Grid } from '../../patient/grid';
import type { Plan } from '../../plan/plan';
import type { Scenario } from '../../plan/scenarios';
import { ALONE, DoseSum, type Team } from '../../team';
import { doseGridOf, nodeCount, nodeVolumesOf, positionsOfNodesMm } from '../dose-grid';
import type { Accuracy, DoseCase, InfluenceEngine, ScenarioDoses } from '../engine';
import { withCoarseDoses } from './coarse-doses';
import { PencilBeamInfluence, type Resolution } from './layer-influence';
import { reachableNodes } from './reachable-nodes';

/**
 * At standard accuracy the error is a few per cent of one spot's dose. The errors of different layers tend to cancel.
 */
const INFLUENCE_RESOLUTIONS: Record<Accuracy, { byScenario: Resolution; common: Resolution | null }> = {
  rough: { byScenario: { part: 'whole', sigmaRatio: 1.6, cellSigmas: 0.8, rayPitchMm: 5 }, common: null },
  standard: {
    byScenario: { part: 'core', sigmaRatio: 1.2, cellSigmas: 0.5, rayPitchMm: 2 },
    // For the optimiser, the halo's nominal dose is near enough in every scenario.
    common: { part: 'halo', sigmaRatio: 1.7, cellSigmas: 0.7, rayPitchMm: 8 },
  },
};

/** The resolutions of the final dose. Its error is within 1 % of a field's maximum dose. */
export const FINAL_CORE: Resolution = { part: 'core', sigmaRatio: 1.02, cellSigmas: 0.25, rayPitchMm: 2 };
export const FINAL_HALO: Resolution = { part: 'halo', sigmaRatio: 1.15, cellSigmas: 0.4, rayPitchMm: 8 };

/** The halo is weak and smooth but reaches far, so it is computed on a grid that is at least this coarse. */
const HALO_GRID_MM = 6;
/** The halo takes about this fraction of the time. */
const HALO_SHARE = 0.2;
/** This bounds the memory for summing in double precision. A plan on the default grid rarely reaches more nodes. */
const NODES_AT_ONCE = 600_000;

/** An analytic engine: a Bragg curve along each diverging ray, times two Gaussians across it. */
export const pencilBeam: InfluenceEngine = {
  name: 'pencil-beam',
  title: 'Pencil beam',
  notice:
    'The dose comes from an analytic pencil-beam model of a generic machine. It is not Monte Carlo, and it is weakest in lung ' +
    'and behind a range shifter.',

  dose(doseCase, plan, scenarios, onProgress, team = ALONE) {
    const { anatomy, settings } = doseCase;
    const [grid, haloGrid] = [doseGridOf(doseCase), doseGridOf(doseCase, Math.max(HALO_GRID_MM, settings.dose.gridMm))];
    const partOn = (own: Grid, resolution: Resolution, report: (share: number) => void): ScenarioDoses =>
      doseOfPart(doseCase, plan, scenarios, own, resolution, report, team);
    const halo = partOn(haloGrid, FINAL_HALO, (share) => onProgress(HALO_SHARE * share));
    const core = partOn(grid, FINAL_CORE, (share) => onProgress(HALO_SHARE + (1 - HALO_SHARE) * share));
    return withCoarseDoses(core, halo, nodeVolumesOf(anatomy.body, anatomy.grid, grid).nodes);
  },

  influence(doseCase, { beams }, scenarios, points, accuracy) {
    const { byScenario, common } = INFLUENCE_RESOLUTIONS[accuracy];
    const nominalPoints = { ...points, robustCount: 0, scenarioCount: 1 };
    return beams.flatMap((beam) =>
      beam.layers.map((layer) => ({
        spots: layer.spots,
        byScenario: new PencilBeamInfluence(doseCase, layer, beam, scenarios, points, byScenario),
        common: common && new PencilBeamInfluence(doseCase, layer, beam, scenarios.slice(0, 1), nominalPoints, common),
      })),
    );
  },
};

function doseOfPart(
  doseCase: DoseCase,
  plan: Plan,
  scenarios: readonly Scenario[],
  grid: Grid,
  resolution: Resolution,
  onProgress: (share: number) => void,
  team: Team,
): ScenarioDoses {
  const layers = plan.beams
    .flatMap((beam) => beam.layers.map((layer) => ({ layer, beam })))
    .filter(({ layer }) => layer.spots.mu.length > 0);
  const nodes = reachableNodes(doseCase, grid, layers, scenarios, resolution, team);
  const scenarioCount = scenarios.length;
  const dosesGy = new Float32Array(scenarioCount * nodes.length);
  const stepCount = layers.length * Math.ceil(nodes.length / NODES_AT_ONCE);
  for (let first = 0, doneCount = 0; first < nodes.length; first += NODES_AT_ONCE) {
    const some = nodes.subarray(first, first + NODES_AT_ONCE);
    const points = { positionsMm: positionsOfNodesMm(grid, some), robustCount: some.length, scenarioCount };
    const sumGy = new DoseSum(team, scenarioCount * some.length).of(layers.length, (at, intoGy) => {
      onProgress(Math.min(1, (team.size * doneCount++) / stepCount));
      const { layer, beam } = layers[at];
      const influence = new PencilBeamInfluence(doseCase, layer, beam, scenarios, points, resolution);
      influence.addDose(Float64Array.from(layer.spots.mu), intoGy);
    });
    dosesGy.set(sumGy, scenarioCount * first);
  }
  const slots = new Int32Array(nodeCount(grid)).fill(-1);
  nodes.forEach((node, point) => {
    for (let slot = scenarioCount * point, end = slot + scenarioCount; slot < end && slots[node] < 0; slot++)
      if (dosesGy[slot] > 0) slots[node] = scenarioCount * point;
  });
  return { grid, scenarioCount, slots, dosesGy };
}
