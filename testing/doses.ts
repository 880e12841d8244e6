import { bindSettings } from '../src/core/io/settings/bind-settings';
import { parseSettings } from '../src/core/io/settings/settings-schema';
import { energyForRangeMeV, rangeInWaterMm } from '../src/core/machine/range-energy';
import { CandidateOptimiser, RoughModel } from '../src/core/methods/dose-guided/candidate-optimiser';
import { indices, roundTo } from '../src/core/numbers';
import { WeightProblem } from '../src/core/optimise/weight-problem';
import type { Grid } from '../src/core/patient/grid';
import type { Patient } from '../src/core/patient/patient';
import { summarise } from '../src/core/patient/summary';
import type { Layer } from '../src/core/plan/layers';
import type { BeamSetup, Plan, Spots } from '../src/core/plan/plan';
import { buildAnatomy } from '../src/core/raytrace/anatomy';
import { makePatient, prism, rectangle } from './patients';

/** The engine is the pencil beam, unless the settings name another. */
export function doseSetUp(patient: Patient, given: object & { dose?: object }) {
  const withEngine = { ...given, dose: { engine: 'pencil-beam', ...given.dose } };
  const { settings } = bindSettings(parseSettings(withEngine, 'test'), summarise(patient));
  return { settings, anatomy: buildAnatomy(patient, settings) };
}

export function weightProblemOf(patient: Patient, given: object) {
  return new WeightProblem(doseSetUp(patient, given));
}

/** 120 mm along x and z around the origin, and from y = -60, where gantry 0 enters, to the given depth. Its target is a cube of 36 mm. */
export function waterTank(depthMm = 120, huAt: (x: number, y: number, z: number) => number = () => 0): Patient {
  const grid: Grid = { size: [60, depthMm / 2, 60], originMm: [-59, -59, -59], spacingMm: [2, 2, 2] };
  return makePatient(grid, huAt, [prism('Box', rectangle(-18, -18, 18, 18), [21, 38], 'CTV')]);
}

export const TANK_SETTINGS = { target: 'Box', body: null };

/** Couch 0, no range shifter, and the isocentre at the origin, which is the middle of the water tank's target. */
export const OPEN_BEAM: BeamSetup = { couchDeg: 0, rangeShifterMm: 0, isocentreMm: [0, 0, 0] };

/** A layer whose WET is its range in water, as it is without a range shifter. */
export function layerOf(energyMeV: number, gantryDeg = 0): Layer {
  return { gantryDeg, wetMm: roundTo(rangeInWaterMm(energyMeV), 1), energyMeV, sector: 1, irradiationS: 1 };
}

export function layerTo(rangeMm: number, gantryDeg = 0): Layer {
  return layerOf(energyForRangeMeV(rangeMm), gantryDeg);
}

/** A plan of one static beam. */
export function fieldPlan<L extends Layer>(layers: readonly L[], setup: Partial<BeamSetup> = {}): Plan<L> {
  return { beams: [{ kind: 'static', ...OPEN_BEAM, ...setup, layers }] };
}

/** A square of spots 6 mm apart around the axis. */
export function squareField(perSide: number, muAt: (xMm: number, yMm: number) => number = () => 1): Spots {
  const places = indices(perSide ** 2).map((at) =>
    [at % perSide, Math.floor(at / perSide)].map((own) => 6 * (own - (perSide - 1) / 2)),
  );
  return { xMm: places.map(([x]) => x), yMm: places.map(([, y]) => y), mu: places.map(([x, y]) => muAt(x, y)) };
}

/** The range shifter behind which a ramp's energies reach their WETs. */
export const RAMP_SHIFTER_MM = 40;

/** One sector whose WET falls evenly, with a layer at each of the angles. */
export function ramp(anglesDeg: number[], fromMm: number, toMm: number, sector = 1): Layer[] {
  return anglesDeg.map((gantryDeg, at) => {
    const wetMm = roundTo(fromMm + ((toMm - fromMm) * at) / (anglesDeg.length - 1), 1);
    return { ...layerTo(wetMm + RAMP_SHIFTER_MM, gantryDeg), wetMm, sector };
  });
}

/** The greatest difference between two rows of doses, as a share of the greatest that is expected. */
export function greatestDifference(doses: ArrayLike<number>, expected: ArrayLike<number>): number {
  if (doses.length !== expected.length) throw new Error(`${doses.length} doses stand against ${expected.length}.`);
  let [difference, greatest] = [0, 0];
  for (let at = 0; at < expected.length; at++) {
    difference = Math.max(difference, Math.abs(doses[at] - expected[at]));
    greatest = Math.max(greatest, Math.abs(expected[at]));
  }
  return difference / greatest;
}

/** Rates clockwise arcs of ramps on the water tank, coarsely enough for a unit test. */
export function tankOptimiser(): CandidateOptimiser {
  const doseCase = doseSetUp(waterTank(), {
    ...TANK_SETTINGS,
    dose: { gridMm: 5, spotSpacingMm: 9 / 1.35, robust: false },
  });
  return new CandidateOptimiser(new RoughModel(doseCase), {
    direction: 'CW',
    couchDeg: 0,
    rangeShifterMm: RAMP_SHIFTER_MM,
  });
}
