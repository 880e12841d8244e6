import { indices, maxBy } from '../../numbers';
import { firstFront } from '../../numerics/pareto';
import { type Candidate, type Measure, objectiveValueOf, sparingValue } from './candidate';

const LEAST_PLANS = 8;
/** As long as there is a choice, the times of two plans differ by at least this. */
const APART = Math.log(1.07);
/**
 * A plan with a greater `targetValue` seldom meets its goals with room to spare. At the default weights, this value stands for
 * a dose that misses the target's objectives by about 0.7 % of the prescription.
 */
const SOUND_TARGET_VALUE = 0.025;
/** Where the goals are hard to meet, a plan is still of use if its `targetValue` is within this ratio of the best. */
const USEFUL_RATIO = 3;
/** A plan is nearly as good as another if its `targetValue` and its organs' mean doses are at most this much higher. */
const [NEAR_TARGET_VALUE, NEAR_ORGAN_MEAN] = [0.0015, 0.005];
/** Even then, the plans are spread up to this fraction of the best one's time. */
const SPREAD_SHARE = 0.6;
/** Up to this many plans are added for organ sparing, if each lowers `sparingValue` by this ratio at its time. */
const [MOST_SPARING_PLANS, SPARING_RATIO] = [2, 1.1];

/** Returns the quickest candidate that will probably meet the goals. */
export function likelyPick(candidates: readonly Candidate[]): Candidate | undefined {
  return paretoFront(candidates, objectiveValueOf).find(({ targetValue }) => targetValue <= SOUND_TARGET_VALUE);
}

/**
 * Picks the candidates that get a full optimisation beside `first`. One is the best, and the others are spread evenly in the
 * logarithm of time along the front of time against objective value. Plans that spare the organs clearly better than those are added.
 */
export function shortlist(candidates: readonly Candidate[], first?: Candidate): Candidate[] {
  const ofUse = useful(candidates);

  const whole = paretoFront(ofUse, objectiveValueOf);
  const best = whole.at(-1);
  if (!best) return [];
  const picked = [...new Set([first ?? best, best])];
  // Past this time, a plan gains little but costs much to optimise.
  const enoughS = Math.max(SPREAD_SHARE * best.timeS, (whole.find((own) => isNearlyAsGood(own, best)) ?? best).timeS);
  const [front, short] = [whole, ofUse].map((among) => among.filter(({ timeS }) => timeS <= enoughS));
  // Plans that are close together, or beaten by others, only make up the number.
  for (const [among, leastDistance] of [
    [front, APART],
    [whole, APART],
    [whole, APART / 3],
    [ofUse, APART],
    [ofUse, 0],
    [candidates, 0],
  ] as const)
    picked.push(...spreadOut(among, picked, leastDistance));

  const gainIn = (measure: Measure, own: Candidate): number =>
    Math.min(...picked.filter(({ timeS }) => timeS <= SPARING_RATIO * own.timeS).map(measure)) / measure(own);
  // What a plan gains merely by lying between two picked ones does not count.
  const gainOf = (own: Candidate): number => gainIn(sparingValue, own) / Math.max(1, gainIn(objectiveValueOf, own));
  const sparing = paretoFront(short, sparingValue).filter((own) => picked.some(({ timeS }) => timeS <= own.timeS));
  for (let count = 0; count < MOST_SPARING_PLANS; count++) {
    const next = maxBy(sparing, gainOf);
    if (next && gainOf(next) > SPARING_RATIO) picked.push(next);
  }
  return picked.filter((candidate) => candidate !== first);
}

function isNearlyAsGood({ targetValue, organMeans }: Candidate, other: Candidate): boolean {
  return (
    targetValue <= other.targetValue + NEAR_TARGET_VALUE &&
    organMeans.every((mean, at) => mean <= other.organMeans[at] + NEAR_ORGAN_MEAN)
  );
}

/** Leaves out the candidates that have little hope of meeting the goals. */
export function useful(candidates: readonly Candidate[]): Candidate[] {
  const leastValue = Math.min(...candidates.map(({ targetValue }) => targetValue));
  return candidates.filter(({ targetValue }) => targetValue <= Math.max(SOUND_TARGET_VALUE, USEFUL_RATIO * leastValue));
}

/** Returns the Pareto front of time against the measure, quickest first. */
export function paretoFront(candidates: readonly Candidate[], measure: Measure): Candidate[] {
  return firstFront(
    candidates.map((candidate) => ({ candidate, objectives: [candidate.timeS, measure(candidate)] as const })),
  ).map(({ candidate }) => candidate);
}

/** Returns the candidates that fill up the picked ones, so that all lie near evenly spaced times, and apart from each other. */
function spreadOut(candidates: readonly Candidate[], picked: readonly Candidate[], leastDistance: number): Candidate[] {
  const timesS = candidates.map(({ timeS }) => timeS);
  const [leastS, greatestS] = [Math.min(...timesS), Math.max(...timesS)];
  const wantedS = indices(LEAST_PLANS).map((step) => greatestS * (leastS / greatestS) ** (step / (LEAST_PLANS - 1)));
  // Each picked plan takes the place of the nearest of these times.
  for (const { timeS } of picked)
    wantedS.splice(maxBy(indices(wantedS.length), (at) => -timeDistance(wantedS[at], timeS)) ?? 0, 1);
  const added: Candidate[] = [];
  for (const timeS of wantedS) {
    const unused = candidates.filter((own) =>
      [...picked, ...added].every((other) => timeDistance(other.timeS, own.timeS) > leastDistance),
    );
    const nearest = maxBy(unused, (own) => -timeDistance(own.timeS, timeS));
    if (nearest) added.push(nearest);
  }
  return added;
}

/** Returns the logarithm of the ratio of the longer time to the shorter. */
export function timeDistance(aS: number, bS: number): number {
  return Math.abs(Math.log(aS / bS));
}
