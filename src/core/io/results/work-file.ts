import { z } from 'zod';
import { InputError } from '../../errors';
import { flexiArc } from '../../methods/flexi-arc/flexi-arc';
import { GAP_CAUSES } from '../../methods/flexi-arc/gaps';
import { FIELDS_SUGGESTED } from '../../methods/impt/impt';
import { IMPORTED_KIND } from '../../methods/methods';
import { AUTO_BODY } from '../../patient/auto-body';
import type { PatientSummary } from '../../patient/summary';
import { DIRECTIONS } from '../../plan/arc';
import { HAZARDS } from '../../raytrace/depth-table';
import type { Settings } from '../../settings/settings';
import { quoted } from '../../text';
import { migrateResultSettings, storedSettingsSchema } from '../settings/settings-schema';
import type { LoadedFile } from '../source-files';
import { isRecord, parseJson, validate } from '../text-file';
import { type ChosenList, type Front, HEADER } from './front-file';
import type { PlanResult } from './plan-result';
import { frontKey, planKey } from './staleness';
import { fromStoredPlan, storedLayerSchema, storedPlanSchema, toStoredPlan } from './stored-plan';

export const PIN_LETTERS = ['A', 'B', 'C', 'D'] as const;

/** A layer list that is kept for comparison, even if its run is discarded. */
export interface Pin extends ChosenList {
  readonly letter: (typeof PIN_LETTERS)[number];
  /** Where the list came from, such as "Run 2". */
  readonly origin: string;
}

export interface Run extends Front {
  readonly number: number;
  readonly finished: boolean;
}

export interface Work {
  readonly settings: Settings;
  readonly runs: readonly Run[];
  readonly pins: readonly Pin[];
  readonly doses: readonly PlanResult[];
}

const KIND = 'flexi-arc work';
const number = z.number();
const pointMm = z.tuple([number, number, number]);
const settingsSchema = z.preprocess(migrateResultSettings, storedSettingsSchema);
const sourceSchema = z.object({
  studyUid: z.string(),
  frameOfReferenceUid: z.string(),
  ctSeriesUid: z.string(),
  structureSetSeriesUid: z.string(),
  structureSetUid: z.string(),
  phase: z.int().optional(),
});
const tradeoffSchema = z.object({ timeS: number, coverageMin: number, coverageLow: number });
const scoredListSchema = z.object({
  timeProxyS: number,
  idealTimeS: number,
  coverageMin: number,
  coverageLow: number,
  coverageMean: number,
  worstCoverageMin: number,
  worstCoverageLow: number,
  layerCount: z.int(),
  sectorCount: z.int(),
  direction: z.enum(DIRECTIONS),
  couchDeg: number,
  rangeShifterMm: number,
  layers: z.array(storedLayerSchema).min(1),
});
const frontEntrySchema = scoredListSchema.extend({ realistic: z.boolean(), suggested: z.boolean() });
/** A list that is pinned or has a dose need not come from a front, so it may lack a verdict. */
const keptListSchema = frontEntrySchema.partial({ realistic: true, suggested: true });
const provenanceSchema = z.object({
  settings: settingsSchema,
  source: sourceSchema,
  warnings: z.array(z.string()),
  rangeShifterMm: number,
  angles: z.array(
    z.object({
      gantryDeg: number,
      wetRange: z.object({ minMm: number, maxMm: number }).nullable(),
      hazards: z.array(z.enum(HAZARDS)).optional(),
    }),
  ),
});
const runSchema = provenanceSchema.extend({
  number: z.int(),
  finished: z.boolean(),
  convergence: z.array(z.object({ evaluations: z.int(), hypervolume: number })),
  sectorCounts: z.array(
    z.object({ sectorCount: z.int(), surveyed: z.array(tradeoffSchema), refined: z.array(tradeoffSchema) }),
  ),
  gaps: z.array(
    z.object({
      cause: z.enum(GAP_CAUSES),
      voxelCount: z.int(),
      volumeCc: number,
      fromMm: pointMm,
      toMm: pointMm,
      organs: z.array(z.string()),
    }),
  ),
  front: z.array(frontEntrySchema).min(1),
});
/** The file stores a pin's layer list under the key `plan`, and its provenance under `backdrop`. */
const pinSchema = z
  .object({ letter: z.enum(PIN_LETTERS), origin: z.string(), plan: keptListSchema, backdrop: provenanceSchema })
  .transform(({ plan, backdrop, ...pin }): Pin => ({ ...pin, list: plan, provenance: backdrop }));

