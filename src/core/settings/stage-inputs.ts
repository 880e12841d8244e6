import { ACCURATE_ENGINE, QUICK_ENGINE } from '../engines/engines';
import type { DoseSettings } from '../evaluate/dose-settings';
import { planEngineOf } from '../evaluate/final-dose';
import type { NtcpSettings } from '../evaluate/ntcp';
import { inputsKeyOf } from '../inputs-key';
import type { MachineTiming } from '../machine/machine';
import type { SceneSettings } from '../raytrace/scene';
import {
  type CoverageSettings,
  type DeliverySettings,
  type DoseSearchSettings,
  type FrontSettings,
  type LayoutSettings,
  marginPercentOf,
  type Settings,
} from './settings';

/**
 * Each function here copies out all that one stage is handed. A stage never sees the rest of the settings, and the key of
 * its result is made from the same copy. So a stage cannot depend on a setting without its results going stale with it.
 */

export function depthInputs({ target, body, oars, overrides, calibration, couchDeg }: SceneSettings): SceneSettings {
  return { target, body, oars, overrides, calibration, couchDeg };
}

export function coverageInputs({ wetSpacingMm, rangeErrorPercent, machine }: CoverageSettings): CoverageSettings {
  return { wetSpacingMm, rangeErrorPercent, machine: timingOf(machine) };
}

export function deliveryInputs({ arc, couchDeg, rangeShifterMm, machine }: DeliverySettings): DeliverySettings {
  const { minEnergyMeV, maxEnergyMeV, energiesMeV, rangeShiftersMm } = machine;
  const energyLimits = { minEnergyMeV, maxEnergyMeV, energiesMeV, rangeShiftersMm };
  const { startDeg, stopDeg, direction, spacingDeg, forbidden } = arc;
  return {
    arc: { startDeg, stopDeg, direction, spacingDeg, forbidden },
    couchDeg,
    rangeShifterMm,
    machine: { ...energyLimits, ...timingOf(machine) },
  };
}

export function layoutInputs(settings: LayoutSettings): LayoutSettings {
  const { wetSpacingMm, method } = settings;
  return { ...deliveryInputs(settings), wetSpacingMm, method, rangeMarginPercent: marginPercentOf(settings) };
}

export function frontInputs(settings: FrontSettings): FrontSettings {
  const { rangeErrorPercent, search, seed } = settings;
  const layout = layoutInputs(settings);
  return { ...layout, arc: { ...layout.arc, hazards: settings.arc.hazards }, rangeErrorPercent, search, seed };
}

export function doseSearchInputs(settings: DoseSearchSettings): DoseSearchSettings {
  const ofFront = frontInputs(settings);
  return { ...ofFront, arc: { ...ofFront.arc, path: settings.arc.path } };
}

/** The pencil beam reads none of the settings of a simulation, so it is handed these in their place. */
const UNSIMULATED = { engine: 'pencil-beam', uncertaintyPercent: 1, alphaBetas: [] } as const;

/** `engine` is the name of the engine of the nominal dose. By default it is the one that the settings ask for. */
export function doseInputs(settings: Settings, engine = planEngineOf(settings)): DoseSettings {
  const { target, body, overrides, calibration, machine, prescription, setupErrorMm, rangeErrorPercent } = settings;
  const isQuick = engine !== ACCURATE_ENGINE.name;
  const dose: DoseSettings['dose'] & { endpoints?: unknown } = { ...settings.dose, ...(isQuick && UNSIMULATED) };
  delete dose.endpoints;
  const oars = settings.oars.map(({ name }) => ({ name }));
  const seed = isQuick ? 0 : settings.seed;
  return {
    target,
    body,
    oars,
    overrides,
    calibration,
    machine,
    prescription,
    setupErrorMm,
    rangeErrorPercent,
    seed,
    dose,
  };
}

/** Returns the name of the engine that gives all plans of a comparison or a front their dose. */
export function comparisonEngineOf({ dose }: Settings): string {
  return dose.engine === 'auto' ? QUICK_ENGINE.name : dose.engine;
}

export function ntcpInputs({ dose, prescription }: Settings): NtcpSettings {
  return { endpoints: dose.endpoints, fractions: prescription.fractions };
}

/** Equal for settings that give the same depths. */
export function depthKey(settings: SceneSettings): string {
  return inputsKeyOf(depthInputs(settings));
}

/** Equal for settings under which a layer list has the same time and coverage, so that lists may share a plot. */
export function coverageKey(settings: Settings): string {
  return inputsKeyOf([depthInputs(settings), coverageInputs(settings)]);
}

/** Equal for settings and engines with which the same layers get the same dose, so that plans may be compared. */
export function doseKey(settings: Settings, engine: string): string {
  return inputsKeyOf([engine, doseInputs(settings, engine)]);
}

function timingOf(machine: MachineTiming): MachineTiming {
  const { switchUpS, switchDownS, maxVelocityDegS, maxAccelerationDegS2, maxJerkDegS3 } = machine;
  return { switchUpS, switchDownS, maxVelocityDegS, maxAccelerationDegS2, maxJerkDegS3 };
}
