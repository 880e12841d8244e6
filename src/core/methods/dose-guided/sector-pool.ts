import { reachOf } from '../../machine/machine';
import { clamp, groupBy, indices, maxBy } from '../../numbers';
import { FULL_TURN_DEG, turnDeg } from '../../plan/arc';
import { emptyPackedLayers, type Layer } from '../../plan/layers';
import { openRuns } from '../flexi-arc/arc-layout';
import { listOfPacked } from '../flexi-arc/scoring';
import type { SectorLayout } from '../flexi-arc/sector-layout';
import { layersFromSectors } from '../flexi-arc/sectors';
import type { ArcSetup } from './candidate';

/** A sector that the dose-guided search may use. Its layers have a `sector` number that no other sector has. */
export interface PooledSector {
  /** How far the gantry has turned, from the pool's first angle, at the sector's first and last layer. */
  readonly fromDeg: number;
  readonly toDeg: number;
  readonly layers: readonly Layer[];
}

/** The sectors that the search chooses from, for one direction and one range shifter. */
export interface SectorPool {
  readonly setup: ArcSetup;
  readonly firstDeg: number;
  /** Whether a plan may start anywhere, and pass through `firstDeg`. */
  readonly mayWrap: boolean;
  /** Sectors that lie side by side, and leave little of the open arc unused. */
  readonly main: readonly PooledSector[];
  /** Those, and the sectors halfway between them, in the order of the rotation. */
  readonly all: readonly PooledSector[];
}

/** The depth between layers, in WET spacings. Optimised weights allow a wider step than the coverage model does. */
const STEP_SPACINGS = 1.1;
/** A sector's first layer stops this far past the range margin, since the dose at the range is only 80 % of the peak. */
const OVERSHOOT_MM = 3;
/** The gantry turns about this far at no cost while the energy rises, so neighbours are placed this far apart. */
const GAP_DEG = 3;
/** This bounds the number of sectors for a thin target. */
const LEAST_PITCH_DEG = 16;

/** Places sectors all along the open angles. Each has only as many layers as the target's depth needs there. */
export function poolSectors(layout: SectorLayout, mayWrap: boolean): SectorPool {
  const { anglesDeg, spacingDeg, machine, delivery, bandTenths, leastWidth, greatestWidth } = layout;
  const deepestMm = reachOf(machine, delivery.rangeShifterMm).maxMm;
  const ranges = layout.ranges.map(
    (range) => range && { ...range, maxMm: Math.min(deepestMm, range.maxMm + OVERSHOOT_MM) },
  );
  const neededAt = (column: number): number => {
    const { minMm, maxMm } = ranges[column] ?? { minMm: 0, maxMm: 0 };
    return clamp(Math.ceil((10 * (maxMm - minMm)) / (STEP_SPACINGS * bandTenths)), leastWidth, greatestWidth);
  };
  const pool = { setup: delivery, firstDeg: anglesDeg[0], mayWrap };
  const [main, all]: PooledSector[][] = [[], []];
  const place = (start: number, width: number): PooledSector[] => {
    const packed = emptyPackedLayers(ranges.length);
    layersFromSectors([{ start, width }], { ...layout, ranges }, packed);
    if (packed.count === 0) return [];
    all.push(sectorOf(listOfPacked(packed, layout).layers, all.length + 1, pool));
    return all.slice(-1);
  };

  for (const { first, last } of openRuns(ranges)) {
    const widthFrom = (start: number): number =>
      Math.min(last - first, neededAt(Math.min(last, start + Math.floor(neededAt(start) / 2))));
    for (let wanted = first, isMain = true, previous = -1; wanted < last; isMain = !isMain) {
      const width = widthFrom(wanted);
      const start = Math.min(wanted, last - width);
      const placed = start > previous ? place(start, width) : [];
      if (isMain) main.push(...placed);
      if (start < wanted) break;
      previous = start;
      wanted += Math.ceil(Math.max(width + Math.ceil(GAP_DEG / spacingDeg), LEAST_PITCH_DEG / spacingDeg) / 2);
    }
  }
  return { ...pool, main, all };
}

/** Returns the sectors of a plan that was made from this pool, with numbers that none of the pool's has. */
export function sectorsOfPlan(layers: readonly Layer[], pool: SectorPool): PooledSector[] {
  const groups = groupBy(layers, ({ sector }) => String(sector));
  return groups.map((own, at) => sectorOf(own, pool.all.length + 1 + at, pool));
}

function sectorOf(
  layers: readonly Layer[],
  sector: number,
  { setup, firstDeg }: Pick<SectorPool, 'setup' | 'firstDeg'>,
): PooledSector {
  const turnsDeg = layers.map(({ gantryDeg }) => turnDeg(firstDeg, gantryDeg, setup.direction));
  return {
    fromDeg: Math.min(...turnsDeg),
    toDeg: Math.max(...turnsDeg),
    layers: layers.map((layer) => ({ ...layer, sector })),
  };
}

export function fitsAmong(added: PooledSector, sectors: readonly PooledSector[]): boolean {
  return sectors.every(({ fromDeg, toDeg }) => added.toDeg < fromDeg || toDeg < added.fromDeg);
}

/** Returns the sectors without each one that overlaps an earlier one that is kept. */
export function apart(sectors: readonly PooledSector[]): PooledSector[] {
  const kept: PooledSector[] = [];
  for (const sector of sectors) if (fitsAmong(sector, kept)) kept.push(sector);
  return kept;
}

/** Sorts sectors along the rotation. Where the start is free, it is after the widest gap, which then need not be crossed. */
export function inDeliveryOrder(sectors: readonly PooledSector[], { mayWrap }: SectorPool): PooledSector[] {
  const sorted = sectors.toSorted((a, b) => a.fromDeg - b.fromDeg);
  const gapBeforeDeg = (at: number): number =>
    sorted[at].fromDeg - (at > 0 ? sorted[at - 1].toDeg : sorted[sorted.length - 1].toDeg - FULL_TURN_DEG);
  const first = mayWrap ? (maxBy(indices(sorted.length), gapBeforeDeg) ?? 0) : 0;
  return [...sorted.slice(first), ...sorted.slice(0, first)];
}

/** Returns every nth layer of a sector, from its deepest. */
export function thinned({ layers }: PooledSector, every: number): Layer[] {
  return layers.filter((_, at) => at % every === 0);
}
