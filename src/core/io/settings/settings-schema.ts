import { z } from 'zod';
import { DEFAULT_GOALS } from '../../evaluate/templates';
import { GENERIC_CALIBRATION } from '../../machine/calibration';
import { DEFAULT_MACHINE, reachOf } from '../../machine/machine';
import { GREATEST_ENERGY_MEV, LEAST_ENERGY_MEV } from '../../machine/range-energy';
import { EFFORT_NAMES } from '../../methods/flexi-arc/search/effort';
import { DIRECTIONS } from '../../plan/arc';
import { HAZARD_CHOICES, PATH_CHOICES, type Settings } from '../../settings/settings';
import type { LoadedFile } from '../source-files';
import { isRecord, parseJson, validate } from '../text-file';
import { doseSchema } from './dose-schema';

// Without this, zod would try `eval`, which the app's content security policy forbids.
z.config({ jitless: true });

export const DEFAULT_BLOCKING_MM = 10;
export const METHODS = ['extended', 'published'] as const;
const MOST_SECTORS = 60;
const MOST_IMPT_FIELDS = 8;

const name = z.string().min(1);
const positive = z.number().positive();
const angleDeg = z.number().min(-360).max(360);
const energyMeV = z.number().min(LEAST_ENERGY_MEV).max(GREATEST_ENERGY_MEV);
const shifterMm = z.number().min(0).max(200);
const rsp = z.number().min(0).max(20);
const sectorCount = z.int().min(1).max(MOST_SECTORS);

/** Returns a check that the value of `greatest` is not below that of `least`, if both are given. */
function ordered<Key extends string>(least: Key, greatest: Key): z.core.CheckFn<Record<Key, number | null>> {
  return ({ value, issues }) => {
    if ((value[least] ?? -Infinity) <= (value[greatest] ?? Infinity)) return;
    issues.push({
      code: 'custom',
      input: value,
      path: [greatest],
      message: `must be at least ${least} (${value[least]})`,
    });
  };
}

/** An arc that names neither an end nor a direction leaves its path free. */
const arcSchema = z
  .strictObject({
    startDeg: angleDeg.optional(),
    stopDeg: angleDeg.optional(),
    direction: z.enum(DIRECTIONS).optional(),
    spacingDeg: z.number().min(0.1).max(30).default(1),
    forbidden: z.array(z.strictObject({ fromDeg: angleDeg, toDeg: angleDeg })).default([]),
    hazards: z.enum(HAZARD_CHOICES).default('avoid'),
    path: z.enum(PATH_CHOICES).optional(),
  })
  .transform(({ startDeg, stopDeg, direction, path, ...rest }): Settings['arc'] => ({
    startDeg: startDeg ?? 0,
    stopDeg: stopDeg ?? 360,
    direction: direction ?? 'CW',
    ...rest,
    path: path ?? ((startDeg ?? stopDeg ?? direction) === undefined ? 'free' : 'fixed'),
  }));

const beamDataSchema = z
  .array(
    z.strictObject({
      energyMeV,
      spreadPercent: z.number().min(0).max(10),
      spotSigmaMm: z.number().min(1).max(30),
      protonsPerMu: z.number().min(1e3).max(1e12),
    }),
  )
  .min(1)
  .refine(
    (rows) => rows.every((row, at) => at === 0 || row.energyMeV > rows[at - 1].energyMeV),
    'must rise in energy from row to row',
  );

export const machineSchema = z
  .strictObject({
    minEnergyMeV: energyMeV.default(DEFAULT_MACHINE.minEnergyMeV),
    maxEnergyMeV: energyMeV.default(DEFAULT_MACHINE.maxEnergyMeV),
    energiesMeV: z
      .array(energyMeV)
      .min(2)
      .transform((energies) => [...new Set(energies)].sort((a, b) => a - b))
      .nullable()
      .default(null),
    rangeShiftersMm: z
      .array(shifterMm)
      .min(1)
      .default([...DEFAULT_MACHINE.rangeShiftersMm]),
    switchUpS: z.number().min(0).max(600).default(DEFAULT_MACHINE.switchUpS),
    switchDownS: z.number().min(0).max(600).default(DEFAULT_MACHINE.switchDownS),
    maxVelocityDegS: z.number().min(0.01).max(360).default(DEFAULT_MACHINE.maxVelocityDegS),
    maxAccelerationDegS2: z.number().min(0.001).max(1e6).default(DEFAULT_MACHINE.maxAccelerationDegS2),
    maxJerkDegS3: z.number().min(0.001).max(1e6).default(DEFAULT_MACHINE.maxJerkDegS3),
    beamOverheadS: z.number().min(0).max(3600).default(DEFAULT_MACHINE.beamOverheadS),
    couchVelocityDegS: z.number().min(0.01).max(360).default(DEFAULT_MACHINE.couchVelocityDegS),
    spotSwitchS: z.number().min(0).max(10).default(DEFAULT_MACHINE.spotSwitchS),
    irradiationPerMuS: positive.max(10).default(DEFAULT_MACHINE.irradiationPerMuS),
    minSpotMu: z.number().min(1e-5).max(100).default(DEFAULT_MACHINE.minSpotMu),
    sourceDistanceMm: z.number().min(1000).max(1e6).default(DEFAULT_MACHINE.sourceDistanceMm),
    rangeShifterDistanceMm: z.number().min(0).max(900).default(DEFAULT_MACHINE.rangeShifterDistanceMm),
    beamData: beamDataSchema.default([...DEFAULT_MACHINE.beamData]),
  })
  .check(ordered('minEnergyMeV', 'maxEnergyMeV'));

