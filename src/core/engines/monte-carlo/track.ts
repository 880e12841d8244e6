import { type Medium, scoresOf } from './medium';
import { NORMAL_SHIFT, normalTable } from './normals';
import { LET } from './tally';
import { LAST_TISSUE, TISSUE_SHIFT, tissueTable } from './tissues';
import { UNITS_PER_RANGE_MM } from './units';
import { COLLISION_SHIFT, SLOWING_SHIFT, WaterTables } from './water';

/** Scattering, straggling and nuclear events are drawn at every this many steps, for all of them together. */
export const STEPS_PER_COLLISION = 4;
const FULLEST_SCORE = 2 ** 30;

/** The ways in which a track ends. */
export const [STOPPED, LEFT, COLLIDED] = [0, 1, 2];

let tables: { water: WaterTables; tissues: Float32Array; normals: Float32Array } | undefined;

/**
 * One proton on its way through a medium. The caller sets its state, calls `run`, and reads the state again. The fields
 * that hold fractions begin as NaN, so that the JavaScript engine never has to change their representation.
 */
export class Track {
  /** The position among the medium's offsets, with 16 bits after the point. */
  x = 0;
  y = 0;
  z = 0;
  /** The direction, as a unit vector. */
  u = NaN;
  v = NaN;
  w = NaN;
  /** The residual range at the start, and the energy at the end, in the transport's units. */
  range = 0;
  energy = 0;
  /** The number of mean free paths until the next nuclear event. */
  freePaths = NaN;
  /** The number of steps until the first collision. */
  firstSteps = 0;
  /** The seed of the congruential generator that picks the track's normal deviates. */
  seed = 0;
  /** The half of the tally in which the proton scores. */
  half = 0;
  /** After a nuclear event, the index of its cell's scores. */
  cell = 0;
  /** This is set when a score is halfway to overflowing. */
  isNearlyFull = false;
  readonly tables = (tables ??= { water: new WaterTables(), tissues: tissueTable(), normals: normalTable() });
  /** One step along each axis, in the units of the position. */
  private readonly stepUnits: Float64Array;

  /** `rangePerStep` is the range that a step takes for each unit of stopping power. */
  constructor(
    private readonly medium: Medium,
    stepMm: number,
    private readonly rangePerStep: number,
  ) {
    this.stepUnits = Float64Array.from(medium.voxelMm, (mm) => (0x10000 * stepMm) / mm);
  }

  /**
   * Steps and scores until the track ends, and returns how it has ended. This is the hot loop. It calls no other code,
   * and copies constants into local names, since a bundler turns them into variables.
   */
  // prettier-ignore
  run(): number {
    const { rsps, scores, offsets } = this.medium;
    const { water, tissues, normals } = this.tables;
    const { slowing, collisions } = water;
    const half = this.half | 0, letPlace = LET | 0, fullest = FULLEST_SCORE | 0, rangePerStep = this.rangePerStep | 0;
    const slowingShift = SLOWING_SHIFT | 0, normalShift = NORMAL_SHIFT | 0;
    const spanMmPerUnit = (STEPS_PER_COLLISION * rangePerStep) / UNITS_PER_RANGE_MM;
    const stepX = this.stepUnits[0], stepY = this.stepUnits[1], stepZ = this.stepUnits[2];
    let x = this.x | 0, y = this.y | 0, z = this.z | 0, u = this.u, v = this.v, w = this.w;
    let range = this.range | 0, freePaths = this.freePaths, bits = this.seed | 0;
    const firstAt = (range >> slowingShift) << 1;
    let energy = slowing[firstAt], letIntegral = slowing[firstAt | 1], voxel = 0, rsp = 0;

    for (let steps = this.firstSteps | 0; ; steps = STEPS_PER_COLLISION | 0) {
      const dx = (u * stepX) | 0, dy = (v * stepY) | 0, dz = (w * stepZ) | 0;
      for (; steps > 0; steps = (steps - 1) | 0) {
        x = (x + dx) | 0; y = (y + dy) | 0; z = (z + dz) | 0;
        voxel = (offsets[x >> 16] + offsets[y >> 16] + offsets[z >> 16]) | 0;
        if (voxel < 0) break;
        rsp = rsps[voxel];
        if (rsp === 0) continue;

        range = (range - Math.imul(rsp, rangePerStep)) | 0;
        const at = range > 0 ? (range >> slowingShift) << 1 : 0, cell = scoresOf(voxel);
        const nextEnergy = slowing[at], nextIntegral = slowing[at | 1];
        const ofEnergy = (scores[cell | half] = (scores[cell | half] + energy - nextEnergy) | 0);
        const ofLet = (scores[cell | letPlace] = (scores[cell | letPlace] + letIntegral - nextIntegral) | 0);
        if (ofEnergy > fullest || ofLet > fullest) this.isNearlyFull = true;
        if (at === 0) return STOPPED;
        energy = nextEnergy; letIntegral = nextIntegral;
      }
      if (voxel < 0) break;
      if (rsp === 0) continue;

      const spanMm = spanMmPerUnit * rsp, root = Math.sqrt(spanMm);
      const entry = Math.imul(3, (range + (Math.imul(rsp, rangePerStep) >> 1)) >> COLLISION_SHIFT);
      const tissue = Math.min(LAST_TISSUE | 0, rsp >> TISSUE_SHIFT) << 1;
      freePaths -= collisions[(entry + 2) | 0] * spanMm * tissues[tissue | 1];
      if (freePaths < 0) break;

      const first = (Math.imul(bits, 0x2c9277b5) + 1) | 0;
      bits = (Math.imul(first, 0x2c9277b5) + 1) | 0;
      // A small kick in any direction, once the result is normalised, is a kick across the track.
      const angle = collisions[entry] * root * tissues[tissue];
      u += angle * normals[first >>> normalShift];
      v += angle * normals[(first << 11) >>> normalShift];
      w += angle * normals[bits >>> normalShift];
      const shrink = 1 / Math.sqrt(u * u + v * v + w * w);
      u *= shrink; v *= shrink; w *= shrink;
      range = (range + ((collisions[(entry + 1) | 0] * root * normals[(bits << 11) >>> normalShift]) | 0)) | 0;
    }
    this.x = x; this.y = y; this.z = z; this.u = u; this.v = v; this.w = w;
    this.energy = energy; this.cell = scoresOf(voxel);
    return voxel < 0 ? LEFT : COLLIDED;
  }
}
