import { reachOf } from '../../machine/machine';
import { indices, maxBy } from '../../numbers';
import { arcLengthDeg, type Direction, FULL_TURN_DEG } from '../../plan/arc';
import type { AngleDepths } from '../../raytrace/depth-table';
import type { DoseSearchSettings } from '../../settings/settings';
import { type SectorLayout, sectorLayoutOf } from '../flexi-arc/sector-layout';
import { poolSectors, type SectorPool } from './sector-pool';

/** Layers closer than this would add little but computing time. */
const LEAST_SPACING_DEG = 1;
/** A thinner range shifter is tried if it reaches the whole target from at least this fraction of the open angles. */
const LEAST_REACHING_SHARE = 0.1;

/** What the settings leave to the search by dose: the range shifter, and the gantry's direction and start. */
export class ArcChoices {
  /** The first of each list is that of the search by coverage. */
  readonly shiftersMm: readonly number[];
  readonly directions: readonly Direction[];
  private readonly depths: readonly AngleDepths[];
  private readonly settings: DoseSearchSettings;

  /** `depths` must be those of the arc's angles, in delivery order. */
  constructor(depths: readonly AngleDepths[], settings: DoseSearchSettings) {
    const { arc, machine, rangeShifterMm } = settings;
    const every = Math.ceil(LEAST_SPACING_DEG / arc.spacingDeg - 1e-9);
    this.depths = depths.filter((_, at) => at % every === 0);
    this.settings = { ...settings, arc: { ...arc, spacingDeg: every * arc.spacingDeg } };
    const { delivery, ranges } = this.layoutOf(this.depths, this.settings);
    const shallowestMm = this.depths.flatMap(({ visibleRange }, at) => (ranges[at] && visibleRange?.minMm) ?? []);
    const isWorthTrying = (shifterMm: number): boolean =>
      shifterMm < delivery.rangeShifterMm &&
      shallowestMm.filter((wetMm) => wetMm >= reachOf(machine, shifterMm).minMm).length >=
        LEAST_REACHING_SHARE * Math.max(1, shallowestMm.length);
    this.shiftersMm = [
      delivery.rangeShifterMm,
      ...(rangeShifterMm === 'auto' ? machine.rangeShiftersMm.filter(isWorthTrying) : []),
    ];
    this.directions = arc.path === 'free' ? [arc.direction, arc.direction === 'CW' ? 'CCW' : 'CW'] : [arc.direction];
  }

  poolOf(rangeShifterMm: number, direction: Direction): SectorPool {
    const { arc } = this.settings;
    const settings = { ...this.settings, rangeShifterMm, arc: { ...arc, direction } };
    const depths = direction === arc.direction ? this.depths : this.depths.toReversed();
    const layout = this.layoutOf(depths, settings);
    if (arc.path === 'fixed' || arcLengthDeg(arc) < FULL_TURN_DEG) return poolSectors(layout, false);
    // No sector crosses the pool's first angle. So that is a closed angle, or else the one from which the target lies deepest.
    const first = maxBy(indices(depths.length), (at) => layout.ranges[at]?.maxMm ?? Infinity) ?? 0;
    return poolSectors(this.layoutOf([...depths.slice(first), ...depths.slice(0, first)], settings), true);
  }

  private layoutOf(depths: readonly AngleDepths[], settings: DoseSearchSettings): SectorLayout {
    return sectorLayoutOf(depths, settings, settings.arc.hazards === 'avoid');
  }
}
