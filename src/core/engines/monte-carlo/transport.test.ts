import { describe, expect, test } from 'vitest';
import { coreSigmaMm, simulateSpot, tank } from '../../../../scripts/water-spots';
import { hasRealCases } from '../../../../testing/real-cases';
import { distal80Mm, referenceTable } from '../../../../testing/reference-spots';
import { gammaPassRates } from '../../evaluate/simulated/gamma';
import { indices, sum } from '../../numbers';
import { seededRandom } from '../../numerics/random';
import { dot } from '../../patient/vectors';
import { nuclearEvent } from './nuclear';
import { type Proton, turned } from './proton';

const flying = ([u, v, w]: readonly number[]): Proton => ({ x: 0, y: 0, z: 0, u, v, w, energyMeV: 200 });
const directionOf = ({ u, v, w }: Proton) => [u, v, w] as const;
const withSlab = (xMm: number, depthMm: number) => (depthMm < 30 || depthMm > 80 ? 1 : xMm < 0 ? 1.5193 : 0.31316);

test('all energy that enters is absorbed, leaves with a proton, or is lost in a nuclear event', () => {
  const { mevPerMm, balanceMeV } = simulateSpot(tank(160, withSlab), 150, 0, 5000);
  const [enteredMeV, exitedMeV, lostMeV] = balanceMeV;
  expect(Math.min(exitedMeV, lostMeV)).toBeGreaterThan(1);
  // A track starts with the nearest energy of a table, whose entries are 0.04 MeV apart here.

  expect(sum(mevPerMm) + exitedMeV + lostMeV).toBeCloseTo(enteredMeV, 2);
});

test('a turned direction is a unit vector at the given angle', () => {
  const random = seededRandom(1);
  for (const axis of [
    [0, 0, 1] as const,
    [0, 0, -1] as const,
    [0.6, 0, -0.8] as const,
    [2 / 7, -3 / 7, 6 / 7] as const,
  ]) {
    const cosine = 2 * random() - 1;
    const result = directionOf(turned(flying(axis), cosine, 7 * random(), 1));
    expect([dot(result, result), dot(result, axis)]).toEqual([expect.closeTo(1, 12), expect.closeTo(cosine, 12)]);
  }
});

test('two protons leave an elastic event on hydrogen with the momentum that the first one had', () => {
  const random = seededRandom(2);
  const momentum = (energyMeV: number) => Math.sqrt(energyMeV * (energyMeV + 2 * 938.272));
  const events = indices(300)
    .map(() => nuclearEvent(flying([0, 1, 0]), random))
    .filter(({ localMeV }) => localMeV === 0);
  expect(events.length).toBeGreaterThan(10);
  for (const { protons } of events)
    expect(
      indices(3).map((axis) => sum(protons.map((own) => momentum(own.energyMeV) * directionOf(own)[axis]))),
    ).toEqual([0, momentum(200), 0].map((own) => expect.closeTo(own, 6)));
});

test("a spot of 150 MeV has PSTAR's range and stopping power, and the spread of Preston and Koehler", () => {
  const { mevPerMm, letKevPerUm, plane } = simulateSpot(tank(180), 150, 0, 60_000, 3);
  expect(Math.abs(distal80Mm(mevPerMm, 3) - 157.75)).toBeLessThan(0.5);
  // PSTAR gives 0.5445 keV/µm. Nuclear events add a few per cent to the dose, and slow secondary protons more to the LET.
  expect(mevPerMm[0] / 0.5445).toSatisfy((ratio: number) => ratio > 1 && ratio < 1.1);
  expect(letKevPerUm[0] / 0.5445).toSatisfy((ratio: number) => ratio > 1 && ratio < 1.5);
  // Their sigma at the end of the range is 0.0294 cm × (range in cm)^0.896, to about 10 %. The spot has 3.48 mm in air.
  const scatterMm = Math.sqrt(coreSigmaMm(plane[52]) ** 2 - (3.482 * (1 + 157.5 / 2000)) ** 2);
  expect(Math.abs(scatterMm / (0.294 * 15.775 ** 0.896) - 1)).toBeLessThan(0.1);
});

describe.skipIf(!hasRealCases)('against MCsquare', () => {
  test.each(['70', '100', '150', '200', '230', '100-shifter'])('the spot %s in water', (name) => {
    const [spot] = referenceTable('water/spots').filter((own) => String(own.spot) === name);
    const rows = referenceTable(`water/${name}.depth`);
    const binMm = 2 * rows[0].depth_mm;
    const ours = simulateSpot(
      tank(10 * Math.ceil(spot.distal_20_mm / 10 + 2)),
      spot.nominal_mev,
      spot.shifter_mm,
      200_000,
      binMm,
    );
    expect(Math.abs(distal80Mm(ours.mevPerMm, binMm) - spot.distal_80_mm)).toBeLessThan(0.5);
    rows.forEach((row, at) => {
      if (row.depth_mm <= spot.peak_depth_mm)
        expect(Math.abs(ours.mevPerMm[at] - row.mev_per_mm)).toBeLessThan(0.02 * spot.peak_mev_per_mm);
      if (row.depth_mm <= spot.distal_80_mm && at % 20 === 0)
        expect(Math.abs(coreSigmaMm(ours.plane[at]) / row.sigma_core_mm - 1)).toBeLessThan(0.05);
      if (row.mev_per_mm > 0.1 * spot.peak_mev_per_mm)
        expect(Math.abs(ours.letKevPerUm[at] - row.letd_kev_per_um)).toBeLessThan(
          Math.max(0.2, 0.1 * row.letd_kev_per_um),
        );
    });
  });

  test('the spot that is split by a slab of bone and lung', () => {
    const rows = referenceTable('slab/plane');
    const ours = simulateSpot(tank(10 * Math.ceil(rows.length / 10), withSlab), 150, 0, 400_000).plane;
    // The reference is the dose to water. Both planes are repeated along z, so that the gamma search finds nothing new there.
    const volume = (at: (row: number, xMm: number) => number) => ({
      grid: { size: [80, rows.length, 3], originMm: [-39.5, 0.5, -10], spacingMm: [1, 1, 10] } as const,
      dosesGy: Float32Array.from(indices(240 * rows.length), (node) =>
        at(Math.floor(node / 80) % rows.length, (node % 80) - 39.5),
      ),
    });
    const isMiddle = (node: number) => Math.floor(node / 80 / rows.length) === 1;
    const rates = gammaPassRates(
      volume((row, xMm) => rows[row][xMm]),
      volume((row, xMm) => ours[row][xMm + 119.5] / withSlab(xMm, row + 0.5)),
      isMiddle,
    );
    expect(rates.pass2Percent2Mm).toBeGreaterThan(98);
  });
});
