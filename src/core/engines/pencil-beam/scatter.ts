import { type Fan, PLANE_STEP_MM, UNTRACED_MM } from '../../raytrace/fan';
import type { LayerGeometry } from '../../raytrace/layer-geometry';

/**
 * A proton's angular variance in rad² grows by this times the fraction of its residual range that it loses (Kanematsu
 * 2009).
 */
const SCATTERING = 1e-3;
/** That formula has a pole at the end of the range, so the residual range is taken as at least this. */
const LEAST_RESIDUAL_MM = 1;

/** The multiple scattering of a layer's protons along the rays of a fan. */
export interface Scatter {
  /** The lateral variance that the patient adds to a spot. It is indexed like the fan's depths. */
  readonly variancesMm2: Float32Array;
  /** For each ray, the last plane before it enters the patient. */
  readonly entryPlanes: Int32Array;
  /** The angular variance that the range shifter adds, in rad². */
  readonly ofShifter: number;
}

export function scatterAlong(beam: LayerGeometry, { depthsMm, planes }: Fan): Scatter {
  const { curve, rangeShifterMm, deepestMm } = beam;
  const enteringMm = Math.max(LEAST_RESIDUAL_MM, curve.rangeMm - rangeShifterMm);
  const [variancesMm2, entryPlanes] = [new Float32Array(depthsMm.length), new Int32Array(depthsMm.length / planes)];
  for (let ray = 0, start = 0; start < depthsMm.length; ray++, start += planes) {
    if (depthsMm[start] === UNTRACED_MM) continue;
    const end = start + planes;
    let at = start + 1;
    while (at < end && depthsMm[at] === 0) at++;
    entryPlanes[ray] = at - 1 - start;
    // These are the Fermi-Eyges moments. They follow the geometric distance, so that a spot also widens in air and lung.
    let angle = 0;
    let mixed = 0;
    let variance = 0;
    for (let lastMm = 0; at < end && lastMm < deepestMm; lastMm = depthsMm[at++]) {
      const residualMm = enteringMm - (lastMm + depthsMm[at]) / 2;
      const gain = residualMm > LEAST_RESIDUAL_MM ? (SCATTERING * (depthsMm[at] - lastMm)) / residualMm : 0;
      variance += (2 * mixed + (angle + gain * (1 / 3)) * PLANE_STEP_MM) * PLANE_STEP_MM;
      mixed += (angle + gain / 2) * PLANE_STEP_MM;
      angle += gain;
      variancesMm2[at] = variance;
    }
    variancesMm2.fill(variance, at, end);
  }
  return { variancesMm2, entryPlanes, ofShifter: SCATTERING * Math.log(Math.max(1, curve.rangeMm / enteringMm)) };
}

/**
 * Returns how far a plane at this distance from the source lies behind the middle of the range shifter, where all its
 * scattering is taken to happen. The range shifter is as thick as its WET.
 */
export function pastShifterMm(beam: LayerGeometry, fromSourceMm: number): number {
  return Math.max(0, fromSourceMm - beam.sourceDistanceMm + beam.rangeShifterDistanceMm) + beam.rangeShifterMm / 2;
}

/** Returns how far a place among the rays lies behind the skin, along its nearest ray. It is 0 before the skin. */
export function pathFromSkinMm(fan: Fan, { entryPlanes }: Scatter, column: number, row: number, plane: number): number {
  return Math.max(0, plane - entryPlanes[nearest(row) * fan.columns + nearest(column)]) * PLANE_STEP_MM;
}

/** Rounds a place among rays or planes. Nodes often lie exactly halfway, where the last bit must not decide. */
export function nearest(place: number): number {
  return (place + 0.4993) | 0;
}
