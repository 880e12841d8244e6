import { expect, test } from 'vitest';
import { doseSetUp, TANK_SETTINGS, waterTank } from '../../../../testing/doses';
import { nodeCount } from '../../engines/dose-grid';
import { ALONE } from '../../team';
import { mcnamara, variableRbeOf, wedenberg, weightedDoseGy } from './variable-rbe';

test.each([
  // The limits of the RBE are worked out by hand from the two papers, for 4 keV/µm and an α/β of 2 Gy.
  ['McNamara', mcnamara, 1.70274, 1.079306],
  ['Wedenberg', wedenberg, 1.868, 1],
])("%s's dose has the protons' effect in the linear-quadratic model", (_, model, greatest, least) => {
  const photonGy = weightedDoseGy(model, 1.8, 4, 2);
  expect(photonGy + photonGy ** 2 / 2).toBeCloseTo(greatest * 1.8 + (least * 1.8) ** 2 / 2, 4);
});

test('a structure is evaluated for one fraction, without the constant RBE, and with its own α/β', () => {
  const evaluate = (alphaBetas: object[]) => {
    const doseCase = doseSetUp(waterTank(), { ...TANK_SETTINGS, dose: { alphaBetas } });
    const { grid } = doseCase.anatomy;
    const even = (value: number) => new Float32Array(nodeCount(grid)).fill(value);
    const sampling = { noiseGy: even(0), letKevPerUm: even(4), protonCount: 1, uncertaintyPercent: 0 };
    const slots = Int32Array.from(even(0), (_, node) => node);
    return variableRbeOf(doseCase, { grid, scenarioCount: 1, slots, dosesGy: even(66), sampling }, ALONE).Box;
  };
  // 66 Gy (RBE) are 30 fractions of 2 Gy. With an α/β of 2 Gy, d + d²/2 = 1.868 × 2 + 2 gives d = 2.5316 Gy.
  expect(evaluate([{ structure: 'Box', alphaBetaGy: 2 }]).wedenberg.meanGy).toBeCloseTo(30 * 2.5316, 1);
  // With the target's default of 10 Gy, d + d²/10 = 1.1736 × 2 + 0.4 gives d = 2.2438 Gy.
  expect(evaluate([])).toMatchObject({ alphaBetaGy: 10, wedenberg: { meanGy: expect.closeTo(30 * 2.2438, 1) } });
});
