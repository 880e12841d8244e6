import type { CoverageFigures } from '../arc/coverage';
import { emptyPackedLayers, type LayerList, NOMINAL_IRRADIATION_S, type PackedLayers } from '../arc/layers';
import { laySectors } from '../arc/sectors';
import { packedTimeProxyS, timeProxyS } from '../arc/time-proxy';
import { indices, roundTo } from '../numbers';
import { layerEnergyMeV, type Machine } from '../physics/machine';
import { TENTHS_PER_MM } from '../physics/wet';
import type { ArcProblem } from './arc-problem';
import type { CheckedPlan } from './checker';
import type { Tradeoff } from './pick';

/** What a layer list achieves, over all target voxels. */
export interface PlanFigures extends CoverageFigures {
  readonly timeProxyS: number;
  readonly layerCount: number;
  readonly sectorCount: number;
}

export interface Plan extends PlanFigures, LayerList {}

/** Finer than the stored weights: see docs/method.md. */
const FIGURE_DECIMALS = 3;

export function planOf(list: LayerList, coverage: CoverageFigures, machine: Machine): Plan {
  return {
    timeProxyS: roundTo(timeProxyS(list, machine), FIGURE_DECIMALS),
    coverageMin: roundTo(coverage.coverageMin, FIGURE_DECIMALS),
    coverageLow: roundTo(coverage.coverageLow, FIGURE_DECIMALS),
    coverageMean: roundTo(coverage.coverageMean, FIGURE_DECIMALS),
    layerCount: list.layers.length,
    sectorCount: new Set(list.layers.map(({ sector }) => sector)).size,
    ...list,
  };
}

function layOut({ sectors }: CheckedPlan, problem: ArcProblem): PackedLayers {
  const packed = emptyPackedLayers(problem.anglesDeg.length);
  laySectors(sectors, problem, packed);
  return packed;
}

export function tradeoffOf(checked: CheckedPlan, problem: ArcProblem): Tradeoff {
  return {
    timeProxyS: roundTo(
      packedTimeProxyS(layOut(checked, problem), problem.spacingDeg, problem.machine),
      FIGURE_DECIMALS,
    ),
    coverageMin: roundTo(checked.coverageMin, FIGURE_DECIMALS),
    coverageLow: roundTo(checked.coverageLow, FIGURE_DECIMALS),
  };
}

/** A plan of the search, written out layer by layer. */
export function spellOut(checked: CheckedPlan, problem: ArcProblem): Plan {
  const { machine, delivery, anglesDeg } = problem;
  const packed = layOut(checked, problem);
  const layers = indices(packed.count).map((at) => {
    const wetMm = packed.wetTenths[at] / TENTHS_PER_MM;
    return {
      gantryDeg: anglesDeg[packed.columns[at]],
      wetMm,
      energyMeV: layerEnergyMeV(machine, wetMm, delivery.rangeShifterMm),
      sector: packed.sectors[at],
      irradiationS: NOMINAL_IRRADIATION_S,
    };
  });
  return planOf({ ...delivery, layers }, checked, machine);
}
