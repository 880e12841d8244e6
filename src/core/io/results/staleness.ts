import { complicationsOf } from '../../evaluate/ntcp';
import { inputsKeyOf } from '../../inputs-key';
import { builtInMethodOf } from '../../methods/methods';
import type { Settings } from '../../settings/settings';
import {
  coverageInputs,
  deliveryInputs,
  depthInputs,
  doseKey,
  frontInputs,
  ntcpInputs,
} from '../../settings/stage-inputs';
import type { ChosenList, Front, Provenance } from './front-file';
import type { PlanResult } from './plan-result';

/** A result is stale when the key of its inputs differs from the key that the current settings would give it. */

type Inputs = Pick<Provenance, 'settings' | 'source'>;

/** Returns the key of the inputs of a layer list's figures, and of the depths in its polar plot. */
export function listKey({ settings, source }: Inputs): string {
  return inputsKeyOf([source, depthInputs(settings), coverageInputs(settings), deliveryInputs(settings)]);
}

export function frontKey(inputs: Inputs): string {
  return inputsKeyOf([listKey(inputs), frontInputs(inputs.settings)]);
}

/** Returns the key of an evaluated plan's inputs. If a method chose the layers, it includes that method's inputs. */
export function planKey(
  { kind, isProposed }: Pick<PlanResult, 'kind' | 'isProposed'>,
  engine: string,
  inputs: Inputs,
): string {
  const { settings } = inputs;
  const ofMethod = isProposed ? (builtInMethodOf(kind)?.inputsOf(settings) ?? settings) : null;
  return inputsKeyOf([listKey(inputs), doseKey(settings, engine), ntcpInputs(settings), ofMethod]);
}

export function isListStale({ provenance }: ChosenList, settings: Settings): boolean {
  return listKey(provenance) !== listKey({ source: provenance.source, settings });
}

export function isFrontStale({ inputsKey, source }: Front, settings: Settings): boolean {
  return inputsKey !== frontKey({ source, settings });
}

/**
 * Marks a plan as stale or current. Null stands for invalid settings. If only the NTCP endpoints have changed, NTCP is
 * recomputed from the DVHs and the plan stays current. Returns the same object if nothing changes.
 */
export function withStaleness(result: PlanResult, settings: Settings | null): PlanResult {
  const { provenance, evaluation, detail } = result;
  const marked = (isStale: boolean): PlanResult =>
    isStale === Boolean(result.isStale) ? result : { ...result, isStale };
  if (!settings) return marked(true);

  const inputsKey = planKey(result, evaluation.engine, { ...provenance, settings });
  if (inputsKey === result.inputsKey) return marked(false);

  const dose = { ...provenance.settings.dose, endpoints: settings.dose.endpoints };
  const updated = { ...provenance, settings: { ...provenance.settings, dose } };
  if (!detail || planKey(result, evaluation.engine, updated) !== inputsKey) return marked(true);
  const complications = complicationsOf(detail.dvhs, ntcpInputs(settings));
  return { ...result, inputsKey, isStale: false, provenance: updated, evaluation: { ...evaluation, complications } };
}
