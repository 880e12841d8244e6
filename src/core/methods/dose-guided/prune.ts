import { emptyDoses } from '../../engines/points';
import { indices, sum } from '../../numbers';
import type { Candidate } from './candidate';
import type { CandidateOptimiser } from './candidate-optimiser';

const SHARE_PER_ROUND = 0.13;
const ITERATIONS = 14;
/** A layer whose removal saves less time than this is ranked as if it saved this much. */
const LEAST_SAVING_S = 0.05;

/**
 * Returns a series of ever shorter plans, down to a fraction of the layers. Each round removes the layers that
 * contribute least per second of delivery time, and optimises again from the previous weights.
 */
export function prune(optimiser: CandidateOptimiser, start: Candidate, leastShare: number): Candidate[] {
  const candidates: Candidate[] = [];
  let candidate = optimiser.improve(start.layers, 2 * ITERATIONS);
  while (candidate) {
    candidates.push(candidate);
    if (candidate.layers.length <= Math.max(2, leastShare * start.layers.length)) break;
    candidate = optimiser.improve(
      withoutWeakest(optimiser, candidate, SHARE_PER_ROUND * candidate.layers.length),
      ITERATIONS,
    );
  }
  return candidates;
}

/** The MU that each spot of a neighbouring layer in the sector takes over when a layer is removed. */
interface MuTransfer {
  readonly neighbour: number;
  readonly mu: Float64Array;
}

export function withoutWeakest(
  optimiser: CandidateOptimiser,
  { layers }: Candidate,
  count: number,
): Candidate['layers'] {
  const addDose = (at: number, mu: Float64Array, dosesGy: Float64Array): void =>
    optimiser.influenceOf(layers[at])?.byScenario.addDose(mu, dosesGy);
  const { objective, problem } = optimiser.model;
  const [dosesGy, changedGy] = [optimiser.dosesOf(layers), emptyDoses(problem.sample)];
  const [objectiveValue, timeS] = [objective.value(dosesGy), optimiser.timeS(layers, 'coarse')];
  const ranked = indices(layers.length)
    .map((at) => {
      const transfers = transfersFrom(optimiser, layers, at);
      changedGy.set(dosesGy);
      addDose(
        at,
        layers[at].mu.map((own) => -own),
        changedGy,
      );
      for (const { neighbour, mu } of transfers) addDose(neighbour, mu, changedGy);
      const savedS = Math.max(LEAST_SAVING_S, timeS - optimiser.timeS(layers.toSpliced(at, 1), 'coarse'));
      return { at, transfers, importance: (objective.value(changedGy) - objectiveValue) / savedS };
    })
    .sort((a, b) => a.importance - b.importance);

  // A layer's importance assumes that its neighbours take over its MU, so two neighbours are never removed together.
  const removed = new Set<number>();
  const kept = layers.map((layer) => ({ ...layer, mu: layer.mu.slice() }));
  for (const { at, transfers } of ranked) {
    if (removed.size >= count) break;
    if (removed.has(at - 1) || removed.has(at + 1)) continue;
    removed.add(at);
    for (const { neighbour, mu } of transfers) mu.forEach((own, spot) => (kept[neighbour].mu[spot] += own));
  }
  return kept.filter((_, at) => !removed.has(at));
}

/**
 * Splits a layer's MU between its neighbours in the sector. They have nearly the same angle and stop on either side of
 * the layer's depth, so together they approximate its dose.
 */
function transfersFrom(optimiser: CandidateOptimiser, layers: Candidate['layers'], at: number): MuTransfer[] {
  const own = optimiser.influenceOf(layers[at])?.spots;
  const neighbours = [at - 1, at + 1].flatMap((neighbour) => {
    const spots =
      neighbour >= 0 && layers.at(neighbour)?.sector === layers[at].sector
        ? optimiser.influenceOf(layers[neighbour])?.spots
        : undefined;
    if (!spots) return [];
    const places = new Map(spots.xMm.map((xMm, spot) => [`${xMm} ${spots.yMm[spot]}`, spot]));
    return [
      {
        neighbour,
        places,
        nearness: 1 / (Math.abs(layers[neighbour].wetMm - layers[at].wetMm) + 0.1),
        mu: new Float64Array(spots.xMm.length),
      },
    ];
  });
  own?.xMm.forEach((xMm, spot) => {
    const key = `${xMm} ${own.yMm[spot]}`;
    const receivers = neighbours.filter(({ places }) => places.has(key));
    const total = sum(receivers.map(({ nearness }) => nearness));
    for (const { places, nearness, mu } of receivers)
      mu[places.get(key) ?? 0] = (layers[at].mu[spot] * nearness) / total;
  });
  return neighbours;
}
