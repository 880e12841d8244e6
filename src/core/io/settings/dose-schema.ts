import { z } from 'zod';
import { ENGINE_CHOICES } from '../../engines/engine';
import { DOSE_EFFORTS, NORMALISATIONS, OBJECTIVE_KINDS } from '../../evaluate/dose-settings';
import { GOAL_EXAMPLES, parseGoal } from '../../evaluate/goal-text';
import { OBJECTIVE_DEFAULTS } from '../../optimise/objectives';
import { TEMPLATE_NAMES } from '../../evaluate/templates';

const name = z.string().min(1);
const positive = z.number().positive();

const objectiveSchema = z.strictObject({
  structure: name,
  kind: z.enum(OBJECTIVE_KINDS),
  doseGy: z.number().min(0).max(1000),
  volumePercent: z.number().min(0).max(100).default(OBJECTIVE_DEFAULTS.volumePercent),
  distanceMm: positive.max(200).default(OBJECTIVE_DEFAULTS.distanceMm),
  weight: z.number().min(0).max(1e9).default(OBJECTIVE_DEFAULTS.weight),
  robust: z.boolean().default(OBJECTIVE_DEFAULTS.robust),
});

export const goalSchema = z.strictObject({
  structure: name.nullable().default(null),
  goal: z.string().refine((text) => parseGoal(text) !== null, `must read like ${GOAL_EXAMPLES}`),
  worstCase: z.boolean().default(false),
});

const derivedSchema = z.strictObject({
  name,
  union: z.array(name).min(1),
  marginMm: z.number().min(-50).max(50).default(0),
  minus: z.array(name).default([]),
});

export const endpointSchema = z.strictObject({
  name,
  structure: name,
  td50Gy: positive,
  m: positive,
  n: positive,
  alphaBetaGy: positive.nullable().default(null),
  source: z.string().default(''),
});

/** A template and the default endpoints are expanded later by `bindDose`, when the structures are known. */
export const doseSchema = z.strictObject({
  gridMm: z.number().min(1).max(10).default(3),
  spotSpacingMm: z.number().min(2).max(20).default(6),
  robust: z.boolean().default(true),
  effort: z.enum(DOSE_EFFORTS).default('standard'),
  engine: z.enum(ENGINE_CHOICES).default('auto'),
  uncertaintyPercent: z.number().min(0.1).max(10).default(1),
  rbe: positive.max(5).default(1.1),
  alphaBetas: z
    .array(z.strictObject({ structure: name, alphaBetaGy: z.number().min(0.1).max(100) }))
    .refine((all) => new Set(all.map(({ structure }) => structure)).size === all.length, 'names a structure twice')
    .default([]),
  normalisation: z.enum(NORMALISATIONS).default('D50'),
  referenceIsodosePercent: z.number().min(10).max(110).default(95),
  objectives: z.array(objectiveSchema).min(1).nullable().default(null),
  template: z.enum(TEMPLATE_NAMES).optional(),
  goals: z.array(goalSchema).optional(),
  hotSpotGoals: z.boolean().default(true),
  structures: z.array(derivedSchema).default([]),
  endpoints: z.array(endpointSchema).optional(),
});
