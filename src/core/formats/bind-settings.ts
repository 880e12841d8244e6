import { findStructure, suggestRoles } from '../patient/roles';
import type { PatientSummary } from '../patient/summary';
import { GENERIC_CALIBRATION_NOTICE, isGenericCalibration } from '../physics/calibration';
import { quoted } from '../text';
import type { GivenSettings, Settings } from './settings';

export interface BoundSettings {
  readonly settings: Settings;
  /** The reader's, and all that the settings leave to an assumption. */
  readonly warnings: readonly string[];
}

/** Checks the settings' names against a patient's structures, and settles the body. */
export function bindSettings(given: GivenSettings, patient: PatientSummary): BoundSettings {
  const { structures } = patient;
  const warnings = [...patient.warnings];
  const target = findStructure(structures, given.target, 'target').name;
  const oars = given.oars.map((organ) => ({ ...organ, name: findStructure(structures, organ.name, 'organ').name }));
  const overrides = given.overrides.map((override) => ({
    ...override,
    name: findStructure(structures, override.name, 'overridden structure').name,
  }));

  const named =
    given.body === undefined ? suggestRoles(structures.filter(({ name }) => name !== target)).body : given.body;
  const body = named === null ? null : findStructure(structures, named, 'body').name;
  if (given.body === undefined && body !== null)
    warnings.push(`The settings name no body, so ${quoted(body)} is taken for it.`);

  const settings = { ...given, target, body, oars, overrides };
  delete settings.formatVersion;
  return { settings, warnings: [...warnings, ...assumptionsOf(settings)] };
}

/** What the settings leave generic, and a reader of the result must know. */
export function assumptionsOf({ body, calibration }: Settings): string[] {
  return [
    ...(body === null ? ['No body structure is set, so the whole image counts, with any couch or mask in it.'] : []),
    ...(isGenericCalibration(calibration) ? [GENERIC_CALIBRATION_NOTICE] : []),
  ];
}
