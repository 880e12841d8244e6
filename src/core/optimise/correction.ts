import type { DoseVolume } from '../engines/dose-grid';
import type { ScenarioDoses } from '../engines/engine';
import { slotOf } from '../engines/points';
import { type Grid, voxelVolumeCc } from '../patient/grid';
import type { Region, Sample } from './sample';

/** Where every node is a sample point, a difference is smoothed this many times, which gives a sigma of one cell. */
const PASSES = 2;

/**
 * Returns what must be added to the optimiser's doses at its sample points to give the simulated doses times `scale`. The
 * difference is smoothed, lest the optimiser work against noise. Edges survive, since the optimiser's own doses have
 * them. If only the nominal scenario was simulated, every scenario gets the nominal offset.
 */
export function offsetsOf(
  { sample, target }: { readonly sample: Sample; readonly target: Region },
  ownGy: Float64Array,
  { grid, slots, dosesGy, scenarioCount }: ScenarioDoses,
  scale: number,
): Float64Array {
  // A sparser sample is smoothed further, so that as many points share in each offset.
  const density = Math.min(1, (target.points.length * voxelVolumeCc(grid)) / target.volumeCc);
  const smoothed = (count: number, valueAt: (point: number) => number): Float32Array => {
    const values = new Float32Array(slots.length);
    for (let point = 0; point < count; point++) values[sample.nodes[point]] = valueAt(point);
    return smooth(values, grid, Math.round(PASSES / Math.cbrt(density) ** 2));
  };
  const [ofAll, ofRobust] = [sample.nodes.length, sample.robustCount].map((count) => smoothed(count, () => 1));
  const offsetsGy = new Float64Array(ownGy.length);
  for (let scenario = 0; scenario < scenarioCount; scenario++) {
    const [count, weights] = scenario === 0 ? [sample.nodes.length, ofAll] : [sample.robustCount, ofRobust];
    const differencesGy = smoothed(count, (point) => {
      const slot = slots[sample.nodes[point]];
      return (slot < 0 ? 0 : scale * dosesGy[slot + scenario]) - ownGy[slotOf(sample, point) + scenario];
    });
    for (let point = 0; point < count; point++) {
      const node = sample.nodes[point];
      offsetsGy.fill(differencesGy[node] / weights[node], slotOf(sample, point) + scenario, slotOf(sample, point + 1));
    }
  }
  return offsetsGy;
}

/** Returns a simulated dose with a third of its noise, in which to look for hot spots. */
export function lightlySmoothed({ grid, dosesGy }: DoseVolume): DoseVolume {
  return { grid, dosesGy: smooth(dosesGy.slice(), grid, 1) };
}

/** Convolves in place with the kernel 1 2 1 along each axis, this many times. The grid's outer nodes must be empty. */
function smooth(values: Float32Array, { size }: Grid, passes: number): Float32Array {
  const before = new Float32Array(values.length);
  for (const stride of [1, size[0], size[0] * size[1]]) {
    for (let pass = 0; pass < passes; pass++) {
      before.set(values);
      for (let node = stride; node < values.length - stride; node++)
        values[node] = 0.5 * before[node] + 0.25 * (before[node - stride] + before[node + stride]);
    }
  }
  return values;
}
