import { type DoseVolume, volumesAtNodesCc } from '../engines/dose-grid';
import type { DoseCase } from '../engines/engine';
import type { DoseSettings } from '../evaluate/dose-settings';
import { HOT_SPOT_LIMITS } from '../evaluate/hot-spots';
import { GOAL_MARGIN } from './objectives';

/** A node this hot, as a fraction of the prescription, is a hot spot or may become one when its neighbours are cooled. */
const [HOT_IN_TARGET, HOT_ELSEWHERE] = [1.04, 0.97];
const MOST_NODES = 4000;

/** Returns the hottest nodes of the dose grid that are not among the known ones. */
export function hotNodes(
  { anatomy, settings }: DoseCase<DoseSettings>,
  { grid, dosesGy }: DoseVolume,
  known: readonly number[],
): number[] {
  const targetCc = volumesAtNodesCc(anatomy.target, anatomy.grid, grid);
  const isKnown = new Set(known);
  const nodes: number[] = [];
  dosesGy.forEach((doseGy, node) => {
    const hotGy = (targetCc[node] > 0 ? HOT_IN_TARGET : HOT_ELSEWHERE) * settings.prescription.doseGy;
    if (doseGy > hotGy && !isKnown.has(node)) nodes.push(node);
  });
  return nodes.sort((a, b) => dosesGy[b] - dosesGy[a]).slice(0, MOST_NODES);
}

/** Whether a node is over a hot-spot limit, or nearly. */
export function hasHotNode({ anatomy, settings }: DoseCase<DoseSettings>, { grid, dosesGy }: DoseVolume): boolean {
  const [inBodyGy, outsideGy] = HOT_SPOT_LIMITS.map(
    ({ limitPercent }) => (limitPercent / 100 - GOAL_MARGIN / 2) * settings.prescription.doseGy,
  );
  const targetCc = volumesAtNodesCc(anatomy.target, anatomy.grid, grid);
  return dosesGy.some((doseGy, node) => doseGy > (targetCc[node] > 0 ? inBodyGy : outsideGy));
}
