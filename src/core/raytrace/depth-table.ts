import type { WetRange } from '../machine/wet';
import type { TargetVoxels } from './target-voxels';

/** A weight of 1, as stored. */
export const FULL_WEIGHT = 255;

export const HAZARDS = ['metal', 'cutOff'] as const;
/** Something on a beam's path that makes its depth untrustworthy: metal, or a body that the image cuts off. */
export type Hazard = (typeof HAZARDS)[number];

/** The depth of the target as a whole, and what lies in the beam's way, from one gantry angle. */
export interface AngleDepths {
  readonly gantryDeg: number;
  /** The WET of the shallowest and the deepest target voxel that no organ hides. It is null if all are hidden. */
  readonly visibleRange: WetRange | null;
  /** The fraction of the target that each organ to spare would hide on its own. */
  readonly hidden: readonly { readonly name: string; readonly share: number }[];
  /** The kinds of hazard that rays to the target cross from this angle. */
  readonly hazards: readonly Hazard[];
}

/** Every target voxel as seen from one gantry angle: two bytes each, and a third where an organ is in the way. */
export interface DepthColumn extends AngleDepths {
  /** Each voxel's depth, rounded up. */
  readonly depthTenths: Uint16Array;
  /** Each voxel's weight in 255ths, which is 0 only for a hidden voxel. It is null if all weights are full. */
  readonly weights: Uint8Array | null;
  /** The least and the greatest of `depthTenths` for each brick in turn. */
  readonly brickBoundsTenths: Uint16Array;
}

export interface DepthTable {
  readonly target: TargetVoxels;
  readonly columns: readonly DepthColumn[];
}

export function storedWeight({ weights }: DepthColumn, voxel: number): number {
  return weights === null ? FULL_WEIGHT : weights[voxel];
}
