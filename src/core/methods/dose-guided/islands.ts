import { groupBy } from '../../numbers';
import type { Layer } from '../../plan/layers';
import { type Candidate, type CandidateLayer, type Measure, NO_CANDIDATE, type Rating } from './candidate';
import { apart, fitsAmong, inDeliveryOrder, type PooledSector, type SectorPool, thinned } from './sector-pool';

/** The steps of the search that run on the worker pool. Each answer depends on its arguments alone. */
export interface CandidateWorkers {
  improve(layers: readonly CandidateLayer[], iterations: number): Promise<Candidate | null>;
  /** Optimises only the layers that have no MU yet. */
  price(layers: readonly CandidateLayer[], iterations: number): Promise<Rating | null>;
  prune(candidate: Candidate, leastShare: number): Promise<Candidate[]>;
}

/** A set of sectors in delivery order, with all their layers optimised. */
export interface SectorPlan {
  readonly sectors: readonly PooledSector[];
  readonly candidate: Candidate;
}

export const EMPTY_PLAN: SectorPlan = { sectors: [], candidate: NO_CANDIDATE };

interface Trial {
  readonly from: SectorPlan;
  readonly sectors: readonly PooledSector[];
}

const [PRICING_ITERATIONS, TRIAL_ITERATIONS] = [10, 22];
/** A sector is priced on every second layer. */
const PRICING_THINNING = 2;

/**
 * Searches for sets of sectors on islands, of which each ranks plans by its own measure. After every step the islands trade
 * their results, and each goes on from the best by its measure, whichever found it.
 */
export class Islands {
  constructor(
    private readonly measures: readonly Measure[],
    private readonly pool: SectorPool,
    private readonly workers: CandidateWorkers,
  ) {}

  /** Returns the best `count` plans of each island, without duplicates. The first island's come first. */
  best(plans: readonly SectorPlan[], count = 1): SectorPlan[] {
    return [...new Set(this.measures.flatMap((measure) => rankedBy(measure, plans).slice(0, count)))];
  }

  /**
   * Prices every free sector as an addition to each plan. Each island then optimises its `trialCount` most promising plans,
   * with up to `addedCount` more sectors.
   */
  async grow(plans: readonly SectorPlan[], trialCount: number, addedCount = 1): Promise<SectorPlan[]> {
    const trialOf = (from: SectorPlan, added: readonly PooledSector[]): Trial => ({
      from,
      sectors: inDeliveryOrder([...from.sectors, ...added], this.pool),
    });
    const pricing = plans.flatMap((from) =>
      this.freeSectors(from).map(async (added) => {
        const layers = layersOf(trialOf(from, [added]), (sector) => thinned(sector, PRICING_THINNING));
        const candidate = await this.workers.price(layers, PRICING_ITERATIONS);
        return candidate ? [{ from, added, candidate }] : [];
      }),
    );
    const priced = (await Promise.all(pricing)).flat();
    const trials = this.measures.flatMap((measure) => {
      const ranked = rankedBy(measure, priced);
      return ranked.slice(0, trialCount).map(({ from, added }) => {
        const others = ranked.filter((other) => other.from === from).map((other) => other.added);
        return trialOf(from, apart([added, ...others]).slice(0, addedCount));
      });
    });
    return this.optimise(trials);
  }

  /** Tries each sector of the first plan at the next free place on either side. The given plans are among the results. */
  move(plans: readonly SectorPlan[]): Promise<SectorPlan[]> {
    const moved = plans.slice(0, 1).flatMap((from) =>
      from.sectors.flatMap((own) => {
        const others = from.sectors.filter((other) => other !== own);
        const free = this.pool.all.filter((sector) => fitsAmong(sector, others));
        const neighbours = free.filter((_, at) => Math.abs(at - free.indexOf(own)) === 1);
        return neighbours.map((next) => ({ from, sectors: inDeliveryOrder([...others, next], this.pool) }));
      }),
    );
    // More iterations lower the objective value by themselves, so the unchanged plans get as many as the moved ones.
    return this.optimise([...plans.map((from) => ({ from, sectors: from.sectors })), ...moved]);
  }

  /** Tries a plan without each of its sectors in turn. */
  shrink(from: SectorPlan): Promise<SectorPlan[]> {
    const without = (gone: PooledSector): PooledSector[] => from.sectors.filter((own) => own !== gone);
    return this.optimise(from.sectors.map((gone) => ({ from, sectors: inDeliveryOrder(without(gone), this.pool) })));
  }

  /** Returns the main sectors that fit, and one of the others for each gap that is too narrow for those. */
  private freeSectors({ sectors }: SectorPlan): PooledSector[] {
    return apart([...sectors, ...this.pool.main, ...this.pool.all]).slice(sectors.length);
  }

  private async optimise(trials: readonly Trial[]): Promise<SectorPlan[]> {
    const plans = distinct(trials).map(async (trial) => {
      const layers = layersOf(trial, (sector) => sector.layers);
      const candidate = await this.workers.improve(layers, TRIAL_ITERATIONS);
      return candidate ? [{ sectors: trial.sectors, candidate }] : [];
    });
    return (await Promise.all(plans)).flat();
  }
}

function rankedBy<T extends { readonly candidate: Rating }>(measure: Measure, plans: readonly T[]): T[] {
  return plans.toSorted((a, b) => measure(a.candidate) - measure(b.candidate));
}

function distinct(trials: readonly Trial[]): Trial[] {
  return groupBy(trials, ({ sectors }) => sectors.map(numberOf).join()).map(([first]) => first);
}

/** Returns a trial's layers. Those of a sector that its plan already has keep their weights. */
function layersOf({ from, sectors }: Trial, ofNew: (sector: PooledSector) => readonly Layer[]): CandidateLayer[] {
  return sectors.flatMap((own): readonly CandidateLayer[] =>
    from.sectors.includes(own) ? from.candidate.layers.filter(({ sector }) => sector === numberOf(own)) : ofNew(own),
  );
}

function numberOf({ layers }: PooledSector): number {
  return layers[0].sector;
}
