import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hasRealCases, realPath } from '../../../testing/real-cases';
import { groupBy, interpolate } from '../numbers';
import { braggCurve, CURVE_STEP_MM, mevPerMmAt } from './bragg-curve';
import { beamDataAt, DEFAULT_MACHINE } from './machine';
import { energyForRangeMeV } from './range-energy';

const curveOf = (energyMeV: number) => braggCurve(beamDataAt(DEFAULT_MACHINE, energyMeV));

function distal80(depthsMm: number[], doses: number[]) {
  const peak = doses.indexOf(Math.max(...doses));
  return interpolate(
    doses.slice(peak).map((dose) => -dose),
    depthsMm.slice(peak),
    -0.8 * doses[peak],
  );
}

// The expected ranges are from PSTAR.
test.each([
  [70, 40.8],
  [100, 77.18],
  [150, 157.75],
  [225, 317.42],
])('%d MeV has its distal 80 percent at %d mm', (energyMeV, rangeMm) => {
  const doses = [...curveOf(energyMeV).mevPerMm];
  expect(
    Math.abs(
      distal80(
        doses.map((_, at) => at * CURVE_STEP_MM),
        doses,
      ) - rangeMm,
    ),
  ).toBeLessThan(0.5);
});

describe.skipIf(!hasRealCases)('against Monte Carlo', () => {
  test('the entrance-to-peak ratio is within 10 %, and the curve within 3.5 % of the peak, at equal range', () => {
    // These are matRad's curves. They differ from MCsquare's, to which the halo's tests hold the curve within 2 %.
    const rows = readFileSync(realPath('expected/depth-dose.csv'), 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((row) => row.split(',').map(Number));
    const curves = groupBy(rows, ([energyMeV]) => String(energyMeV));
    expect(curves).toHaveLength(5);
    for (const points of curves) {
      const [depthsMm, doses] = [1, 2].map((column) => points.map((point) => point[column]));
      const curve = curveOf(energyForRangeMeV(distal80(depthsMm, doses)));
      const ours = depthsMm.map((depthMm) => mevPerMmAt(curve, depthMm) / Math.max(...curve.mevPerMm));
      expect(Math.abs(ours[0] / doses[0] - 1)).toBeLessThan(0.1);
      expect(Math.max(...ours.map((dose, at) => Math.abs(dose - doses[at])))).toBeLessThan(0.035);
    }
  });
});
