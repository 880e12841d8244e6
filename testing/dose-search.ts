import { vi } from 'vitest';
import { parseSettings, storedSettingsSchema } from '../src/core/io/settings/settings-schema';
import { ArcChoices } from '../src/core/methods/dose-guided/arc-choices';
import type { CandidateLayer, Rating } from '../src/core/methods/dose-guided/candidate';
import type { CandidateWorkers } from '../src/core/methods/dose-guided/islands';
import { groupBy } from '../src/core/numbers';
import { arcAngles } from '../src/core/plan/arc';
import type { AngleDepths } from '../src/core/raytrace/depth-table';

type View = Partial<Pick<AngleDepths, 'visibleRange' | 'hazards'>>;

/** By default the target lies 50 to 91 mm deep from every angle, so that a sector has nine layers, 5.5 mm apart. */
export function choicesOf(given: object = {}, viewAt: (gantryDeg: number) => View = () => ({})): ArcChoices {
  const settings = storedSettingsSchema.parse(parseSettings({ target: 'T', rangeMarginPercent: 0, ...given }, 'test'));
  const depths = arcAngles(settings.arc).map((gantryDeg) => ({
    gantryDeg,
    visibleRange: { minMm: 50, maxMm: 91 },
    hidden: [],
    hazards: [],
    ...viewAt(gantryDeg),
  }));
  return new ArcChoices(depths, settings);
}

export const FIXED_TURN = { arc: { startDeg: 0 } };

/** Returns the first angle of each sector. */
export function startsOf(layers: readonly CandidateLayer[]): number[] {
  return groupBy(layers, ({ sector }) => String(sector)).map(([{ gantryDeg }]) => gantryDeg);
}

/** Workers that rate a plan by a formula of its sectors' first angles, at 10 s a sector. Pruning leaves a plan as it is. */
export function formulaWorkers(rate: (startsDeg: number[]) => Partial<Rating>, wait: () => unknown = () => undefined) {
  const improve: CandidateWorkers['improve'] = async (layers) => {
    await wait();
    const startsDeg = startsOf(layers);
    if (layers.length === 0) return null;
    const rating = {
      objectiveValue: 1,
      targetValue: 0,
      organMeans: [],
      timeS: 10 * startsDeg.length,
      ...rate(startsDeg),
    };
    return { ...rating, layers: layers.map((layer) => ({ ...layer, mu: Float64Array.of(1) })) };
  };
  return {
    improve: vi.fn(improve),
    price: vi.fn<CandidateWorkers['price']>(improve),
    prune: vi.fn<CandidateWorkers['prune']>(async (candidate) => {
      await wait();
      return [candidate];
    }),
  };
}