const storedResultSchema = z
  .object({
    name: z.string(),
    kind: z.string(),
    isProposed: z.boolean().optional(),
    list: keptListSchema.nullable(),
    backdrop: provenanceSchema,
    plan: storedPlanSchema,
  })
  .refine(
    ({ backdrop, plan }) => backdrop.settings.oars.every(({ name }) => name in plan.organMeanGy),
    'lacks the dose of an organ',
  );

/** The inputs key is recomputed from the stored settings, so that it matches the keys of the running release. */
function resultOf({ name, kind, list, backdrop, plan, ...stored }: z.output<typeof storedResultSchema>): PlanResult {
  // Files from release 1 lack `isProposed`, and store suggested IMPT fields as if the user had set them.
  const isProposed =
    stored.isProposed ?? (kind === flexiArc.kind ? /^(Quick|Suggested|Long)$/.test(name) : kind !== IMPORTED_KIND);
  const hasSuggestedFields = backdrop.warnings.some((warning) => warning.startsWith(FIELDS_SUGGESTED));
  const provenance = hasSuggestedFields
    ? { ...backdrop, settings: { ...backdrop.settings, imptFields: null } }
    : backdrop;
  const restored = fromStoredPlan(plan, provenance.settings.machine);
  return {
    name,
    kind,
    isProposed,
    inputsKey: planKey({ kind, isProposed }, restored.evaluation.engine, provenance),
    list,
    provenance,
    ...restored,
  };
}

const workSchema = z.object({
  source: sourceSchema,
  structures: z.array(z.object({ name: z.string(), voxelCount: z.int() })),
  settings: settingsSchema,
  runs: z.array(runSchema.transform((run): Run => ({ ...run, inputsKey: frontKey(run) }))),
  pins: z.array(pinSchema).max(PIN_LETTERS.length),
  doses: z.array(storedResultSchema.transform(resultOf)).default([]),
});

/**
 * Writes a work file, which holds no image, dose grid or patient name. The structures' voxel counts are stored to
 * detect contours that were edited under the same UID.
 */
export function writeWorkJson({ settings, runs, pins, doses }: Work, { source, structures }: PatientSummary): string {
  const counts = structures
    .filter(({ name }) => name !== AUTO_BODY)
    .map(({ name, voxelCount }) => ({ name, voxelCount }));
  return JSON.stringify({
    kind: KIND,
    ...HEADER,
    source,
    structures: counts,
    settings,
    runs,
    pins: pins.map(({ letter, origin, list, provenance }) => ({ letter, origin, plan: list, backdrop: provenance })),
    doses: doses.map(({ name, kind, isProposed, list, provenance, plan, evaluation }) => ({
      name,
      kind,
      isProposed,
      list,
      backdrop: provenance,
      plan: toStoredPlan(plan, evaluation),
    })),
  });
}

export function isWorkFile(file: LoadedFile): boolean {
  const content = parseJson(file);
  return isRecord(content) && content.kind === KIND;
}

/** Refuses work that was done on another CT or other contours, for which its figures would be wrong. */
export function readWorkFile(file: LoadedFile, patient: PatientSummary): Work {
  const { path } = file;
  if (!isWorkFile(file)) throw new InputError(`${path} is not a Flexi-Arc work file.`);
  const { source, structures, ...work } = validate(workSchema, parseJson(file), path);
  if (source.ctSeriesUid !== patient.source.ctSeriesUid) {
    throw new InputError(
      `${path} is for another CT: the series ${source.ctSeriesUid}, where ${patient.source.ctSeriesUid} is open. Open that CT first.`,
    );
  }
  if (source.phase !== patient.source.phase)
    throw new InputError(
      `${path} is for another phase of this CT, number ${source.phase ?? 1}. Open that phase first.`,
    );
  const remedy = 'Open the CT with those structures, or open the file as settings and search again.';
  if (source.structureSetUid !== patient.source.structureSetUid) {
    throw new InputError(`${path} is for another structure set, ${source.structureSetUid}. ${remedy}`);
  }
  const changed = structures.filter(
    ({ name, voxelCount }) =>
      voxelCount > 0 && !patient.structures.some((own) => own.name === name && own.voxelCount === voxelCount),
  );
  if (changed.length > 0)
    throw new InputError(`${path} is for other contours of ${quoted(...changed.map(({ name }) => name))}. ${remedy}`);
  return work;
}
