import type { ScenarioDoses } from '../engines/engine';
import { pointsOfSlots } from '../engines/points';
import { InputError } from '../errors';
import type { Convergence } from '../evaluate/convergence';
import type { OnDoseProgress } from '../evaluate/final-dose';
import { clamp, roundTo } from '../numbers';
import { bareLayer, type Layer } from '../plan/layers';
import { type BeamSetup, mapLayers, type Plan, type SpotPositions, withSectorsNumbered } from '../plan/plan';
import { gather, isOwn, type Team } from '../team';
import { offsetsOf } from './correction';
import { GREATEST_SCALE, LEAST_SCALE } from './goal-weights';
import { InfluenceMatrix } from './influence-matrix';
import { MU_RESERVE } from './normalise';
import type { WeightProblem } from './weight-problem';
import { EFFORTS, WeightSolver } from './weight-solver';

/**
 * Spots are dropped below each of these fractions of the machine's minimum MU in turn, so that the dose of many weak
 * spots can move to a few of them and is not lost.
 */
const DROPS = [0.25, 0.5, 0.75];
const ITERATIONS_PER_DROP = 12;
/** This fraction of the iterations that an effort allows may be spent before spots are dropped. */
const FREE_SHARE = 0.6;
/** A typical plan takes about this fraction of those iterations. It serves only to show progress. */
const TYPICAL_SHARE = 0.1;

/** The spots of one plan, and the optimisation of their MU. */
export class SpotOptimiser {
  private readonly layers: readonly { layer: Layer; beam: BeamSetup; spots: SpotPositions }[];
  private readonly effort: (typeof EFFORTS)['standard'];
  private readonly solver: WeightSolver;
  private matrix: InfluenceMatrix;
  private converged = false;

  constructor(
    private problem: WeightProblem,
    private readonly given: Plan<Layer>,
    onProgress: OnDoseProgress,
    private readonly team: Team,
  ) {
    const layers = given.beams.flatMap((beam) => beam.layers.map((layer) => ({ layer, beam })));
    onProgress('spots', 0);
    const placesMm = gather(team, layers.length, (at) => {
      const { xMm, yMm } = problem.spotsOf(layers[at].layer, layers[at].beam);
      return [...xMm, ...yMm];
    });
    if (placesMm.every(({ length }) => length === 0))
      throw new InputError(
        'No layer has its peak in or near the target. Is the layer list for this case, and this range shifter?',
      );
    this.layers = placesMm.map((own, at) => ({
      ...layers[at],
      spots: { xMm: own.slice(0, own.length / 2), yMm: own.slice(own.length / 2) },
    }));
    this.matrix = this.matrixOf(problem, (share) => onProgress('spots', share));
    this.effort = EFFORTS[problem.settings.dose.effort];
    const typicalIterations = TYPICAL_SHARE * this.effort.mostIterations;
    this.solver = new WeightSolver(problem, this.matrix, () =>
      onProgress('weights', 1 - Math.exp(-this.solver.iterations / typicalIterations)),
    );
  }

  get convergence(): Convergence {
    const { iterations, residual } = this.solver;
    return { converged: this.converged, iterations, residual: roundTo(clamp(residual, 0, 1e6), 4) };
  }

  /** The number of goals that the optimiser has found it cannot meet. */
  get abandonedGoalCount(): number {
    return this.solver.abandonedGoalCount;
  }

  /** The factor by which the current MU will probably have to be scaled to the prescription. */
  get expectedScale(): number {
    const { problem, matrix, solver } = this;
    const scale = problem.settings.prescription.doseGy / problem.prescribedFigureGy(matrix.doses(solver.mu));
    return clamp(scale, LEAST_SCALE, GREATEST_SCALE);
  }

  /** The plan with the current MU. A layer without a spot is left out. */
  get plan(): Plan {
    const weighted = mapLayers(this.given, (layer, at) => {
      const mu = [...this.matrix.ofLayer(at, this.solver.mu)];
      const kept = (values: readonly number[]): number[] => values.filter((_, spot) => mu[spot] > 0);
      const { xMm, yMm } = this.layers[at].spots;
      const spots = { xMm: kept(xMm), yMm: kept(yMm), mu: kept(mu) };
      return spots.mu.length > 0 ? { ...bareLayer(layer), spots } : null;
    });
    return withSectorsNumbered(weighted);
  }

  /** Converges with any MU from 0, and drops the spots that the machine cannot deliver. */
  chooseSpots(): void {
    const { solver } = this;
    const { tolerance, mostIterations } = this.effort;
    const { minSpotMu } = this.problem.settings.machine;
    solver.solve(tolerance, FREE_SHARE * mostIterations);
    for (const share of DROPS)
      if (solver.dropBelow(share * minSpotMu)) solver.solve(tolerance, solver.iterations + ITERATIONS_PER_DROP);
    solver.dropBelow(minSpotMu);
    solver.holdAbove(MU_RESERVE * minSpotMu);
  }

  /** Converges on the spots that are left. It can be called again after a change of the sample or the correction. */
  converge(): void {
    const { tolerance, mostIterations } = this.effort;
    const lastIteration = Math.max(mostIterations, this.solver.iterations + (1 - FREE_SHARE) * mostIterations);
    this.converged = this.solver.solve(tolerance, lastIteration);
  }

  /** Goes on with the same objectives on other sample points. Any correction is dropped. */
  resample(problem: WeightProblem): void {
    this.solver.resample((this.problem = problem), (this.matrix = this.matrixOf(problem)));
  }

  /** From now on, the optimiser's doses are offset so that the current MU give the simulated doses times `scale`. */
  correct(simulated: ScenarioDoses, scale: number): void {
    const { problem, solver } = this;
    const ownGy = this.matrix.withOffsets(null).doses(solver.mu);
    this.matrix = this.matrix.withOffsets(offsetsOf(problem, ownGy, simulated, scale));
    solver.resample(problem, this.matrix);
  }

  private matrixOf(problem: WeightProblem, onProgress?: (share: number) => void): InfluenceMatrix {
    const { layers, team } = this;
    const influences = layers.map(({ layer, beam, spots }, at) => {
      onProgress?.(at / layers.length);
      return isOwn(team, at) ? problem.influenceOf(layer, beam, spots) : null;
    });
    const spotCounts = layers.map(({ spots }) => spots.xMm.length);
    return new InfluenceMatrix(influences, spotCounts, pointsOfSlots(problem.sample), team);
  }
}
