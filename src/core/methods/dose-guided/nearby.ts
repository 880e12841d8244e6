import type { LayerList } from '../../plan/layers';
import { type Candidate, objectiveValueOf, sparingOf, timeWeighted } from './candidate';
import { type CandidateWorkers, Islands, type SectorPlan } from './islands';
import { type SectorPool, sectorsOfPlan } from './sector-pool';
import { paretoFront, timeDistance, useful } from './shortlist';

/** A wish for more plans near one that the search has found. */
export interface NearbyRequest {
  readonly list: LayerList;
  /** The delivery time of that plan. */
  readonly timeS: number;
  /** The delivery times of the plans that are known. New plans keep clear of them, unless an organ is to be spared. */
  readonly knownTimesS: readonly number[];
  /** The index, among the organs to spare, of one that should get less dose than in that plan. */
  readonly organ?: number;
}

const START_ITERATIONS = 60;
/** In each round, a sector is added and the least useful one is taken away. */
const ROUNDS = 2;
const PRUNED_SHARE = 0.55;
const MOST_PLANS = 3;
/** New plans lie within the first of these ratios of the plan's time, and no nearer to other plans than the second. */
const [FURTHEST, NEAREST] = [Math.log(2), Math.log(1.04)];
/** A plan spares an organ more if its mean dose is at most this fraction of that before. */
const SPARED_SHARE = 0.95;

/** Goes on from one plan's layers, and returns a few candidates of about its time. There may be none. */
export async function searchNearby(
  { list, timeS, knownTimesS, organ }: NearbyRequest,
  pool: SectorPool,
  workers: CandidateWorkers,
  onProgress: (share: number) => void,
): Promise<Candidate[]> {
  const measure = organ === undefined ? objectiveValueOf : sparingOf(organ);
  const islands = new Islands([timeWeighted(measure, 1)], pool, workers);
  const sectors = sectorsOfPlan(list.layers, pool);
  const start = await workers.improve(
    sectors.flatMap(({ layers }) => layers),
    START_ITERATIONS,
  );
  if (!start) return [];

  let latest: SectorPlan[] = [{ sectors, candidate: start }];
  const plans = new Set(latest);
  for (let round = 0; round < ROUNDS; round++) {
    const grown = islands.best(await islands.grow(latest, 2));
    latest = islands.best((await Promise.all(grown.map((plan) => islands.shrink(plan)))).flat());
    for (const plan of [...grown, ...latest]) plans.add(plan);
    onProgress((round + 1) / (ROUNDS + 1));
  }
  const pruned = await Promise.all([...plans].map(({ candidate }) => workers.prune(candidate, PRUNED_SHARE)));
  onProgress(1);

  // The first of the start's pruned plans has its layers, and as many iterations as the others.
  const [[same = start]] = pruned;
  const isSparing = ({ organMeans }: Candidate): boolean =>
    organ === undefined || organMeans[organ] < SPARED_SHARE * same.organMeans[organ];
  // The rough model's times are a little off, so the known ones are scaled to it.
  const takenS = organ === undefined ? knownTimesS.map((knownS) => (knownS * same.timeS) / timeS) : [];
  const distanceOf = (own: Candidate): number => timeDistance(own.timeS, same.timeS);
  const picked: Candidate[] = [];
  for (const own of paretoFront(useful(pruned.flat()).filter(isSparing), measure).sort(
    (a, b) => distanceOf(a) - distanceOf(b),
  )) {
    const othersS = [...takenS, ...picked.map((other) => other.timeS)];
    if (distanceOf(own) <= FURTHEST && othersS.every((otherS) => timeDistance(own.timeS, otherS) >= NEAREST))
      picked.push(own);
  }
  return picked.slice(0, MOST_PLANS);
}
