import { nodesWhere } from './dose-grid';
import type { ScenarioDoses } from './engine';

/**
 * Returns the doses of a quick engine, with the difference from a better engine's nominal dose added in every scenario.
 * The nominal dose is then the better engine's. Both must be on the same grid.
 */
export function correctedDoses(quick: ScenarioDoses, nominal: ScenarioDoses): ScenarioDoses {
  const { grid, scenarioCount } = quick;
  const nodes = nodesWhere(quick.slots.length, (node) => quick.slots[node] >= 0 || nominal.slots[node] >= 0);
  const slots = new Int32Array(quick.slots.length).fill(-1);
  const { sampling } = nominal;
  const dosesGy = new Float32Array(scenarioCount * nodes.length);
  const noiseGy = new Float32Array(sampling ? dosesGy.length : 0);
  for (let point = 0, slot = 0; point < nodes.length; point++, slot += scenarioCount) {
    const ofQuick = quick.slots[nodes[point]];
    const ofNominal = nominal.slots[nodes[point]];
    const nominalGy = ofNominal < 0 ? 0 : nominal.dosesGy[ofNominal];
    const ownNoiseGy = ofNominal < 0 || !sampling ? 0 : sampling.noiseGy[ofNominal];
    slots[nodes[point]] = slot;
    for (let scenario = 0; scenario < scenarioCount; scenario++) {
      const changeGy = ofQuick < 0 ? 0 : quick.dosesGy[ofQuick + scenario] - quick.dosesGy[ofQuick];
      dosesGy[slot + scenario] = Math.max(0, nominalGy + changeGy);
      if (sampling) noiseGy[slot + scenario] = ownNoiseGy;
    }
  }
  return { grid, scenarioCount, slots, dosesGy, ...(sampling && { sampling: { ...sampling, noiseGy } }) };
}
