import { IdealTimer } from '../../delivery/ideal-time';
import { irradiationS } from '../../delivery/plan-time';
import type { DoseCase, LayerInfluence } from '../../engines/engine';
import { emptyDoses, pointsOfSlots } from '../../engines/points';
import type { DoseSettings } from '../../evaluate/dose-settings';
import { roundTo, sum } from '../../numbers';
import { minimise } from '../../numerics/lbfgs';
import { InfluenceMatrix } from '../../optimise/influence-matrix';
import type { ObjectiveFunction } from '../../optimise/objective-function';
import { WeightProblem } from '../../optimise/weight-problem';
import { evenMu, functionOfMu, stepScales, targetSharesOf } from '../../optimise/weights';
import type { Layer } from '../../plan/layers';
import type { ArcSetup, Candidate, CandidateLayer, Rating } from './candidate';

/**
 * With few levels of velocity, the gantry cannot gather speed between close layers, and such a plan seems up to a quarter
 * slower than it is. That is good enough to compare small changes, but not to place a plan on the front.
 */
const VELOCITY_LEVELS = { coarse: 40, fine: 160 };
type Timing = keyof typeof VELOCITY_LEVELS;
/** Irradiation times are rounded up to a multiple of this, so that the timer can reuse its cached tables. */
const IRRADIATION_STEP_S = 0.1;
/** The full optimisation raises a goal's weight until it is met. Here all goals start this much higher, and steer the search. */
const GOAL_FACTOR = 6;

/** The part of the rough model that all arcs of a case share. It caches each layer's influence. */
export class RoughModel {
  readonly problem: WeightProblem;
  readonly objective: ObjectiveFunction;
  readonly targetObjective: ObjectiveFunction;
  readonly timers: Record<Timing, IdealTimer>;
  readonly pointOfSlot: Int32Array;
  private readonly influences = new Map<string, LayerInfluence | null>();

  constructor(doseCase: DoseCase<DoseSettings>) {
    const { machine, target } = doseCase.settings;
    this.problem = new WeightProblem(doseCase, 'rough');
    const terms = this.problem.terms.map((term) =>
      term.isGoal ? { ...term, weight: GOAL_FACTOR * term.weight } : term,
    );
    this.objective = this.problem.newObjective(terms);
    this.targetObjective = this.problem.newObjective(
      terms.filter(({ isGoal, structure }) => isGoal || structure === target),
    );
    const timerOf = (timing: Timing): IdealTimer =>
      new IdealTimer(machine, machine.maxVelocityDegS / VELOCITY_LEVELS[timing]);
    this.timers = { coarse: timerOf('coarse'), fine: timerOf('fine') };
    this.pointOfSlot = pointsOfSlots(this.problem.sample);
  }

  /** Returns null if the layer gets no spot. */
  influenceOf(layer: Layer, { couchDeg, rangeShifterMm }: ArcSetup): LayerInfluence | null {
    const { problem, influences } = this;
    const key = [layer.gantryDeg, layer.energyMeV, couchDeg, rangeShifterMm].join();
    const beam = { couchDeg, rangeShifterMm, isocentreMm: problem.anatomy.targetCentreMm };
    if (!influences.has(key)) influences.set(key, problem.influenceOf(layer, beam));
    return influences.get(key) ?? null;
  }
}

/** Optimises candidates for one arc, with few spots and on few sample points, but in all scenarios. */
export class CandidateOptimiser {
  constructor(
    readonly model: RoughModel,
    private readonly setup: ArcSetup,
  ) {}

  influenceOf(layer: Layer): LayerInfluence | null {
    return this.model.influenceOf(layer, this.setup);
  }

  /**
   * Optimises the spot weights, starting from the layers' MU. Layers without MU start with uniform weights, and the
   * others are scaled down to compensate. Returns null if no layer has a spot.
   */
  improve(given: readonly CandidateLayer[], iterations: number): Candidate | null {
    const { layers, newShare } = this.startOf(given);
    if (layers.length === 0) return null;
    const { weighted, ...figures } = this.optimise(layers, newShare, null, iterations);
    return { ...figures, ...this.timed(weighted, 'fine') };
  }

