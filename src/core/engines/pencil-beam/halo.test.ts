import { describe, expect, test } from 'vitest';
import { doseSetUp, fieldPlan, layerOf, squareField, TANK_SETTINGS } from '../../../../testing/doses';
import { makePatient, prism, rectangle } from '../../../../testing/patients';
import { hasRealCases } from '../../../../testing/real-cases';
import { referenceTable } from '../../../../testing/reference-spots';
import { braggCurve, mevPerMmAt } from '../../machine/bragg-curve';
import { beamDataAt, DEFAULT_MACHINE } from '../../machine/machine';
import { indices, sum } from '../../numbers';
import { GY_MM3_PER_MEV } from '../dose-grid';
import { emptyDoses } from '../points';
import { PencilBeamInfluence } from './layer-influence';
import { FINAL_CORE, FINAL_HALO } from './pencil-beam';

/** Water from y = 0, where gantry 0 enters. */
const tank = makePatient({ size: [30, 45, 30], originMm: [-116, 4, -116], spacingMm: [8, 8, 8] }, () => 0, [
  prism('Box', rectangle(-18, 20, 18, 60), [12, 17], 'CTV'),
]);
const doseCase = doseSetUp(tank, { ...TANK_SETTINGS, prescription: { fractions: 1 }, dose: { rbe: 1 } });

/** The energy that one proton leaves within a radius, per mm of depth. */
function mevPerMmWithin(radiusMm: number, depthMm: number, energyMeV: number, rangeShifterMm: number) {
  const radiiMm = indices(4 * radiusMm).map((at) => (at + 0.5) / 4);
  const positionsMm = Float32Array.from(radiiMm.flatMap((mm) => [0.6 * mm, depthMm, 0.8 * mm]));
  const points = { positionsMm, robustCount: 0, scenarioCount: 1 };
  const layer = { ...layerOf(energyMeV), spots: squareField(1) };
  const [beam] = fieldPlan([layer], { rangeShifterMm }).beams;
  const dosesGy = emptyDoses(points);
  const nominal = [{ phase: 0, shiftMm: [0, 0, 0] as const, rspScale: 1 }];
  for (const part of [FINAL_CORE, FINAL_HALO])
    new PencilBeamInfluence(doseCase, layer, beam, nominal, points, part).addDose(Float64Array.of(1), dosesGy);
  const gyMm2 = sum(radiiMm.map((mm, at) => (dosesGy[at] * 2 * Math.PI * mm) / 4));
  return gyMm2 / GY_MM3_PER_MEV / beamDataAt(DEFAULT_MACHINE, energyMeV).protonsPerMu;
}

describe.skipIf(!hasRealCases).each(['70', '100', '150', '200', '230', '100-shifter'])(
  "against MCsquare's spot %s,",
  (name) => {
    const spotOf = () => referenceTable('water/spots').find((own) => String(own.spot) === name)!;

    test('the depth dose is within 2 % of the peak, short of the fall-off', () => {
      const spot = spotOf();
      const curve = braggCurve(beamDataAt(DEFAULT_MACHINE, spot.nominal_mev));
      const misses = referenceTable(`water/${name}.depth`)
        .filter((row) => row.depth_mm <= spot.peak_depth_mm)
        .map((row) => Math.abs(mevPerMmAt(curve, spot.shifter_mm + row.depth_mm) - row.mev_per_mm));
      expect(Math.max(...misses) / spot.peak_mev_per_mm).toBeLessThan(0.02);
    });

    // Without a halo, these shares are up to 0.08 too high.
    test('the share of the energy within 20 and 40 mm is within 0.03, at half the range', () => {
      const spot = spotOf();
      const rings = referenceTable(`water/${name}.radial`).filter((ring) => String(ring.place) === 'middle');
      const depthMm = (rings[0].depth_from_mm + rings[0].depth_to_mm) / 2;
      const whole = mevPerMmAt(braggCurve(beamDataAt(DEFAULT_MACHINE, spot.nominal_mev)), spot.shifter_mm + depthMm);
      for (const radiusMm of [20, 40]) {
        const share = mevPerMmWithin(radiusMm, depthMm, spot.nominal_mev, spot.shifter_mm) / whole;
        expect(Math.abs(share - rings.find((ring) => ring.radius_to_mm === radiusMm)!.share_within)).toBeLessThan(0.03);
      }
    });
  },
);
