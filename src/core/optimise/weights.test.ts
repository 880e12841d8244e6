import { expect, test } from 'vitest';
import { greatestDifference, ramp, RAMP_SHIFTER_MM, weightProblemOf } from '../../../testing/doses';
import { LOPSIDED_SETTINGS, lopsidedPatient } from '../../../testing/patients';
import { pointsOfSlots, selectionOf } from '../engines/points';
import { OBJECTIVE_KINDS } from '../evaluate/dose-settings';
import { sum } from '../numbers';
import { InfluenceMatrix } from './influence-matrix';
import { evenMu, functionOfMu } from './weights';

test.each(
  OBJECTIVE_KINDS.flatMap((kind) =>
    (kind === 'mean' ? [0, 30] : kind === 'minMean' ? [70] : kind === 'fallOff' ? [10] : [60]).flatMap((doseGy) =>
      [false, true].map((robust) => [kind, doseGy, robust] as const),
    ),
  ),
)('the gradient of a %s objective of %d Gy (robust: %s) matches finite differences', (kind, doseGy, robust) => {
  const objectives = [{ structure: 'CTV', kind, doseGy, volumePercent: kind === 'minDoseVolume' ? 90 : 10, robust }];
  const problem = weightProblemOf(lopsidedPatient(), {
    ...LOPSIDED_SETTINGS,
    dose: { objectives, goals: [], hotSpotGoals: false, gridMm: 5 },
  });
  const setup = { couchDeg: 15, rangeShifterMm: RAMP_SHIFTER_MM, isocentreMm: problem.anatomy.targetCentreMm };
  const layers = ramp([20, 60, 90], 55, 35).map((layer) => problem.influenceOf(layer, setup)!);
  const matrix = new InfluenceMatrix(
    layers,
    layers.map(({ spots }) => spots.xMm.length),
    pointsOfSlots(problem.sample),
  );
  const [f, mu] = [functionOfMu(problem.newObjective(), matrix), evenMu(problem, matrix)];
  const gradient = new Float64Array(mu.length);
  f(mu, gradient);
  const step = mu.map((own, spot) => 1e-3 * own * (0.5 + Math.sin(spot)));
  const [up, down] = [1, -1].map((sign) =>
    f(
      mu.map((own, spot) => own + sign * step[spot]),
      gradient.slice(),
    ),
  );
  // The penalties have kinks within a step.
  expect((up - down) / 2 / sum([...step].map((own, spot) => own * gradient[spot]))).toBeCloseTo(1, 2);
});

test('a selection of a matrix gives those doses and their gradient, with the part that all scenarios share', () => {
  const problem = weightProblemOf(lopsidedPatient(), { ...LOPSIDED_SETTINGS, dose: { gridMm: 6 } });
  const setup = { couchDeg: 0, rangeShifterMm: RAMP_SHIFTER_MM, isocentreMm: problem.anatomy.targetCentreMm };
  const layers = ramp([20, 90], 55, 35).map((layer) => problem.influenceOf(layer, setup)!);
  const spotCounts = layers.map(({ spots }) => spots.xMm.length);
  const matrix = new InfluenceMatrix(layers, spotCounts, pointsOfSlots(problem.sample));
  const isSelected = new Uint8Array(matrix.doseCount).map((_, slot) => Number(slot % 61 < 3));
  const selection = selectionOf(isSelected);
  const [selected, mu] = [matrix.select(selection), evenMu(problem, matrix)];
  const wholeGy = matrix.doses(mu);
  // A selection stores its places to 15 bits.
  expect(
    greatestDifference(
      selected.doses(mu),
      [...selection.slots].map((slot) => wholeGy[slot]),
    ),
  ).toBeLessThan(1e-4);
  const [ofSelected, ofWhole] = [mu.slice(), mu.slice()];
  selected.gradient(new Float64Array(selected.doseCount).fill(1), ofSelected);
  matrix.gradient(Float64Array.from(isSelected), ofWhole);
  expect(greatestDifference(ofSelected, ofWhole)).toBeLessThan(1e-4);
});
