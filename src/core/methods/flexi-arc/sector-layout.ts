import { roundTo } from '../../numbers';
import type { AngleRange } from '../../plan/arc';
import type { AngleDepths } from '../../raytrace/depth-table';
import type { FrontSettings } from '../../settings/settings';
import { type ArcLayout, arcLayoutOf, openRuns } from './arc-layout';
import type { SectorConstraints } from './sectors';

/** Where on an arc a search may place sectors, and how wide they may be. */
export interface SectorLayout extends ArcLayout, SectorConstraints {
  /** The angles that the settings forbid, and those that are avoided for their hazards. */
  readonly forbidden: readonly AngleRange[];
  readonly spacingDeg: number;
  /** The maximum width of a sector, in angle steps. */
  readonly greatestWidth: number;
}

/** Hazardous angles are closed if `avoidsHazards` is set, unless no sector would then fit. */
export function sectorLayoutOf(
  depths: readonly AngleDepths[],
  settings: FrontSettings,
  avoidsHazards: boolean,
): SectorLayout {
  const { arc, search } = settings;
  const steps = (windowDeg: number): number => roundTo(windowDeg / arc.spacingDeg, 6);
  const leastWidth = Math.ceil(steps(search.minWindowDeg));
  const greatestWidth = Math.max(leastWidth, Math.floor(steps(search.maxWindowDeg)));
  const whole = {
    ...arcLayoutOf(depths, settings),
    forbidden: arc.forbidden,
    spacingDeg: arc.spacingDeg,
    leastWidth,
    greatestWidth,
  };
  if (!avoidsHazards) return whole;

  const hazardous = depths.filter(({ hazards }) => hazards.length > 0);
  const forbidden = [...arc.forbidden, ...hazardous.map(({ gantryDeg }) => ({ fromDeg: gantryDeg, toDeg: gantryDeg }))];
  const { rangeShifterMm } = whole.delivery;
  const safe = arcLayoutOf(depths, { ...settings, arc: { ...arc, forbidden }, rangeShifterMm });
  const hasRoom = openRuns(safe.ranges).some(({ first, last }) => last - first >= leastWidth);
  return hasRoom ? { ...whole, ...safe, forbidden } : whole;
}
