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

/** One pass of phase B: its sector counts, or those that phase A favours. */
export type Refinement = 'auto' | readonly number[];

export type SearchPhase = 'survey' | 'refine';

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
  /** The sector counts of each pass of phase B that has begun. */
  private readonly passes: (readonly number[])[] = [];

  constructor(
    readonly problem: ArcProblem,
    private readonly crew: SearchCrew,
  ) {}

  /** From the quickest plan to the best covered. */
  front(mostSectors?: number): CheckedPlan[] {
    return this.ledger.front(mostSectors);
  }

  get refinedCounts(): number[] {
    return [...new Set(this.passes.flat())];
  }

  /** Whether a new search with these passes would come by the point at which this one stands. */
  leadsTo(refinements: readonly Refinement[]): boolean {
    return this.passes.every(
      (counts, pass) => pass < refinements.length && counts.join() === this.countsOf(refinements[pass]).join(),
    );
  }

  /** Goes on from where it stands. `onRound` gets the share of the phase that is done, and may throw to stop it. */
  async run(refinements: readonly Refinement[], onRound: (phase: SearchPhase, share: number) => void): Promise<void> {
    while (this.roundsRun < SURVEY.rounds) {
      await this.survey();
      onRound('survey', this.roundsRun / SURVEY.rounds);
    }
    const [first, end] = [this.roundsRun - SURVEY.rounds, refinements.length * REFINEMENT.rounds];
    for (let round = first; round < end; round++) {
      const pass = Math.floor(round / REFINEMENT.rounds);
      const begins = pass === this.passes.length;
      if (begins) this.passes.push(this.countsOf(refinements[pass]));
      await this.runRound(this.passes[pass].flatMap((sectorCount) => this.archipelago(sectorCount, begins)));
      onRound('refine', (round + 1 - first) / (end - first));
    }
  }

  private countsOf(refinement: Refinement): number[] {
    return refinement === 'auto' ? countsToRefine(this.problem, this.surveys) : [...new Set(refinement)];
  }

  /** A round of phase A: an unconnected island for each sector count. After the last, each one's front is checked. */
  private async survey(): Promise<void> {
    const { sectorCounts } = this.problem;
    const reports = await this.runRound(
      sectorCounts.map((sectorCount, island) => ({
        island,
        algorithm: 'nsga2',
        sectorCount,
        generations: SURVEY.generations,
        settlers: [],
        neighbours: [],
      })),
    );
    if (this.roundsRun < SURVEY.rounds) return;
    await this.check(this.ledger.unchecked(reports.flatMap(({ candidates }) => candidates)));
    this.surveys = reports.map(({ island, candidates }) => ({
      sectorCount: sectorCounts[island],
      front: firstFront(this.ledger.lookUp(candidates)),
    }));
  }

  /** Phase B for one count: an island for each algorithm, fully connected, and settled with the best known plans. */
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
function countsToRefine(problem: ArcProblem, surveys: readonly Survey[]): number[] {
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
