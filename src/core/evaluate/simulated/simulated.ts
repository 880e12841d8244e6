import type { DoseVolume } from '../../engines/dose-grid';
import { type DoseCase, nominalVolume } from '../../engines/engine';
import { roundTo } from '../../numbers';
import type { Team } from '../../team';
import type { DoseSettings } from '../dose-settings';
import type { FinalDoses } from '../final-dose';
import { bodyFlagsOf, gammaPassRates, type GammaPassRates } from './gamma';
import { analyseLet, type LetHistogram, type LetStatistics } from './let';
import { type VariableRbeDoses, variableRbeOf } from './variable-rbe';

/** The figures that only a Monte Carlo dose has. */
export interface SimulatedFigures {
  /** The number of protons that were followed for the dose, in all scenarios together. */
  readonly protonCount: number;
  /** The statistical uncertainty of the nominal dose in the target, as a percentage of its mean dose. */
  readonly uncertaintyPercent: number;
  /** The dose-averaged LET of each structure that has enough dose, by its name. */
  readonly let: Readonly<Record<string, LetStatistics>>;
  /** The nominal doses with a variable RBE, of the target, the organs to spare and each structure with its own α/β. */
  readonly variableRbe: Readonly<Record<string, VariableRbeDoses>>;
  /** How well the pencil beam's nominal dose of the same spots agrees with this dose. */
  readonly pencilBeamGamma: GammaPassRates;
}

/** The large arrays that only a Monte Carlo dose has. */
export interface SimulatedDetail {
  /** The dose-averaged LET on the grid of the dose. */
  readonly letKevPerUm: Float32Array;
  readonly letHistograms: readonly LetHistogram[];
  /** The pencil beam's nominal dose of the same spots. */
  readonly quickVolume: DoseVolume;
  /** The nodes in the body, at which the two engines' doses are compared, have a 1. */
  readonly isInBody: Uint8Array;
}

/** Returns null for doses that were not simulated. `volume` is their nominal dose. */
export function analyseSimulation(
  doseCase: DoseCase<DoseSettings>,
  { doses, quick }: FinalDoses,
  volume: DoseVolume,
  team: Team,
): { figures: SimulatedFigures; detail: SimulatedDetail } | null {
  const { sampling } = doses;
  if (!sampling) return null;
  const { anatomy, settings } = doseCase;
  const { letKevPerUm, protonCount } = sampling;
  const { statistics, histograms } = analyseLet(anatomy, volume, letKevPerUm, settings.prescription.doseGy);
  const quickVolume = nominalVolume(quick);
  const isInBody = bodyFlagsOf(anatomy, volume.grid);
  return {
    figures: {
      protonCount,
      uncertaintyPercent: roundTo(sampling.uncertaintyPercent, 3),
      let: statistics,
      variableRbe: variableRbeOf(doseCase, { ...doses, sampling }, team),
      pencilBeamGamma: gammaPassRates(volume, quickVolume, (node) => isInBody[node] === 1),
    },
    detail: { letKevPerUm, letHistograms: histograms, quickVolume, isInBody },
  };
}
