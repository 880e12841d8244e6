import { type BraggCurve, mevPerMmAt } from '../../machine/bragg-curve';
import { type Fan, PLANE_STEP_MM } from '../../raytrace/fan';
import { pathFromSkinMm, type Scatter } from './scatter';

/** The weight of each outer sub-spot, and its distance in sigmas, are those of Gauss-Hermite quadrature along each axis. */
const [SIDE_WEIGHT, SIDE_SIGMAS] = [1 / 6, Math.sqrt(3)];
/**
 * A proton's distance from its last ray shrinks to 0 on the way. That curve is replaced by a step: the proton keeps this
 * fraction of its distance at the skin for this fraction of its path, which is about the curve's mean there.
 */
const [DISTANCE_SHARE, PATH_SHARE] = [0.8, 0.75];
/** Depths that differ by less than this count as equal. */
const EVEN_MM = 0.3;

/**
 * Scattered protons have not come along the ray on which they arrive. So the protons at a point are split into five
 * sub-spots: one on its own ray, and four that have come along neighbouring rays and have those rays' depths.
 */
export class SubSpots {
  /** How much deeper than the point's own ray the sub-spots at -x, +x, -y and +y are. */
  private readonly extraMm = new Float64Array(4);
  private isSplit = false;
  /**
   * If the sub-spots of one side give more dose, the point's dose comes from spots on that side. This is how far the place
   * at which the fluence is read moves along x and y. It follows the nominal ranges.
   */
  readonly shiftMm = new Float64Array(2);

  constructor(
    private readonly fan: Fan,
    private readonly scatter: Scatter,
    private readonly curve: BraggCurve,
    private readonly rangeShifterMm: number,
  ) {}

  /** Moves to a point among the fan's rays, with its WET, its variance from the patient and its distance from the shifter. */
  splitAt(
    column: number,
    row: number,
    plane: number,
    depthMm: number,
    varianceMm2: number,
    pastShifterMm: number,
  ): void {
    const { fan, extraMm, shiftMm } = this;
    const { ofShifter } = this.scatter;
    this.isSplit = false;
    shiftMm[0] = shiftMm[1] = 0;
    const pathMm = pathFromSkinMm(fan, this.scatter, column, row, plane);
    if (pathMm <= 0) return;
    const sinceSkinMm = Math.sqrt(varianceMm2 + ofShifter * pathMm * pathMm);
    const aside = (SIDE_SIGMAS * DISTANCE_SHARE * sinceSkinMm) / fan.pitchMm;
    const joining = (plane - ((1 - PATH_SHARE) * pathMm) / PLANE_STEP_MM + 0.5) | 0;
    const ownMm = depthOnPlaneMm(fan, column, row, joining);
    for (let side = 0; side < 4; side++) {
      const offset = side & 1 ? aside : -aside;
      const otherColumn = side & 2 ? column : Math.min(fan.columns - 1.001, Math.max(0, column + offset));
      const otherRow = side & 2 ? Math.min(fan.rows - 1.001, Math.max(0, row + offset)) : row;
      extraMm[side] = depthOnPlaneMm(fan, otherColumn, otherRow, joining) - ownMm;
      if (Math.abs(extraMm[side]) > EVEN_MM) this.isSplit = true;
    }
    const mean = this.isSplit ? this.mevPerMm(depthMm, 1) : 0;
    if (mean <= 0) return;
    // The angle that has moved a proton since the skin has been moving it ever since the range shifter.
    const originMm = (SIDE_SIGMAS * (varianceMm2 + ofShifter * pathMm * pastShifterMm)) / sinceSkinMm;
    for (let axis = 0; axis < 2; axis++) {
      const excess = this.ofSide(2 * axis + 1, depthMm, 1) - this.ofSide(2 * axis, depthMm, 1);
      shiftMm[axis] = (originMm * SIDE_WEIGHT * excess) / mean;
    }
  }

  /** Returns the mean depth dose of the sub-spots, if the point's own ray has this WET before it is scaled. */
  mevPerMm(depthMm: number, rspScale: number): number {
    const own = mevPerMmAt(this.curve, this.rangeShifterMm + rspScale * depthMm);
    if (!this.isSplit) return own;
    let mean = (1 - 4 * SIDE_WEIGHT) * own;
    for (let side = 0; side < 4; side++) mean += SIDE_WEIGHT * this.ofSide(side, depthMm, rspScale);
    return mean;
  }

  private ofSide(side: number, depthMm: number, rspScale: number): number {
    return mevPerMmAt(this.curve, this.rangeShifterMm + rspScale * Math.max(0, depthMm + this.extraMm[side]));
  }
}

function depthOnPlaneMm({ depthsMm, columns, planes }: Fan, column: number, row: number, plane: number): number {
  const u = column - (column | 0);
  const a = ((row | 0) * columns + (column | 0)) * planes + plane;
  const b = a + columns * planes;
  const near = depthsMm[a] + u * (depthsMm[a + planes] - depthsMm[a]);
  return near + (row - (row | 0)) * (depthsMm[b] + u * (depthsMm[b + planes] - depthsMm[b]) - near);
}
