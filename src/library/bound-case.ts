import { InputError } from '../core/errors';
import type { ArcProvenance, Provenance } from '../core/io/results/front-file';
import { bindSettings } from '../core/io/settings/bind-settings';
import type { GivenSettings } from '../core/io/settings/settings-schema';
import { wetRangesOf } from '../core/methods/flexi-arc/arc-layout';
import { roundTo } from '../core/numbers';
import { NO_ROOM_TO_SIMULATE, withFittingEngine } from '../core/optimise/memory-need';
import type { Vector3 } from '../core/patient/grid';
import type { AngleDepths } from '../core/raytrace/depth-table';
import type { Settings } from '../core/settings/settings';
import { deliveryInputs } from '../core/settings/stage-inputs';
import { quoted } from '../core/text';
import type { OpenPatient } from './open-patient';

/** An open patient with settings that fit it. Every stage of the pipeline starts from one. */
export interface BoundCase extends Provenance {
  readonly opened: OpenPatient;
  /** The warnings that bear on a dose alone, such as which structures a template's goals were matched to. */
  readonly goalWarnings: readonly string[];
}

export function bindCase(opened: OpenPatient, settings: GivenSettings | Settings): BoundCase {
  const { settings: bound, goalWarnings, warnings } = bindSettings(settings, opened.summary);
  const fitting = withFittingEngine(opened.summary, bound);
  const ofEngine = fitting === bound ? [] : [NO_ROOM_TO_SIMULATE];
  return {
    opened,
    source: opened.summary.source,
    settings: fitting,
    warnings,
    goalWarnings: [...goalWarnings, ...ofEngine],
  };
}

/** The default isocentre of every beam. */
export function targetCentreMm({ opened, settings }: BoundCase): Vector3 {
  const centreMm = opened.summary.structures.find(({ name }) => name === settings.target)?.centreMm;
  if (!centreMm) throw new InputError(`The target ${quoted(settings.target)} holds no voxel.`);
  return centreMm;
}

/** The case's provenance with more warnings, and with the depths of the arc's angles for a polar plot. */
export function arcProvenanceOf(
  { settings, source, warnings }: BoundCase,
  depths: readonly AngleDepths[],
  rangeShifterMm: number,
  moreWarnings: readonly string[],
): ArcProvenance {
  return {
    settings,
    source,
    warnings: [...new Set([...warnings, ...moreWarnings])],
    rangeShifterMm,
    angles: wetRangesOf(depths, deliveryInputs(settings), rangeShifterMm).map((range, at) => ({
      gantryDeg: depths[at].gantryDeg,
      wetRange: range && { minMm: roundTo(range.minMm, 2), maxMm: roundTo(range.maxMm, 2) },
      ...(depths[at].hazards.length > 0 && { hazards: depths[at].hazards }),
    })),
  };
}
