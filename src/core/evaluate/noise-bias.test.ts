import { expect, test } from 'vitest';
import { indices } from '../numbers';
import { randomNormal, seededRandom } from '../numerics/random';
import type { Grid } from '../patient/grid';
import { wholeGrid } from '../patient/mask';
import { ALONE } from '../team';
import { doseToShareGy } from './dvh';
import { curvesOfDoses, noColderThan } from './noise-bias';
import { nearMaxGy } from './statistics';

const CT: Grid = { size: [50, 50, 50], originMm: [0, 0, 0], spacingMm: [1, 1, 1] };
const GRID: Grid = { ...CT, size: [51, 51, 51] };

/** Returns D98, D50 and D2 of a normal dose around 60 Gy with normal noise, without the correction and with it. */
function figuresOf(spreadGy: number, noiseGy: number) {
  const random = seededRandom(1);
  const draw = (mean: number, sigma: number) =>
    Float32Array.from(indices(51 ** 3), () => mean + sigma * randomNormal(random));
  const plain = {
    grid: GRID,
    scenarioCount: 1,
    slots: Int32Array.from(indices(51 ** 3)),
    dosesGy: draw(60, Math.hypot(spreadGy, noiseGy)),
  };
  const sampling = {
    noiseGy: draw(0, noiseGy),
    protonCount: 1,
    uncertaintyPercent: 1,
    letKevPerUm: new Float32Array(),
  };
  return [plain, { ...plain, sampling }].map((doses) => {
    const [curve] = curvesOfDoses(doses, CT, ALONE)(wholeGrid(CT));
    return [0.98, 0.5, 0.02].map((share) => doseToShareGy(curve, share));
  });
}

test('noise of 1 % lowers D98 and raises D2 by over 0.6 %, and by under 0.3 % once corrected', () => {
  const trueGy = [60 - 2.054 * 0.66, 60, 60 + 2.054 * 0.66];
  const [plain, corrected] = figuresOf(0.66, 0.6);
  expect(Math.min(trueGy[0] - plain[0], plain[2] - trueGy[2])).toBeGreaterThan(0.36);
  corrected.forEach((doseGy, at) => expect(Math.abs(doseGy - trueGy[at])).toBeLessThan(0.18));
});

test('a dose without noise keeps its figures', () => {
  const [plain, corrected] = figuresOf(10, 0);
  expect(corrected).toEqual(plain.map((doseGy) => expect.closeTo(doseGy, 2)));
});

test('the hottest 0.03 cm³ of the body are never colder than those of one of its parts', () => {
  const curveOf = (volumeCc: number, maxGy: number, atLeastCc: number[]) => {
    const atLeast = Float32Array.from([volumeCc, ...atLeastCc], (cc) => cc / volumeCc);
    return { binGy: 1, volumeCc, minGy: 0, meanGy: 0.5, maxGy, atLeast };
  };
  const [body, part] = [curveOf(100, 2.5, [50, 0.02, 0, 0]), curveOf(10, 3.5, [5, 1, 0.05, 0])];
  const raised = noColderThan(body, [part]);
  expect(nearMaxGy(body)).toBeLessThan(nearMaxGy(part) - 1);
  expect([nearMaxGy(raised), raised.maxGy, raised.atLeast[1]]).toEqual([nearMaxGy(part), 3.5, 0.5]);
});