const refinementSchema = z.union([z.literal('auto'), z.array(sectorCount).min(1)], {
  error: `must be "auto" or a list of sector counts from 1 to ${MOST_SECTORS}`,
});

const searchSchema = z
  .strictObject({
    minWindowDeg: positive.max(360).default(2),
    maxWindowDeg: positive.max(360).default(60),
    minSpanDeg: z.number().min(0).max(360).nullable().default(null),
    maxSpanDeg: positive.max(360).nullable().default(null),
    minSectors: sectorCount.nullable().default(null),
    maxSectors: sectorCount.nullable().default(null),
    effort: z.enum(EFFORT_NAMES).default('standard'),
    robust: z.boolean().default(false),
    refinements: z.array(refinementSchema).default(['auto']),
  })
  .check(
    ordered('minWindowDeg', 'maxWindowDeg'),
    ordered('minSpanDeg', 'maxSpanDeg'),
    ordered('minSectors', 'maxSectors'),
  );

export const calibrationSchema = z
  .array(z.strictObject({ hu: z.number(), rsp }))
  .min(2)
  .refine((rows) => rows.every(({ hu }, at) => at === 0 || hu > rows[at - 1].hu), 'must rise in HU from row to row');

const settingsShape = z.strictObject({
  formatVersion: z.int().optional(),
  target: name,
  body: name.nullable().optional(),
  oars: z.array(z.strictObject({ name, blockingMm: positive.default(DEFAULT_BLOCKING_MM) })).default([]),
  overrides: z.array(z.strictObject({ name, rsp })).default([]),
  calibration: calibrationSchema.default([...GENERIC_CALIBRATION]),
  arc: arcSchema.prefault({}),
  couchDeg: angleDeg.default(0),
  wetSpacingMm: positive.max(100).multipleOf(0.1).default(5),
  rangeShifterMm: z.union([z.literal('auto'), shifterMm], { error: 'must be "auto" or from 0 to 200' }).default('auto'),
  method: z.enum(METHODS).default('extended'),
  rangeMarginPercent: z.number().min(0).max(20).default(3),
  rangeErrorPercent: z.number().min(0).max(20).default(3),
  setupErrorMm: z.number().min(0).max(20).default(3),
  seed: z
    .int()
    .min(0)
    .max(2 ** 32 - 1)
    .default(1),
  machine: machineSchema.prefault({}),
  search: searchSchema.prefault({}),
  prescription: z.strictObject({ doseGy: positive.default(60), fractions: z.int().min(1).default(30) }).prefault({}),
  dose: doseSchema.prefault({}),
  imptFields: z
    .array(z.strictObject({ gantryDeg: angleDeg, couchDeg: angleDeg.default(0) }))
    .min(1)
    .max(MOST_IMPT_FIELDS)
    .nullable()
    .default(null),
});

export const settingsSchema = settingsShape.check(({ value, issues }) => {
  const refuse = (key: string, message: string): void => {
    issues.push({ code: 'custom', input: value, path: [key], message });
  };
  const { target, body, oars, rangeShifterMm, machine } = value;
  const organs = oars.map((organ) => organ.name);
  const repeated = organs.find((organ, at) => organs.indexOf(organ) !== at);
  if (repeated !== undefined) refuse('oars', `must not name ${JSON.stringify(repeated)} twice`);
  if (organs.includes(target)) refuse('oars', 'must not hold the target');
  if (body === target) refuse('body', 'must not be the target');
  if (rangeShifterMm === 'auto') return;
  if (!machine.rangeShiftersMm.includes(rangeShifterMm)) {
    refuse('rangeShifterMm', `must be "auto" or one of the machine's (${machine.rangeShiftersMm.join(', ')} mm)`);
  } else if (reachOf(machine, rangeShifterMm).maxMm <= 0) refuse('rangeShifterMm', 'stops even the highest energy');
});

/** Settings with all defaults filled in, except those that depend on the structure set: body, goals and endpoints. */
export type GivenSettings = z.output<typeof settingsSchema>;

/** The schema for settings that Flexi-Arc has stored itself, in which the body has already been chosen. */
export const storedSettingsSchema = settingsSchema.transform((given): Settings => {
  const dose = { ...given.dose, goals: given.dose.goals ?? DEFAULT_GOALS, endpoints: given.dose.endpoints ?? [] };
  const settings = { ...given, body: given.body ?? null, dose };
  delete settings.formatVersion;
  delete dose.template;
  return settings;
});

/** A result that was stored without `arc.hazards` was found with hazardous angles allowed, so its settings are given that. */
export function migrateResultSettings<T>(settings: T): T {
  return isRecord(settings) && isRecord(settings.arc)
    ? { ...settings, arc: { hazards: 'allow', ...settings.arc } }
    : settings;
}

/** Returns the unvalidated settings of a settings file, or those within a front, an exported plan or a work file. */
export function settingsIn(file: LoadedFile): Record<string, unknown> {
  const content = validate(z.looseObject({}), parseJson(file), file.path);
  return isRecord(content.settings) ? migrateResultSettings(content.settings) : content;
}

export function parseSettings(value: unknown, source: string): GivenSettings {
  return validate(settingsSchema, value, source);
}
