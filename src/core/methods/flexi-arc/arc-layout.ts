import { chooseRangeShifterMm, discreteWetsTenths, type LayerMachine, reachOf } from '../../machine/machine';
import { nearestTenths, type WetRange } from '../../machine/wet';
import { indices } from '../../numbers';
import { isInAnyRange } from '../../plan/arc';
import type { LayerList } from '../../plan/layers';
import type { AngleDepths } from '../../raytrace/depth-table';
import { type DeliverySettings, type LayoutSettings, marginPercentOf } from '../../settings/settings';

/**
 * For each angle of an arc, the range of WET that a layer may have. It is null for a dead angle: one that is forbidden,
 * or from which the whole target is hidden or out of the machine's reach.
 */
export type WetRanges = readonly (WetRange | null)[];

/** The gantry angles and depths at which an arc may have layers. */
export interface ArcLayout {
  readonly anglesDeg: readonly number[];
  /** What all layer lists on this arc have in common. */
  readonly delivery: Omit<LayerList, 'layers'>;
  /** The target's WET range at each angle. */
  readonly wetRanges: WetRanges;
  /** The same ranges, extended at the distal end by the range margin. */
  readonly ranges: WetRanges;
  /**
   * Maps each WET in tenths of a mm to the nearest one at or above it that the machine's discrete energies give. It is
   * null for continuous energies.
   */
  readonly availableTenths: readonly number[] | null;
  /** The thickness of the depth band that one layer covers, in tenths of a mm. */
  readonly bandTenths: number;
  readonly machine: LayerMachine;
}

export function arcLayoutOf(depths: readonly AngleDepths[], settings: LayoutSettings): ArcLayout {
  const { arc, couchDeg, machine } = settings;
  const rangeShifterMm = rangeShifterFor(depths, settings);
  const reach = reachOf(machine, rangeShifterMm);
  const wetRanges = wetRangesOf(depths, settings, rangeShifterMm);
  const marginPercent = marginPercentOf(settings);
  const discrete = discreteWetsTenths(machine, rangeShifterMm);
  return {
    anglesDeg: depths.map(({ gantryDeg }) => gantryDeg),
    delivery: { direction: arc.direction, couchDeg, rangeShifterMm },
    wetRanges,
    ranges: wetRanges.map(
      (range) => range && { ...range, maxMm: Math.min(reach.maxMm, range.maxMm * (1 + marginPercent / 100)) },
    ),
    availableTenths:
      discrete &&
      indices(nearestTenths(reach.maxMm) + 1).map((wanted) => discrete.find((own) => own >= wanted) ?? wanted),
    bandTenths: nearestTenths(settings.wetSpacingMm),
    machine,
  };
}

/** The settings' range shifter, or the thinnest one that reaches the target's shallowest part from an allowed angle. */
export function rangeShifterFor(
  depths: readonly AngleDepths[],
  { rangeShifterMm, machine, arc }: DeliverySettings,
): number {
  if (rangeShifterMm !== 'auto') return rangeShifterMm;
  const allowed = depths.filter(({ gantryDeg }) => !isInAnyRange(gantryDeg, arc.forbidden));
  return chooseRangeShifterMm(machine, Math.min(...allowed.map(({ visibleRange }) => visibleRange?.minMm ?? Infinity)));
}

export function wetRangesOf(
  depths: readonly AngleDepths[],
  { arc, machine }: DeliverySettings,
  rangeShifterMm: number,
): WetRanges {
  const reach = reachOf(machine, rangeShifterMm);
  return depths.map((angle) => (isInAnyRange(angle.gantryDeg, arc.forbidden) ? null : wetRangeOf(angle, reach)));
}

/** Returns the WET range of the voxels that no organ hides, clipped to the machine's reach, or null if it is empty. */
export function wetRangeOf({ visibleRange }: AngleDepths, reach: WetRange): WetRange | null {
  if (visibleRange === null) return null;
  const [minMm, maxMm] = [Math.max(visibleRange.minMm, reach.minMm), Math.min(visibleRange.maxMm, reach.maxMm)];
  return minMm <= maxMm ? { minMm, maxMm } : null;
}

/** Returns the first and the last index of each run of angles at which a layer is possible. */
export function openRuns(ranges: WetRanges): { first: number; last: number }[] {
  const isOpen = (at: number): boolean => at >= 0 && at < ranges.length && ranges[at] !== null;
  const lasts = indices(ranges.length).filter((at) => isOpen(at) && !isOpen(at + 1));
  const firsts = indices(ranges.length).filter((at) => isOpen(at) && !isOpen(at - 1));
  return firsts.map((first, run) => ({ first, last: lasts[run] }));
}
