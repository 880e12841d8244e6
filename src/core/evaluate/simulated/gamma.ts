import { doseAtGy, type DoseVolume, nodeCount, nodesWhere, nodeVolumesOf } from '../../engines/dose-grid';
import { InputError } from '../../errors';
import { indices, roundTo } from '../../numbers';
import { type Grid, type Vector3, voxelAt, voxelCentreMm, voxelVolumeCc } from '../../patient/grid';
import type { Anatomy } from '../../raytrace/anatomy';

/** The percentages of the reference's nodes that pass the global gamma test (Low et al. 1998). */
export interface GammaPassRates {
  readonly pass2Percent2Mm: number;
  readonly pass3Percent3Mm: number;
}

/** Nodes with less than this fraction of the reference's greatest dose are not tested. */
const THRESHOLD = 0.1;
/** The other dose is searched in this many steps per distance to agreement. */
const STEPS = 10;
/** A node is in the body if at least this fraction of its cell is. */
const LEAST_BODY_SHARE = 0.5;

/** Engines differ in what dose, if any, they give to the air around the patient. Returns a 1 for each node in the body. */
export function bodyFlagsOf(anatomy: Anatomy, grid: Grid): Uint8Array {
  const { nodes, volumesCc } = nodeVolumesOf(anatomy.body, anatomy.grid, grid);
  const [flags, leastCc] = [new Uint8Array(nodeCount(grid)), LEAST_BODY_SHARE * voxelVolumeCc(grid)];
  for (let at = 0; at < nodes.length; at++) if (volumesCc[at] >= leastCc) flags[nodes[at]] = 1;
  return flags;
}

/** The global gamma test of one dose against another. */
export class GammaTest {
  /** The nodes of the reference that are tested. */
  readonly nodes: Int32Array;
  private readonly greatestGy: number;
  private readonly offsets = offsetsInUnitBall();

  /** `counts` says which nodes of the reference count. The criteria are fractions of the greatest dose among them. */
  constructor(
    private readonly reference: DoseVolume,
    private readonly other: DoseVolume,
    counts: (node: number) => boolean,
  ) {
    const { dosesGy } = reference;
    const greatestGy = dosesGy.reduce((greatest, own, node) => (own > greatest && counts(node) ? own : greatest), 0);
    if (greatestGy === 0) throw new InputError('The dose to compare with has no dose in the body.');
    this.greatestGy = greatestGy;
    this.nodes = nodesWhere(dosesGy.length, (node) => dosesGy[node] > THRESHOLD * greatestGy && counts(node));
  }

  /**
   * Returns a node's gamma index for a criterion of this many per cent and mm. The search ends at an index of `enough`
   * or less, and at the criterion's distance. So a value below `enough` or above 1 is only an upper bound.
   */
  indexAt(node: number, criterion: number, enough: number): number {
    const { grid, dosesGy } = this.reference;
    const [x, y, z] = voxelCentreMm(grid, voxelAt(grid, node));
    let least = Infinity;
    for (const { offset, squared } of this.offsets) {
      if (squared >= least || least <= enough * enough) break;
      const atMm: Vector3 = [x + criterion * offset[0], y + criterion * offset[1], z + criterion * offset[2]];
      const miss = (100 * (doseAtGy(this.other, atMm) - dosesGy[node])) / (criterion * this.greatestGy);
      least = Math.min(least, miss * miss + squared);
    }
    return Math.sqrt(least);
  }
}

export function gammaPassRates(
  reference: DoseVolume,
  other: DoseVolume,
  counts: (node: number) => boolean,
): GammaPassRates {
  const test = new GammaTest(reference, other, counts);
  const [pass2Percent2Mm, pass3Percent3Mm] = [2, 3].map((criterion) => {
    const passing = test.nodes.filter((node) => test.indexAt(node, criterion, 1) <= 1);
    return roundTo((100 * passing.length) / test.nodes.length, 2);
  });
  return { pass2Percent2Mm, pass3Percent3Mm };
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
