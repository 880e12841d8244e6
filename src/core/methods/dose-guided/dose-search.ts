import { maxBy } from '../../numbers';
import type { Direction } from '../../plan/arc';
import type { ArcChoices } from './arc-choices';
import { type ArcSetup, type Candidate, objectiveValueOf, sparingValue, timeWeighted } from './candidate';
import { type CandidateWorkers, EMPTY_PLAN, Islands, type SectorPlan } from './islands';
import { apart, type SectorPool, thinned } from './sector-pool';
import { likelyPick, shortlist } from './shortlist';

/** A setup is judged on an arc with every fourth layer of all its main sectors. */
const [SURVEY_THINNING, SURVEY_ITERATIONS] = [4, 30];
/** Another setup replaces that of the settings only if it lowers the objective value by at least this factor. */
const LEAST_GAIN = 1.05;
/** One island looks for a balance of time and dose, one for the best dose to the target and the organs, and one for speed. */
const MEASURES = [
  timeWeighted(objectiveValueOf, 1),
  timeWeighted(sparingValue, 0.1),
  timeWeighted(objectiveValueOf, 2.5),
];
/** A single sector predicts little about a plan, so each island starts from this many. */
const SINGLES_KEPT = 2;
/**
 * A plan with up to this many sectors is short, and the place of each sector matters much. Its sectors are moved, more
 * additions are tried, and the island for speed takes part.
 */
const MOST_SHORT_SECTORS = 3;
/** A step adds about this fraction of the sectors, and at least one. */
const GROWTH = 0.35;
/** Plans grow until they have this many layers. */
const MOST_LAYERS = 100;
/** A plan is pruned to this fraction of its layers if it is short, and otherwise to this one. */
const [SHORT_PRUNED_SHARE, LONG_PRUNED_SHARE] = [0.45, 0.65];

/** Chooses the range shifter and then the direction, by the dose of a sparse arc over all open angles. */
export async function choosePool(
  choices: ArcChoices,
  workersFor: (setup: ArcSetup) => CandidateWorkers,
): Promise<SectorPool> {
  const survey = async (shifterMm: number, direction: Direction): Promise<{ pool: SectorPool; value: number }> => {
    const pool = choices.poolOf(shifterMm, direction);
    const layers = apart(pool.main).flatMap((sector) => thinned(sector, SURVEY_THINNING));
    const candidate = await workersFor(pool.setup).improve(layers, SURVEY_ITERATIONS);
    return { pool, value: candidate?.objectiveValue ?? Infinity };
  };
  const { shiftersMm, directions } = choices;
  if (shiftersMm.length * directions.length === 1) return choices.poolOf(shiftersMm[0], directions[0]);
  const [given, ...others] = await Promise.all(
    shiftersMm.flatMap((shifterMm) => directions.map((direction) => survey(shifterMm, direction))),
  );
  const best = maxBy(others, ({ value }) => -value) ?? given;
  return (LEAST_GAIN * best.value < given.value ? best : given).pool;
}

/**
 * Grows plans sector by sector, and prunes the best ones layer by layer. It yields the plan that is likely to be suggested
 * as soon as it is known, and at the end the others along the Pareto front of time against objective value.
 */
export async function* searchByDose(
  pool: SectorPool,
  workers: CandidateWorkers,
  onProgress: (share: number) => void,
): AsyncGenerator<Candidate> {
  const [ofShort, ofLong] = [MEASURES, MEASURES.slice(0, -1)].map((measures) => new Islands(measures, pool, workers));
  const step = async (plans: readonly SectorPlan[], count: number): Promise<SectorPlan[]> => {
    const unfinished = plans.filter(({ candidate }) => candidate.layers.length < MOST_LAYERS);
    if (count >= MOST_SHORT_SECTORS) return ofLong.best(await ofLong.grow(unfinished, 1, Math.round(GROWTH * count)));
    return ofShort.best(await ofShort.move(ofShort.best(await ofShort.grow(unfinished, 2))));
  };

  const candidates: Candidate[] = [];
  let first: Candidate | undefined;
  let plans = ofShort.best(await ofShort.grow([EMPTY_PLAN], 3 * SINGLES_KEPT), SINGLES_KEPT);
  while (plans.length > 0) {
    const [{ sectors, candidate }] = plans;
    const leastShare = sectors.length <= MOST_SHORT_SECTORS ? SHORT_PRUNED_SHARE : LONG_PRUNED_SHARE;
    const pruning = Promise.all(ofShort.best(plans).map((plan) => workers.prune(plan.candidate, leastShare)));
    // The next step runs beside the pruning. If it fails meanwhile, that is thrown where it is awaited.
    const growing = step(plans, sectors.length);
    growing.catch(() => undefined);
    candidates.push(...(await pruning).flat());
    if (!first && (first = likelyPick(candidates))) yield first;
    onProgress(Math.min(1, candidate.layers.length / MOST_LAYERS));
    plans = await growing;
  }
  onProgress(1);
  // The longest jobs start first, so that the workers finish at about the same time.
  yield* shortlist(candidates, first).sort((a, b) => b.layers.length - a.layers.length);
}
