import type { Sector } from '../arc/sectors';
import { type AlgorithmName, ALGORITHMS } from '../evolve/algorithms';
import { firstFront, hypervolume } from '../evolve/pareto';
import type { Objectives } from '../evolve/problem';
import { maxBy } from '../numbers';
import type { ArcProblem } from './arc-problem';
import type { Candidate, CheckedPlan } from './checker';
import type { IslandOrder, IslandReport, Round } from './island-host';
import { Ledger } from './ledger';
import { logCoverageObjective, timeObjective } from './objectives';

/** Whoever does the work. Both answers keep the order of what was asked. */
export interface SearchCrew {
  /** Settles once all migrants have reached their harbours. */
  runRound(round: Round): Promise<IslandReport[]>;
  check(plans: readonly (readonly Sector[])[]): Promise<CheckedPlan[]>;
}

/** What phase A found with at most this many sectors. */
export interface Survey {
  readonly sectorCount: number;
  readonly front: readonly CheckedPlan[];
}

/** Called after each round with the share of the phase that is done. May throw to stop the search. */
export type OnRound = (share: number) => void;

const SURVEY = { rounds: 3, generations: 8 };
const REFINEMENT = { rounds: 20, generations: 6 };
const COUNTS_REFINED = 3;

/**
 * Phases A and B. Islands evolve on estimates. After each round the plans that promise to improve the front are scored
 * on all voxels, and only such plans are ever reported.
 */
export class Search {
  surveys: readonly Survey[] = [];
  private readonly ledger = new Ledger();
  private roundsRun = 0;

  constructor(
    private readonly problem: ArcProblem,
    private readonly crew: SearchCrew,
  ) {}

  /** From the quickest plan to the best covered. */
  get front(): CheckedPlan[] {
    return this.ledger.front();
  }

  /** Phase A: an unconnected island for each sector count. */
  async survey(onRound: OnRound): Promise<void> {
    const { sectorCounts } = this.problem;
    const orders = sectorCounts.map((sectorCount, island): IslandOrder => {
      return { island, algorithm: 'nsga2', sectorCount, generations: SURVEY.generations, settlers: [], neighbours: [] };
    });
    let reports: IslandReport[] = [];
    for (let round = 1; round <= SURVEY.rounds; round++) {
      reports = await this.runRound(orders);
      onRound(round / (SURVEY.rounds + 1));
    }
    await this.check(this.ledger.unchecked(reports.flatMap(({ candidates }) => candidates)));
    this.surveys = reports.map(({ island, candidates }) => ({
      sectorCount: sectorCounts[island],
      front: firstFront(this.ledger.lookUp(candidates)),
    }));
    onRound(1);
  }

  /** Phase B: for each count, one island for each algorithm, fully connected. It goes on from all that is known. */
  async refine(sectorCounts: readonly number[], onRound: OnRound): Promise<void> {
    for (let round = 1; round <= REFINEMENT.rounds; round++) {
      await this.runRound(sectorCounts.flatMap((sectorCount) => this.archipelago(sectorCount, round === 1)));
      onRound(round / REFINEMENT.rounds);
    }
  }

  private archipelago(sectorCount: number, isFirstRound: boolean): IslandOrder[] {
    const algorithms = Object.keys(ALGORITHMS) as AlgorithmName[];
    const islands = algorithms.map((_, at) => this.problem.sectorCounts.length + sectorCount * algorithms.length + at);
    const surveyed = isFirstRound ? this.surveys.find((survey) => survey.sectorCount === sectorCount) : undefined;
    const settlers = [...(surveyed?.front ?? []), ...this.ledger.front(sectorCount)].map(({ sectors }) => sectors);
    return islands.map((island, at) => ({
      island,
      algorithm: algorithms[at],
      sectorCount,
      generations: REFINEMENT.generations,
      settlers,
      neighbours: islands.filter((other) => other !== island),
    }));
  }

  private async runRound(orders: readonly IslandOrder[]): Promise<IslandReport[]> {
    const { criticalVoxels } = this.ledger;
    const reports = await this.crew.runRound({ number: this.roundsRun++, criticalVoxels, orders });
    await this.check(this.ledger.promising(reports.flatMap(({ candidates }) => candidates)));
    return reports;
  }

  private async check(candidates: readonly Candidate[]): Promise<void> {
    for (const plan of await this.crew.check(candidates.map(({ sectors }) => sectors))) this.ledger.record(plan);
  }
}

/** The sector counts whose fronts together dominate the most, picked one by one. */
export function countsToRefine(problem: ArcProblem, surveys: readonly Survey[]): number[] {
  // Plans count up to twice the time that the greatest span takes to irradiate, plus the gantry's time for the arc.
  const { maxSpanDeg, spacingDeg, ranges, machine } = problem;
  const longestS = (2 * maxSpanDeg) / spacingDeg + (ranges.length * spacingDeg) / machine.maxVelocityDegS;
  const corner: Objectives = [
    timeObjective(longestS, maxSpanDeg, problem),
    logCoverageObjective({ coverageMin: 0, coverageLow: 0 }),
  ];
  const chosen: Survey[] = [];
  while (chosen.length < COUNTS_REFINED) {
    const known = chosen.flatMap(({ front }) => front);
    const others = surveys.filter((survey) => !chosen.includes(survey));
    const best = maxBy(others, ({ front }) => hypervolume([...known, ...front], corner));
    if (!best) break;
    chosen.push(best);
  }
  return chosen.map(({ sectorCount }) => sectorCount).sort((a, b) => a - b);
}
