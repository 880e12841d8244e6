import { Medium } from '../src/core/engines/monte-carlo/medium';
import { Source } from '../src/core/engines/monte-carlo/source';
import { emptyTally, HALVES, LET, LOCAL, PER_CELL } from '../src/core/engines/monte-carlo/tally';
import { Transport } from '../src/core/engines/monte-carlo/transport';
import { DEFAULT_MACHINE } from '../src/core/machine/machine';
import { indices, maxBy, sum } from '../src/core/numbers';
import { seededRandom } from '../src/core/numerics/random';
import type { Grid } from '../src/core/patient/grid';
import { wholeGrid } from '../src/core/patient/mask';
import type { Plan } from '../src/core/plan/plan';
import { type Field, fieldAround, fieldIndex } from '../src/core/raytrace/field';

interface Tank {
  readonly grid: Grid;
  readonly stoppingPower: Field;
}

/** What one proton of a spot leaves in a tank. */
interface SimulatedSpot {
  /** The energy by depth and then by x, in bins that are 1 mm wide along x. */
  readonly plane: number[][];
  readonly mevPerMm: number[];
  readonly letKevPerUm: number[];
  /** The energy that has entered the tank, left it with protons, and been lost in nuclear events. */
  readonly balanceMeV: number[];
}

/** 240 mm wide, with its surface at y = 0, where gantry 0 enters. The stopping power can change along x and with depth. */
export function tank(depthMm: number, rspAt: (xMm: number, depthMm: number) => number = () => 1): Tank {
  const grid: Grid = { size: [120, depthMm / 2, 60], originMm: [-119, 1, -118], spacingMm: [2, 2, 4] };
  const stoppingPower = fieldAround(wholeGrid(grid));
  for (const { row, slice } of wholeGrid(grid))
    for (let column = 0; column < 120; column++)
      stoppingPower.values[fieldIndex(stoppingPower, column, row, slice)] = rspAt(2 * column - 119, 2 * row + 1);
  return { grid, stoppingPower };
}

/** Sends one spot of the default machine into a tank. The bins along the depth are `binMm` wide. */
export function simulateSpot(
  { grid, stoppingPower }: Tank,
  energyMeV: number,
  rangeShifterMm: number,
  protons: number,
  binMm = 1,
): SimulatedSpot {
  const rows = (2 * grid.size[1]) / binMm;
  const tally = emptyTally({ size: [240, rows, 1], originMm: [-119.5, binMm / 2, 0], spacingMm: [1, binMm, 240] });
  const layer = {
    gantryDeg: 0,
    wetMm: 0,
    energyMeV,
    sector: 1,
    irradiationS: 1,
    spots: { xMm: [0], yMm: [0], mu: [1] },
  };
  const plan: Plan = {
    beams: [{ kind: 'static', couchDeg: 0, rangeShifterMm, isocentreMm: [0, 0, 0], layers: [layer] }],
  };
  const random = seededRandom(1);
  let [enteredMeV, exitedMeV] = [0, 0];
  const medium = new Medium(tally.grid, grid, stoppingPower);
  const transport = new Transport(
    { medium, tally, rspScale: 1, stepMm: Math.min(1, binMm) },
    random,
    (proton) => (exitedMeV += proton.energyMeV),
  );
  new Source(plan, DEFAULT_MACHINE, 'HFS', [0, 0, 0]).emit(
    { count: protons, first: 0, end: protons, offset: 0.5 },
    random,
    (proton, half) => {
      enteredMeV += proton.energyMeV;
      transport.follow(proton, half);
    },
  );
  medium.moveScoresTo(tally);
  const [plane, local, weighted] = [HALVES, [LOCAL], [LET]].map((places: readonly number[]) =>
    indices(rows).map((row) =>
      indices(240).map(
        (column) => sum(places.map((place) => tally.values[PER_CELL * (240 * row + column) + place])) / protons,
      ),
    ),
  );
  const totals = (of: number[][]): number[] => of.map(sum);
  const [depthMeV, localMeV] = [totals(plane), totals(local)];
  return {
    plane,
    mevPerMm: depthMeV.map((own) => own / binMm),
    letKevPerUm: totals(weighted).map((own, row) => own / (depthMeV[row] - localMeV[row])),
    balanceMeV: [enteredMeV, exitedMeV, transport.lostMeV].map((own) => own / protons),
  };
}

/** The sigma of the Gaussian that fits a profile from `simulateSpot` best, less the width of the bins. */
export function coreSigmaMm(profile: readonly number[]): number {
  const sigmasMm = indices(1200).map((at) => 2 + at / 100);
  const best = maxBy(sigmasMm, (sigmaMm) => {
    const curve = profile.map((_, at) => Math.exp(-0.5 * ((at - 119.5) / sigmaMm) ** 2));
    return sum(curve.map((own, at) => own * profile[at])) / Math.hypot(...curve);
  });
  return Math.sqrt((best ?? NaN) ** 2 - 1 / 12);
}
