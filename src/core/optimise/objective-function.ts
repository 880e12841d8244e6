import type { Selection } from '../engines/points';
import { indices } from '../numbers';
import type { SmoothMaximum } from '../numerics/maximum';
import type { Penalty } from './penalty';

/** One objective, as it enters the objective function. */
export interface Term {
  readonly structure: string;
  readonly robust: boolean;
  /** The factor on a penalty, which is in Gy². */
  readonly weight: number;
  readonly levelGy: number;
  /** One penalty for each scenario if the term is robust, and otherwise only the nominal one. */
  readonly penalties: readonly Penalty[];
}

/** The value of the nominal terms, and that of the robust terms in each scenario. */
export interface Parts {
  readonly nominal: number;
  readonly byScenario: readonly number[];
}

/** A fall-off objective acts where the dose is steep and moves far, so its points are kept within a wider margin. */
const FALL_OFF_MARGINS = 4;

/**
 * The function that the spot weights minimise: the sum of the nominal objectives, plus the sum of the robust ones in
 * its worst scenario (minimax optimisation, Fredriksson et al. 2011). `worst` stands in for that maximum.
 */
export class ObjectiveFunction {
  constructor(
    readonly terms: readonly Term[],
    private readonly scenarioCount: number,
    private readonly worst: SmoothMaximum,
  ) {}

  /** Returns the objective value. If `gradient` is given, it is overwritten with the gradient with respect to dose. */
  value(dosesGy: Float64Array, gradient?: Float64Array): number {
    const nominal = this.sumOfTerms(dosesGy, false, 0, gradient?.fill(0));
    const { value, derivatives } = this.worst(this.byScenario(dosesGy));
    if (gradient)
      for (const [scenario, factor] of derivatives.entries())
        if (factor > 0) this.sumOfTerms(dosesGy, true, scenario, gradient, factor);
    return nominal + value;
  }

  parts(dosesGy: Float64Array): Parts {
    return { nominal: this.sumOfTerms(dosesGy, false, 0), byScenario: this.byScenario(dosesGy) };
  }

  /** Sets to 1 the mark of each dose that is penalised, or within the margin of it, in the scenarios that are kept. */
  markActive(dosesGy: Float64Array, marginGy: number, isKept: readonly boolean[], marks: Uint8Array): void {
    for (const { robust, levelGy, penalties } of this.terms) {
      for (const penalty of penalties.filter((_, scenario) => !robust || isKept[scenario]))
        penalty.markActive(dosesGy, levelGy, (penalty.kind === 'fallOff' ? FALL_OFF_MARGINS : 1) * marginGy, marks);
    }
  }

  /** Returns the function of the selected doses alone. It equals this one as long as no other dose is penalised. */
  select(selection: Selection): ObjectiveFunction {
    const terms = this.terms.map((term) => ({
      ...term,
      penalties: term.penalties.map((penalty) => penalty.select(selection)),
    }));
    return new ObjectiveFunction(terms, this.scenarioCount, this.worst);
  }

  private byScenario(dosesGy: Float64Array): number[] {
    return indices(this.scenarioCount).map((scenario) => this.sumOfTerms(dosesGy, true, scenario));
  }

  private sumOfTerms(
    dosesGy: Float64Array,
    robust: boolean,
    scenario: number,
    gradient?: Float64Array,
    factor = 1,
  ): number {
    let total = 0;
    for (const { weight, levelGy, penalties, robust: isRobust } of this.terms) {
      if (isRobust === robust && penalties[scenario].points.slots.length > 0)
        total += weight * penalties[scenario].value(dosesGy, levelGy, gradient, factor * weight);
    }
    return total;
  }
}
