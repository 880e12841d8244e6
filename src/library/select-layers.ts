import { InputError } from '../core/errors';
import type { ArcProvenance, Front } from '../core/io/results/front-file';
import { hazardousLayers, unavoidedWarnings } from '../core/io/results/cautions';
import { frontKey } from '../core/io/results/staleness';
import type { ArcProblem } from '../core/methods/flexi-arc/arc-problem';
import { assertOpenArc, describeGaps } from '../core/methods/flexi-arc/gaps';
import { bestCovered, classifyFront, type Tradeoff } from '../core/methods/flexi-arc/pick';
import { layerListOf, type ScoredLayerList, searchedTradeoff, tradeoffOf } from '../core/methods/flexi-arc/scoring';
import type { CheckedCandidate } from '../core/methods/flexi-arc/search/checker';
import { type Effort, EFFORTS } from '../core/methods/flexi-arc/search/effort';
import type { Search } from '../core/methods/flexi-arc/search/search';
import { coverageInputs, frontInputs } from '../core/settings/stage-inputs';
import { report, type TaskOptions } from '../runtime/progress';
import type { TracedScene } from '../runtime/traced-scene';
import { arcProvenanceOf, type BoundCase } from './bound-case';

export interface SelectOptions extends TaskOptions {
  /** Is called after each round, with the means to get the front so far. The search waits for it. */
  readonly onRound?: (frontSoFar: () => Promise<Front>) => Promise<void>;
  /** Replaces the rounds and algorithms that the settings' effort stands for. It serves to measure the search. */
  readonly effort?: Effort;
}

/** Finds the front of delivery time against coverage. The same settings give the same front on any number of workers. */
export function findFront(bound: BoundCase, options: SelectOptions = {}): Promise<Front> {
  return bound.opened.inTurn(async () => {
    options.signal?.throwIfAborted();
    return searchFront(bound, await bound.opened.tracedScene(bound.settings), options);
  });
}

async function searchFront(bound: BoundCase, tracedScene: TracedScene, options: SelectOptions): Promise<Front> {
  const inputs = frontInputs(bound.settings);
  const problem = await tracedScene.problemOf(inputs, options);
  const depths = tracedScene.traced(problem.anglesDeg);
  assertOpenArc(tracedScene.scene, depths, problem);
  const provenance = arcProvenanceOf(
    bound,
    depths,
    problem.delivery.rangeShifterMm,
    tracedScene.warningsOfArc(inputs.arc),
  );

  const { refinements, effort } = inputs.search;
  const search = await tracedScene.searchFor(problem, options.effort ?? EFFORTS[effort], refinements);
  const scored = new Map<CheckedCandidate, ScoredLayerList>();
  const frontSoFar = async (): Promise<Front> => {
    const lists = await tracedScene.pool.map(search.front(), async (worker, checked) => {
      const list = scored.get(checked) ?? (await worker.score(layerListOf(checked, problem), coverageInputs(inputs)));
      scored.set(checked, list);
      return list;
    });
    const found = frontOf(search, lists, provenance);
    const unavoided = found.front.flatMap((entry) =>
      entry.suggested ? unavoidedWarnings(entry.layers, provenance) : [],
    );
    return { ...provenance, warnings: [...provenance.warnings, ...unavoided], inputsKey: frontKey(bound), ...found };
  };

  report(options, search.surveys.length === 0 ? 'survey' : 'refine', 0);
  await search.run(refinements, async (phase, share) => {
    await options.onRound?.(frontSoFar);
    report(options, phase, share);
  });
  return explainGaps(await frontSoFar(), tracedScene, problem);
}

function frontOf(
  search: Search,
  lists: readonly ScoredLayerList[],
  provenance: ArcProvenance,
): Omit<Front, keyof ArcProvenance | 'inputsKey'> {
  const { problem, surveys, refinedCounts, convergence } = search;
  const settings = frontInputs(provenance.settings);
  const isPreferred = ({ plan }: { plan: ScoredLayerList }): boolean =>
    settings.arc.hazards === 'allow' || hazardousLayers(plan.layers, provenance).length === 0;
  const tradeoffs = (front: readonly CheckedCandidate[] = []): Tradeoff[] =>
    front.map((plan) => searchedTradeoff(plan, problem)).sort((a, b) => a.timeS - b.timeS);
  const counts = new Set([...surveys.map(({ sectorCount }) => sectorCount), ...refinedCounts]);
  const rated = lists.map((plan) => ({ plan, ...tradeoffOf(plan, settings) })).sort((a, b) => a.timeS - b.timeS);
  return {
    sectorCounts: [...counts]
      .sort((a, b) => a - b)
      .map((sectorCount) => ({
        sectorCount,
        surveyed: tradeoffs(surveys.find((survey) => survey.sectorCount === sectorCount)?.front),
        refined: refinedCounts.includes(sectorCount) ? tradeoffs(search.front(sectorCount)) : [],
      })),
    convergence: [...convergence],
    gaps: [],
    front: classifyFront(rated, isPreferred).map((verdict, at) => ({ ...rated[at].plan, ...verdict })),
  };
}

async function explainGaps(front: Front, tracedScene: TracedScene, problem: ArcProblem): Promise<Front> {
  const best = bestCovered(front.front);
  if (!best) {
    throw new InputError(
      'No sector fits: the arc has no run of open angles that is as wide as the least window, with a falling WET. ' +
        'Lengthen the arc, narrow the angle spacing or the least window, or spare fewer organs.',
    );
  }
  if (front.front.some(({ coverageMin }) => coverageMin > 0)) return front;
  const gaps = await tracedScene.pool.onAny((worker) => worker.findGaps(best.layers, problem));
  return { ...front, gaps, warnings: [...front.warnings, describeGaps(gaps)] };
}
