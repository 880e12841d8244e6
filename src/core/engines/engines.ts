import { quoted } from '../text';
import type { DoseEngine, InfluenceEngine } from './engine';
import { monteCarlo } from './monte-carlo/monte-carlo';
import { pencilBeam } from './pencil-beam/pencil-beam';

/** The quick engine drives the optimiser and the searches. The accurate one corrects and confirms their plans. */
export const [QUICK_ENGINE, ACCURATE_ENGINE]: [InfluenceEngine, DoseEngine] = [pencilBeam, monteCarlo];

export const ENGINE_NAMES = [QUICK_ENGINE.name, ACCURATE_ENGINE.name];

/** The engine of release 1. Only its figures are left, in stored work. */
export const FIRST_PENCIL_BEAM: Omit<DoseEngine, 'dose'> = {
  name: 'pencil-beam-1',
  title: 'Earlier pencil beam',
  notice:
    'These figures come from an earlier pencil beam, which had no halo. The pictures, histograms and hot spots are computed ' +
    'again by the current one, and can differ from the figures by a few per cent. Compute the dose again to bring all up to date.',
};

/** Returns an engine's title, and its statement of its limitations. */
export function describeEngine(name: string): Pick<DoseEngine, 'title' | 'notice'> {
  const known = [QUICK_ENGINE, ACCURATE_ENGINE, FIRST_PENCIL_BEAM].find((engine) => engine.name === name);
  return known ?? { title: name, notice: `The dose comes from the engine ${quoted(name)}.` };
}
