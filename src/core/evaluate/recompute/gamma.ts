import { doseAtGy, type DoseVolume, nodesWhere } from '../../engines/dose-grid';
import { InputError } from '../../errors';
import { indices, roundTo } from '../../numbers';
import { type Vector3, voxelAt, voxelCentreMm } from '../../patient/grid';

/** The percentages of the reference's nodes that pass the global gamma test (Low et al. 1998). */
export interface GammaPassRates {
  readonly pass2Percent2Mm: number;
  readonly pass3Percent3Mm: number;
}

/** Nodes with less than this fraction of the reference's greatest dose are not tested. */
const THRESHOLD = 0.1;
/** The other dose is searched in this many steps per distance to agreement. */
const STEPS = 10;

/** `isTested` says which nodes of the reference count. The criteria are fractions of the greatest dose among them. */
export function gammaPassRates(
  reference: DoseVolume,
  other: DoseVolume,
  isTested: (node: number) => boolean,
): GammaPassRates {
  const { grid, dosesGy } = reference;
  const greatestGy = dosesGy.reduce((greatest, own, node) => (own > greatest && isTested(node) ? own : greatest), 0);
  if (greatestGy === 0) throw new InputError('The dose to compare with has no dose in the body.');
  const nodes = nodesWhere(dosesGy.length, (node) => dosesGy[node] > THRESHOLD * greatestGy && isTested(node));

  const offsets = offsetsInUnitBall();
  const passRate = (percent: number, distanceMm: number): number => {
    const passing = nodes.filter((node) => {
      const [x, y, z] = voxelCentreMm(grid, voxelAt(grid, node));
      return offsets.some(({ offset, squared }) => {
        const atMm: Vector3 = [x + distanceMm * offset[0], y + distanceMm * offset[1], z + distanceMm * offset[2]];
        return ((100 * (doseAtGy(other, atMm) - dosesGy[node])) / (percent * greatestGy)) ** 2 + squared <= 1;
      });
    });
    return roundTo((100 * passing.length) / nodes.length, 2);
  };
  return { pass2Percent2Mm: passRate(2, 2), pass3Percent3Mm: passRate(3, 3) };
}

/** The nearest come first, so that the search usually ends at once. */
function offsetsInUnitBall(): { offset: Vector3; squared: number }[] {
  const steps = indices(2 * STEPS + 1).map((at) => at / STEPS - 1);
  return steps
    .flatMap((x) =>
      steps.flatMap((y) => steps.map((z) => ({ offset: [x, y, z] as const, squared: x * x + y * y + z * z }))),
    )
    .filter(({ squared }) => squared <= 1)
    .sort((a, b) => a.squared - b.squared);
}
