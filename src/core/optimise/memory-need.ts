import { nodeCount } from '../engines/dose-grid';
import { InputError } from '../errors';
import type { DoseSettings } from '../evaluate/dose-settings';
import { isSimulated } from '../evaluate/final-dose';
import { LIMITS } from '../limits';
import { roundTo } from '../numbers';
import { voxelVolumeCc } from '../patient/grid';
import type { PatientSummary } from '../patient/summary';
import { scenariosOf } from '../plan/scenarios';

/** This covers a body node's position and projection, and its part of the arrays over the body's bounding box. */
const BYTES_PER_NODE = 136;
const BYTES_PER_DOSE = 4;
/** A simulation adds its medium and its tally over the bounding box, and some arrays of doses for its noise. */
const [SIMULATION_BYTES_PER_NODE, SIMULATED_ARRAYS] = [130, 2];
/** This covers a layer's influence on the sample points, and the optimiser's state for its spots. */
const BYTES_PER_LAYER = 0.5e6;
/** This covers the worker itself, and its arrays for summing the layers' doses. */
const WORKER_BYTES = 300e6;
const GRID_STEP_MM = 0.5;
const COARSEST_MM = 10;

/** Estimates the memory that one worker needs for one plan. The estimate errs on the high side. */
export function doseBytes({ grid, structures }: PatientSummary, settings: DoseSettings, layerCount: number): number {
  const { body, dose } = settings;
  const arrayBytes = BYTES_PER_DOSE * scenariosOf(settings).length;
  const ofSimulation = isSimulated(settings) ? SIMULATION_BYTES_PER_NODE + SIMULATED_ARRAYS * arrayBytes : 0;
  const bytesPerNode = BYTES_PER_NODE + arrayBytes + ofSimulation;
  const bodyCc = structures.find(({ name }) => name === body)?.volumeCc ?? nodeCount(grid) * voxelVolumeCc(grid);
  return WORKER_BYTES + (bytesPerNode * 1000 * bodyCc) / dose.gridMm ** 3 + BYTES_PER_LAYER * layerCount;
}

/**
 * Returns the finest grid spacing, no finer than that of the settings, that fits in memory. Returns null if none does.
 */
export function fittingGridMm(patient: PatientSummary, settings: DoseSettings, layerCount: number): number | null {
  for (
    let { gridMm } = settings.dose;
    gridMm <= COARSEST_MM;
    gridMm = GRID_STEP_MM * (1 + Math.floor(gridMm / GRID_STEP_MM))
  ) {
    if (doseBytes(patient, { ...settings, dose: { ...settings.dose, gridMm } }, layerCount) <= LIMITS.doseBytes)
      return gridMm;
  }
  return null;
}

export function assertDoseFits(patient: PatientSummary, settings: DoseSettings, layerCount: number): void {
  const gridMm = fittingGridMm(patient, settings, layerCount);
  if (gridMm === settings.dose.gridMm) return;
  throw new InputError(
    `A dose on a grid of ${settings.dose.gridMm} mm would take ${roundTo(doseBytes(patient, settings, layerCount) / 1e9, 1)} GB, ` +
      `and the limit is ${LIMITS.doseBytes / 1e9}. ` +
      (gridMm === null ? 'Use fewer layers, or name a body.' : `A grid of ${gridMm} mm would fit (dose.gridMm).`),
  );
}

export const NO_ROOM_TO_SIMULATE =
  "A Monte Carlo dose would not fit in memory on this grid, so the dose is the pencil beam's alone. Raise dose.gridMm, or name a body.";

/** A plan with a layer at every degree. */
const TYPICAL_MOST_LAYERS = 360;

/** Returns the settings with the pencil beam in place of `auto` if only that fits in memory, and otherwise as they are. */
export function withFittingEngine<S extends DoseSettings>(patient: PatientSummary, settings: S): S {
  const quick = { ...settings, dose: { ...settings.dose, engine: 'pencil-beam' } };
  const isTooLarge = doseBytes(patient, settings, TYPICAL_MOST_LAYERS) > LIMITS.doseBytes;
  return settings.dose.engine === 'auto' && isTooLarge && doseBytes(patient, quick, 0) <= LIMITS.doseBytes
    ? quick
    : settings;
}
