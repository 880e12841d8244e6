import { ACCURATE_ENGINE } from '../core/engines/engines';
import type { GammaPassRates } from '../core/evaluate/simulated/gamma';
import { inputsKeyOf } from '../core/inputs-key';
import { readDose } from '../core/io/dicom/plans/read-dose';
import { readIonPlan } from '../core/io/dicom/plans/read-ion-plan';
import type { DetailedResult } from '../core/io/results/plan-result';
import { parseSettings } from '../core/io/settings/settings-schema';
import type { LoadedFile } from '../core/io/source-files';
import { IMPORTED_KIND } from '../core/methods/methods';
import { isInAnyRange } from '../core/plan/arc';
import { hasSpots, layersOf, type Plan } from '../core/plan/plan';
import type { PlanInput } from '../core/plan/plan-input';
import { sameJson } from '../core/same-data';
import type { Settings } from '../core/settings/settings';
import { doseInputs } from '../core/settings/stage-inputs';
import { countOf } from '../core/text';
import type { TaskOptions } from '../runtime/progress';
import type { BoundCase } from './bound-case';
import { computeDose, resultOf } from './dose';
import { placePlan } from './place-layers';

export interface RecomputedResult extends DetailedResult {
  readonly planUid: string;
  /** The agreement with the given RT Dose, if there is one. */
  readonly gamma?: GammaPassRates;
}

/** Computes the dose of an RT Ion Plan as it is, and compares it with an RT Dose if one is given. */
export async function recomputePlan(
  stated: BoundCase,
  { plan: planFile, against, engine }: { plan: LoadedFile; against?: LoadedFile; engine: string },
  options: TaskOptions,
): Promise<RecomputedResult> {
  const { opened, source } = stated;
  const { uid, beams, prescription } = readIonPlan(planFile, opened.summary, stated.settings.machine);
  const reference = against && readDose(against, source, stated.settings.dose.rbe);
  const bound = withSetUpOf(
    withEngine(stated, engine),
    { prescription, couchDeg: beams.at(0)?.couchDeg },
    planFile.path,
  );
  const placed = await placePlan(bound, { input: { beams } as PlanInput, label: planFile.path }, options);
  const { plan } = placed;
  if (!hasSpots(plan)) throw new Error('An ion plan was read without its spots.');

  const { evaluated, gamma } = await opened.withDosePool(doseInputs(bound.settings), options.signal, async (pool) => {
    const own = await computeDose(pool, plan, options);
    const test =
      reference && pool.run(layersOf(plan).length, (worker) => worker.gamma(reference.volume, own.detail.volume));
    return { evaluated: own, gamma: await test };
  });
  const warnings = [...placed.warnings, ...forbiddenWarnings(plan, stated.settings), ...(reference?.warnings ?? [])];
  const label = { name: 'Imported', kind: IMPORTED_KIND, isProposed: false };
  const result = resultOf(bound, label, { ...placed, warnings }, evaluated, []);
  return { ...result, inputsKey: inputsKeyOf([result.inputsKey, uid, plan]), planUid: uid, gamma };
}

/** Monte Carlo simulates every scenario only if the settings ask for that. */
function withEngine(bound: BoundCase, name: string): BoundCase {
  const { dose } = bound.settings;
  const engine = name !== ACCURATE_ENGINE.name ? 'pencil-beam' : dose.engine === name ? dose.engine : 'auto';
  return { ...bound, settings: { ...bound.settings, dose: { ...dose, engine } } };
}

function forbiddenWarnings(plan: Plan, { arc }: Settings): string[] {
  const count = layersOf(plan).filter(({ gantryDeg }) => isInAnyRange(gantryDeg, arc.forbidden)).length;
  return count > 0
    ? [`The plan has ${countOf(count, 'layer')} at angles that the settings forbid. It is computed as it is.`]
    : [];
}

/** The plan's prescription and first couch angle replace those of the settings, and no angle is forbidden to it. */
function withSetUpOf(
  bound: BoundCase,
  ofPlan: Partial<Pick<Settings, 'prescription' | 'couchDeg'>>,
  path: string,
): BoundCase {
  const { settings } = bound;
  const { prescription, couchDeg } = parseSettings({ target: settings.target, ...ofPlan }, path);
  const describe = ({ doseGy, fractions }: typeof prescription): string =>
    `${doseGy} Gy in ${countOf(fractions, 'fraction')}`;
  const warnings = [];
  if (!sameJson(prescription, settings.prescription))
    warnings.push(
      `The plan prescribes ${describe(prescription)}, which is used in place of the settings' ${describe(settings.prescription)}.`,
    );
  if (couchDeg !== settings.couchDeg)
    warnings.push(
      `The plan has a couch angle of ${couchDeg}°, which is used in place of the settings' ${settings.couchDeg}°.`,
    );
  return {
    ...bound,
    settings: { ...settings, prescription, couchDeg, arc: { ...settings.arc, forbidden: [] } },
    warnings: [...bound.warnings, ...warnings],
  };
}