  /** Rates the layers as `improve` would, but optimises only those without MU. That costs far less. */
  price(given: readonly CandidateLayer[], iterations: number): Rating | null {
    const { layers, newShare } = this.startOf(given);
    const [held, fresh] = [layers.filter(hasMu), layers.filter((layer) => !hasMu(layer))];
    if (fresh.length === 0) return null;
    const { weighted, ...figures } = this.optimise(fresh, newShare, this.dosesOf(held), iterations);
    const { timeS } = this.timed(
      layers.map((layer) => (hasMu(layer) ? layer : weighted[fresh.indexOf(layer)])),
      'coarse',
    );
    return { ...figures, timeS };
  }

  /** Returns the layers' doses at the sample points. */
  dosesOf(layers: Candidate['layers']): Float64Array {
    const dosesGy = emptyDoses(this.model.problem.sample);
    for (const layer of layers) this.influenceOf(layer)?.byScenario.addDose(layer.mu, dosesGy);
    return dosesGy;
  }

  timeS(layers: readonly Layer[], timing: Timing): number {
    return this.model.timers[timing].deliver({ direction: this.setup.direction, layers }).idealTimeS;
  }

  /** Each sector gets an equal share of the dose, so the known MU are scaled to make room for the new sectors' share. */
  private startOf(given: readonly CandidateLayer[]): { layers: CandidateLayer[]; newShare: number } {
    const usable = given.filter((layer) => this.influenceOf(layer));
    const sectorCountOf = (some: readonly Layer[]): number => new Set(some.map(({ sector }) => sector)).size;
    const knownShare = sectorCountOf(usable.filter(hasMu)) / sectorCountOf(usable);
    return {
      layers: usable.map((layer) => ({ ...layer, mu: layer.mu?.map((own) => knownShare * own) })),
      newShare: 1 - knownShare,
    };
  }

  /** The layers without MU start with `newShare` of the prescription between them. */
  private optimise(
    layers: readonly CandidateLayer[],
    newShare: number,
    heldGy: Float64Array | null,
    iterations: number,
  ): Omit<Rating, 'timeS'> & { weighted: Candidate['layers'] } {
    const { problem, objective } = this.model;
    const fresh = layers.filter(({ mu }) => !mu);
    const startMu = fresh.length > 0 ? newShare * evenMu(problem, this.matrixOf(fresh))[0] : 0;
    const matrix = this.matrixOf(layers).withOffsets(heldGy);
    const allMu = new Float64Array(matrix.spotCount).fill(startMu);
    layers.forEach(({ mu }, at) => mu && matrix.ofLayer(at, allMu).set(mu));
    const objectiveValue = minimise(functionOfMu(objective, matrix), allMu, {
      lower: new Float64Array(allMu.length),
      fixed: new Uint8Array(allMu.length),
      mostIterations: iterations,
      scales: stepScales(allMu, sum([...allMu]) / allMu.length, targetSharesOf(problem, matrix)),
    });
    const weighted = layers.map((layer, at) => ({ ...layer, mu: matrix.ofLayer(at, allMu).slice() }));
    return { weighted, objectiveValue, ...this.figuresOf(matrix.doses(allMu)) };
  }

  private matrixOf(layers: readonly Layer[]): InfluenceMatrix {
    const influences = layers.map((layer) => this.influenceOf(layer));
    const spotCounts = influences.map((influence) => influence?.spots.xMm.length ?? 0);
    return new InfluenceMatrix(influences, spotCounts, this.model.pointOfSlot);
  }

  private figuresOf(dosesGy: Float64Array): Pick<Candidate, 'targetValue' | 'organMeans'> {
    const { problem, targetObjective } = this.model;
    return {
      targetValue: targetObjective.value(dosesGy),
      organMeans: problem.organs.map((organ) => problem.meanGy(organ, dosesGy) / problem.settings.prescription.doseGy),
    };
  }

  private timed(layers: Candidate['layers'], timing: Timing): Pick<Candidate, 'layers' | 'timeS'> {
    const { machine } = this.model.problem.settings;
    const totalS = sum(
      layers.map(({ mu }) => irradiationS([...mu.filter((own) => own >= machine.minSpotMu / 2)], machine)),
    );
    const typicalS = IRRADIATION_STEP_S * Math.ceil(totalS / layers.length / IRRADIATION_STEP_S + 1e-9);
    const timed = layers.map((layer) => ({ ...layer, irradiationS: roundTo(typicalS, 3) }));
    return { layers: timed, timeS: this.timeS(timed, timing) + totalS - typicalS * layers.length };
  }
}

function hasMu(layer: CandidateLayer): layer is Required<CandidateLayer> {
  return layer.mu !== undefined;
}
