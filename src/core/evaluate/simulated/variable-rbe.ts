import { nodeVolumesOf } from '../../engines/dose-grid';
import type { DoseCase, ScenarioDoses } from '../../engines/engine';
import { structureOf } from '../../raytrace/anatomy';
import type { Team } from '../../team';
import type { DoseSettings } from '../dose-settings';
import { curvesOfDoses } from '../noise-bias';
import { dosesOf, type StructureDoses } from '../statistics';

/** The α/β of a structure that the settings give none. */
export const [TARGET_ALPHA_BETA_GY, ORGAN_ALPHA_BETA_GY] = [10, 3];

/** The nominal doses of one structure by two models of a variable RBE, in Gy (RBE). */
export interface VariableRbeDoses {
  /** The α/β ratio for photons with which the whole structure was evaluated. */
  readonly alphaBetaGy: number;
  /** The doses by the model of McNamara et al. 2015. */
  readonly mcnamara: StructureDoses;
  /** The doses by the model of Wedenberg et al. 2013. */
  readonly wedenberg: StructureDoses;
}

/** Returns the RBE in the limits of no dose and of a very high dose. */
type RbeModel = (letKevPerUm: number, alphaBetaGy: number) => readonly [greatest: number, least: number];

export const mcnamara: RbeModel = (letKevPerUm, alphaBetaGy) => [
  0.99064 + (0.35605 * letKevPerUm) / alphaBetaGy,
  1.1012 - 0.0038703 * Math.sqrt(alphaBetaGy) * letKevPerUm,
];
export const wedenberg: RbeModel = (letKevPerUm, alphaBetaGy) => [1 + (0.434 * letKevPerUm) / alphaBetaGy, 1];

/** Returns the photon dose with the same effect as a physical dose of one fraction, in the linear-quadratic model. */
export function weightedDoseGy(model: RbeModel, physicalGy: number, letKevPerUm: number, alphaBetaGy: number): number {
  const [greatest, least] = model(letKevPerUm, alphaBetaGy);
  const effect = 4 * physicalGy * (alphaBetaGy * greatest + physicalGy * least * least);
  return (Math.sqrt(alphaBetaGy * alphaBetaGy + effect) - alphaBetaGy) / 2;
}

export function variableRbeOf(
  { anatomy, settings }: DoseCase<DoseSettings>,
  { grid, slots, dosesGy, sampling }: Required<ScenarioDoses>,
  team: Team,
): Record<string, VariableRbeDoses> {
  const { target, oars, dose, prescription } = settings;
  const alphaBetasGy = new Map([
    [target, TARGET_ALPHA_BETA_GY],
    ...oars.map(({ name }) => [name, ORGAN_ALPHA_BETA_GY] as const),
    ...dose.alphaBetas.map(({ structure, alphaBetaGy }) => [structure, alphaBetaGy] as const),
  ]);
  const models = [mcnamara, wedenberg];
  const entries = [...alphaBetasGy].map(([name, alphaBetaGy]): [string, VariableRbeDoses] => {
    const mask = structureOf(anatomy, name);
    const nodes = nodeVolumesOf(mask, anatomy.grid, grid).nodes.filter((node) => slots[node] >= 0);
    // The models take the place of scenarios, so that their histograms are corrected for noise as all others are.
    const ownSlots = new Int32Array(slots.length).fill(-1);
    const [weightedGy, noiseGy] = [new Float32Array(2 * nodes.length), new Float32Array(2 * nodes.length)];
    nodes.forEach((node, point) => {
      const doseGy = dosesGy[slots[node]];
      ownSlots[node] = 2 * point;
      models.forEach((model, at) => {
        const physicalGy = doseGy / dose.rbe / prescription.fractions;
        const ownGy =
          prescription.fractions * weightedDoseGy(model, physicalGy, sampling.letKevPerUm[node], alphaBetaGy);
        weightedGy[2 * point + at] = ownGy;
        noiseGy[2 * point + at] = doseGy > 0 ? (sampling.noiseGy[slots[node]] * ownGy) / doseGy : 0;
      });
    });
    const weighted = {
      grid,
      scenarioCount: 2,
      slots: ownSlots,
      dosesGy: weightedGy,
      sampling: { ...sampling, noiseGy },
    };
    const [first, second] = curvesOfDoses(weighted, anatomy.grid, team)(mask).map(dosesOf);
    return [name, { alphaBetaGy, mcnamara: first, wedenberg: second }];
  });
  return Object.fromEntries(entries);
}
