import type { Accuracy } from '../engines/engine';
import type { DoseSettings } from '../evaluate/dose-settings';
import { indices } from '../numbers';
import { distanceAtMm, type DistanceMap } from '../patient/distance';
import { vector3, voxelCentreMm } from '../patient/grid';
import { boundsOf } from '../patient/mask';
import { difference, dot } from '../patient/vectors';
import type { SpotPositions } from '../plan/plan';
import type { Anatomy } from '../raytrace/anatomy';
import { type Fan, PLANE_STEP_MM, traceFan } from '../raytrace/fan';
import { type Extent, extentOf, latticeOver, placeOf } from '../raytrace/lattice';
import { type LayerGeometry, rayThrough } from '../raytrace/layer-geometry';

/** The high dose of a Bragg peak begins about this far before the range. */
const PEAK_LENGTH_MM = 5;
/** The margin is widened by this many spot spacings, since full dose at a field's edge needs spots beyond it. */
const EDGE_SPACINGS = 1.5;
/** For each accuracy, the spots' spacing as a multiple of that of the settings, and the rays that are traced in one spacing. */
const LATTICES: Record<Accuracy, { spacings: number; raysPerSpacing: number }> = {
  rough: { spacings: 1.35, raysPerSpacing: 1.5 },
  standard: { spacings: 1, raysPerSpacing: 2 },
};

/**
 * Places spots on a square lattice, wherever the Bragg peak can fall in the target under the range and set-up errors. A
 * set-up shift moves a spot onto a neighbouring ray, where it may stop at a very different depth, so the margin is also
 * applied across the beam. The spots are returned in scanning order, with rows in alternating directions.
 */
export function placeSpots(
  beam: LayerGeometry,
  anatomy: Anatomy,
  toTarget: DistanceMap,
  settings: DoseSettings,
  accuracy: Accuracy = 'standard',
): SpotPositions {
  const { spacings, raysPerSpacing } = LATTICES[accuracy];
  const spotSpacingMm = spacings * settings.dose.spotSpacingMm;
  const marginMm = settings.setupErrorMm + EDGE_SPACINGS * settings.dose.spotSpacingMm;
  const targetExtent = projectedTargetExtent(beam, anatomy);
  const lattice = latticeOver(targetExtent, marginMm, spotSpacingMm);
  const fan = traceFan(beam, latticeOver(targetExtent, marginMm, spotSpacingMm / raysPerSpacing), anatomy);
  const near = indices(fan.columns * fan.rows).flatMap((ray) => {
    const [xMm, yMm] = placeOf(fan, ray);
    const spareMm = marginMm - peakToTargetMm(beam, fan, ray, toTarget, settings.rangeErrorPercent / 100);
    return spareMm >= 0 ? [{ xMm, yMm, spareMm }] : [];
  });
  const spots = indices(lattice.rows).flatMap((row) => {
    const places = indices(lattice.columns).map((column) => placeOf(lattice, row * lattice.columns + column));
    const beside = near.filter(({ yMm, spareMm }) => Math.abs(yMm - places[0][1]) <= spareMm);
    const kept = places.filter(([x, y]) =>
      beside.some(({ xMm, yMm, spareMm }) => (x - xMm) ** 2 + (y - yMm) ** 2 <= spareMm ** 2),
    );
    return row % 2 === 0 ? kept : kept.reverse();
  });
  return { xMm: spots.map(([x]) => x), yMm: spots.map(([, y]) => y) };
}

/**
 * Returns the shortest distance from a ray's Bragg peak to the target under the range error. It is Infinity if the ray
 * leaves the patient before its peak.
 */
function peakToTargetMm(beam: LayerGeometry, fan: Fan, ray: number, toTarget: DistanceMap, rangeError: number): number {
  const wetMm = beam.curve.rangeMm - beam.rangeShifterMm;
  const [shallowestMm, deepestMm] = [Math.max(0, wetMm - PEAK_LENGTH_MM) / (1 + rangeError), wetMm / (1 - rangeError)];
  const [[x, y, z], step] = [beam.sourceMm, rayThrough(beam, ...placeOf(fan, ray))];
  const depthsMm = fan.depthsMm.subarray(ray * fan.planes, (ray + 1) * fan.planes);
  let nearestMm = Infinity;
  for (let plane = 1; plane < fan.planes && depthsMm[plane - 1] <= deepestMm; plane++) {
    if (depthsMm[plane] <= shallowestMm) continue;
    const alongMm = fan.firstPlaneMm + (plane - 0.5) * PLANE_STEP_MM;
    nearestMm = Math.min(
      nearestMm,
      distanceAtMm(toTarget, x + alongMm * step[0], y + alongMm * step[1], z + alongMm * step[2]),
    );
  }
  return nearestMm;
}

/** Returns the extent of the target's bounding box, projected from the source onto the isocentre plane. */
function projectedTargetExtent(
  { frame, sourceMm, sourceDistanceMm }: LayerGeometry,
  { target, grid }: Anatomy,
): Extent {
  const { low, high } = boundsOf(target);
  const corners = indices(8).map((corner) =>
    difference(
      voxelCentreMm(
        grid,
        vector3((axis) => ((corner >> axis) & 1 ? high[axis] + 0.5 : low[axis] - 0.5)),
      ),
      sourceMm,
    ),
  );
  const [xMm, yMm] = [frame.x, frame.y].map((axis) =>
    corners.map((corner) => (-dot(corner, axis) * sourceDistanceMm) / dot(corner, frame.towardSource)),
  );
  return extentOf({ xMm, yMm });
}
