import { z } from 'zod';
import { timesOf } from '../../delivery/plan-time';
import { FIRST_PENCIL_BEAM } from '../../engines/engines';
import type { Evaluation } from '../../evaluate/evaluate';
import { floorPercentOf } from '../../evaluate/ntcp';
import type { Machine } from '../../machine/machine';
import { groupBy } from '../../numbers';
import { DIRECTIONS } from '../../plan/arc';
import { bareLayer } from '../../plan/layers';
import { type Beam, listOf, type Plan } from '../../plan/plan';
import { sameJson } from '../../same-data';
import { spotsSchema } from '../layers/read-beams';
import { endpointSchema, goalSchema } from '../settings/dose-schema';

const number = z.number();
const figuresSchema = z.object({
  d98Gy: number,
  d95Gy: number,
  d50Gy: number,
  d2Gy: number,
  hi: number,
  ci: number,
  integralDoseGyL: number,
});
const dosesSchema = z.object({
  minGy: number,
  meanGy: number,
  maxGy: number,
  d98Gy: number,
  d50Gy: number,
  d2Gy: number,
  nearMaxGy: number,
});
const statisticsSchema = z.object({
  bodyMaxGy: number,
  outsideMaxGy: number,
  structures: z.record(z.string(), z.object({ volumeCc: number, nominal: dosesSchema, worst: dosesSchema })),
});
const letSchema = z.object({
  volumeCc: number,
  meanKevPerUm: number,
  let98KevPerUm: number,
  let50KevPerUm: number,
  let2KevPerUm: number,
});
const checkSchema = z.object({ value: number, passed: z.boolean() });

export const storedLayerSchema = z.object({
  gantryDeg: number,
  wetMm: number,
  energyMeV: number,
  sector: z.int(),
  irradiationS: number,
});

/**
 * A work file holds a plan as a flat list of layers with its evaluation. If `direction` is null, each sector is a
 * static beam.
 */
export const storedPlanSchema = z.object({
  // A plan of the earlier pencil beam lacks `scenarioEngine`.
  engine: z.string().optional(),
  scenarioEngine: z.string().optional(),
  protonCount: number.optional(),
  uncertaintyPercent: number.optional(),
  let: z.record(z.string(), letSchema).optional(),
  variableRbe: z
    .record(z.string(), z.object({ alphaBetaGy: number, mcnamara: dosesSchema, wedenberg: dosesSchema }))
    .optional(),
  pencilBeamGamma: z.object({ pass2Percent2Mm: number, pass3Percent3Mm: number }).optional(),
  // Files from release 1 lack these two keys. The defaults are the values that it used.
  scenarioCount: z.int().default(21),
  convergence: z
    .object({ converged: z.boolean(), iterations: z.int(), residual: number.nullable() })
    .nullable()
    .default({ converged: false, iterations: 180, residual: null }),
  direction: z.enum(DIRECTIONS).nullable(),
  layers: z.array(storedLayerSchema.extend({ couchDeg: number, rangeShifterMm: number, spots: spotsSchema })).min(1),
  idealTimeS: number,
  isocentreMm: z.tuple([number, number, number]),
  nominal: figuresSchema,
  worst: figuresSchema,
  statistics: statisticsSchema.nullable().default(null),
  organMeanGy: z.record(z.string(), number),
  goals: z.array(
    goalSchema.extend({
      structure: z.string(),
      unit: z.string(),
      nominal: checkSchema,
      worst: checkSchema,
      met: z.boolean(),
      marginPercent: number.optional(),
    }),
  ),
  complications: z.array(endpointSchema.extend({ ntcpPercent: number, floorPercent: number.optional() })),
  warnings: z.array(z.string()),
});

type StoredPlan = z.output<typeof storedPlanSchema>;

/** The delivery time and the floors of the NTCP models follow from what is stored. */
export function fromStoredPlan(
  { direction, layers, isocentreMm, engine, scenarioEngine, ...stored }: StoredPlan,
  machine: Machine,
): {
  plan: Plan;
  evaluation: Evaluation;
} {
  const beams = groupBy(layers, ({ sector }) => direction ?? String(sector)).map((own): Beam => {
    const [{ couchDeg, rangeShifterMm }] = own;
    const common = {
      couchDeg,
      rangeShifterMm,
      isocentreMm,
      layers: own.map((layer) => ({ ...bareLayer(layer), spots: layer.spots })),
    };
    return direction ? { kind: 'arc', direction, ...common } : { kind: 'static', ...common };
  });
  const complications = stored.complications.map((own) => ({ ...own, floorPercent: floorPercentOf(own) }));
  const { name } = FIRST_PENCIL_BEAM;
  const engines = engine && scenarioEngine ? { engine, scenarioEngine } : { engine: name, scenarioEngine: name };
  return {
    plan: { beams },
    evaluation: { ...engines, ...stored, ...timesOf({ beams }, machine, stored.idealTimeS), complications },
  };
}

/** Throws if `fromStoredPlan` could not restore the plan. The app never makes such a plan. */
export function toStoredPlan(plan: Plan, evaluation: Evaluation): object {
  const { beams } = plan;
  const [{ isocentreMm }] = beams;
  const direction = listOf(plan)?.direction ?? null;
  const isField = (beam: Beam): boolean =>
    beam.kind === 'static' &&
    sameJson(beam.isocentreMm, isocentreMm) &&
    beam.layers.every(({ sector }) => sector === beam.layers[0].sector);
  const hasOwnSectors = new Set(beams.map(({ layers }) => layers[0].sector)).size === beams.length;
  if (direction === null && !(hasOwnSectors && beams.every(isField)))
    throw new Error('A work file holds one arc, or fields with one isocentre.');
  const layers = beams.flatMap(({ couchDeg, rangeShifterMm, layers: own }) =>
    own.map((layer) => ({ ...layer, couchDeg, rangeShifterMm })),
  );
  return { direction, layers, isocentreMm, ...evaluation };
}
