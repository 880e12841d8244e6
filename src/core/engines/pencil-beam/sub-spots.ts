import { type BraggCurve, mevPerMmAt } from '../../machine/bragg-curve';
import { type Fan, PLANE_STEP_MM } from '../../raytrace/fan';
import { nearest, pathFromSkinMm, type Scatter } from './scatter';

/**
 * The places of the four outer sub-spots, in sigmas. With the middle one and equal weights, they have a variance of 1 in
 * every direction. Their square is turned, so that an edge along either axis meets them one by one.
 */
const SIDES_X = Float64Array.of(2, -1, -2, 1).map((own) => own * Math.SQRT1_2);
const SIDES_Y = Float64Array.of(1, 2, -1, -2).map((own) => own * Math.SQRT1_2);
const WEIGHT = 1 / 5;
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
  /** How much deeper than the point's own ray the outer sub-spots are. */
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
    const sinceSkinMm = Math.sqrt(varianceMm2 + ofShifter * pathMm * pathMm);
    const aside = (DISTANCE_SHARE * sinceSkinMm) / fan.pitchMm;
    const joining = nearest(plane - ((1 - PATH_SHARE) * pathMm) / PLANE_STEP_MM);
    const ownMm = depthOnPlaneMm(fan, column, row, joining);
    for (let side = 0; side < 4; side++) {
      const otherColumn = Math.min(fan.columns - 1.001, Math.max(0, column + aside * SIDES_X[side]));
      const otherRow = Math.min(fan.rows - 1.001, Math.max(0, row + aside * SIDES_Y[side]));
      extraMm[side] = depthOnPlaneMm(fan, otherColumn, otherRow, joining) - ownMm;
      if (Math.abs(extraMm[side]) > EVEN_MM) this.isSplit = true;
    }
    if (!this.isSplit) return;
    let total = mevPerMmAt(this.curve, this.rangeShifterMm + depthMm);
    for (let side = 0; side < 4; side++) {
      const own = this.ofSide(side, depthMm, 1);
      total += own;
      shiftMm[0] += own * SIDES_X[side];
      shiftMm[1] += own * SIDES_Y[side];
    }
    // The angle that has moved a proton since the skin has been moving it ever since the range shifter.
    const originMm = (varianceMm2 + ofShifter * pathMm * pastShifterMm) / sinceSkinMm;
    for (let axis = 0; axis < 2 && total > 0; axis++) shiftMm[axis] *= originMm / total;
  }

  /** Returns the mean depth dose of the sub-spots, if the point's own ray has this WET before it is scaled. */
  mevPerMm(depthMm: number, rspScale: number): number {
    const own = mevPerMmAt(this.curve, this.rangeShifterMm + rspScale * depthMm);
    if (!this.isSplit) return own;
    let total = own;
    for (let side = 0; side < 4; side++) total += this.ofSide(side, depthMm, rspScale);
    return WEIGHT * total;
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
