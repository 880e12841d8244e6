import { sum } from '../../numbers';
import type { Layer, LayerList } from '../../plan/layers';

/** A layer of a candidate. It has the MU of its spots once it has been optimised. */
export type CandidateLayer = Layer & { readonly mu?: Float64Array };

/** What all candidates of one search have in common. */
export type ArcSetup = Omit<LayerList, 'layers'>;

/** How good a plan is, by the rough model. Doses are fractions of the prescription. */
export interface Rating {
  readonly objectiveValue: number;
  /** The part of the objective value that comes from the target's dose and from the clinical goals. */
  readonly targetValue: number;
  /** The mean dose of each organ to spare, in the order of the settings. */
  readonly organMeans: readonly number[];
  readonly timeS: number;
}

/** A plan of the dose-guided search. */
export interface Candidate extends Rating {
  readonly layers: readonly Required<CandidateLayer>[];
}

export const NO_CANDIDATE: Candidate = {
  layers: [],
  objectiveValue: Infinity,
  targetValue: Infinity,
  organMeans: [],
  timeS: 0,
};

/** Ranks plans. Lower is better. */
export type Measure = (rating: Rating) => number;

export const objectiveValueOf: Measure = ({ objectiveValue }) => objectiveValue;

/** Returns a measure by which 1 % more time must lower the other measure by `power` %. */
export function timeWeighted(measure: Measure, power: number): Measure {
  return (rating) => measure(rating) * rating.timeS ** power;
}

/** This is 40 times the default weight of an organ's mean dose. */
const SPARING_WEIGHT = 8;
/** Mean doses below this are as good as none. */
const NEGLIGIBLE_MEAN = 0.005;

/** The objective value with a far higher weight on the organs to spare. */
export const sparingValue: Measure = ({ objectiveValue, organMeans }) =>
  objectiveValue + SPARING_WEIGHT * sum(organMeans.map((mean) => Math.max(0, mean - NEGLIGIBLE_MEAN)));

/** A tenth less dose to the organ is worth about this many tenths of the objective value. */
const ORGAN_POWER = 4;

/** Returns a measure that favours the organ to spare with this index, however low its dose is beside the others'. */
export function sparingOf(organ: number): Measure {
  return ({ objectiveValue, organMeans }) => objectiveValue * (organMeans[organ] + NEGLIGIBLE_MEAN) ** ORGAN_POWER;
}
