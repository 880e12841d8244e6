import type { Influence } from '../engines/engine';
import { slotOf } from '../engines/points';
import { InputError } from '../errors';
import type { Differentiable } from '../numerics/lbfgs';
import type { InfluenceMatrix } from './influence-matrix';
import type { ObjectiveFunction } from './objective-function';
import type { WeightProblem } from './weight-problem';

/** Each spot's step is scaled by its MU plus this fraction of the even MU, so that a spot at 0 can grow. */
export const LEAST_STEP_SHARE = 0.3;
/** A spot counts as giving the target at least this fraction of the dose that the strongest spot gives it. */
const LEAST_TARGET_SHARE = 0.02;

/** Returns the same MU for every spot, such that the target's mean dose is the prescription. */
export function evenMu(problem: WeightProblem, matrix: InfluenceMatrix): Float64Array {
  const mu = new Float64Array(matrix.spotCount).fill(1);
  const meanGy = problem.prescribedFigureGy(matrix.doses(mu), 'mean');
  if (!(meanGy > 0)) throw new InputError('No layer gives the target any dose.');
  return mu.fill(problem.settings.prescription.doseGy / meanGy);
}

/** Returns the objective as a function of the spots' MU. */
export function functionOfMu(objective: ObjectiveFunction, matrix: InfluenceMatrix<Influence>): Differentiable {
  const byDose = new Float64Array(matrix.doseCount);
  return (mu, byMu) => {
    const value = objective.value(matrix.doses(mu), byDose);
    matrix.gradient(byDose, byMu);
    return value;
  };
}

/** Returns each spot's dose to the target, as a fraction of the greatest. The objective is stiffer in spots with more. */
export function targetSharesOf({ sample, target }: WeightProblem, matrix: InfluenceMatrix): Float64Array {
  const [volumesCc, shares] = [new Float64Array(matrix.doseCount), new Float64Array(matrix.spotCount)];
  target.points.forEach((point, at) =>
    volumesCc.fill(target.volumesCc[at], slotOf(sample, point), slotOf(sample, point + 1)),
  );
  matrix.gradient(volumesCc, shares);
  const greatest = shares.reduce((a, b) => Math.max(a, b));
  return shares.map((own) => own / greatest + LEAST_TARGET_SHARE);
}

/** Returns a guess at the diagonal of the inverse Hessian, by which L-BFGS scales its steps. */
export function stepScales(mu: Float64Array, typicalMu: number, targetShares: Float64Array): Float64Array {
  return mu.map((own, spot) => (own + LEAST_STEP_SHARE * typicalMu) / targetShares[spot]);
}
