import { type Machine, switchTimeS } from '../physics/machine';
import { turnDeg } from './arc';
import { type LayerList, NOMINAL_IRRADIATION_S, type PackedLayers } from './layers';

/** Between two layers the energy changes while the gantry turns at full speed. */
function stepTimeS(machine: Machine, wetRise: number, stepDeg: number): number {
  return Math.max(switchTimeS(machine, wetRise), stepDeg / machine.maxVelocityDegS);
}

/** When each layer's irradiation begins, if the gantry needed no time to accelerate or brake. */
export function layerStartsS(
  { layers, direction }: Pick<LayerList, 'layers' | 'direction'>,
  machine: Machine,
): number[] {
  let startS = 0;
  return layers.map((layer, at) => {
    if (at === 0) return 0;
    const stepDeg = turnDeg(layers[at - 1].gantryDeg, layer.gantryDeg, direction);
    return (startS += NOMINAL_IRRADIATION_S + stepTimeS(machine, layer.wetMm - layers[at - 1].wetMm, stepDeg));
  });
}

/** When the last layer ends. */
export function timeProxyS(list: Pick<LayerList, 'layers' | 'direction'>, machine: Machine): number {
  return (layerStartsS(list, machine).at(-1) ?? 0) + NOMINAL_IRRADIATION_S;
}

/** The same, for layers whose columns are an arc's angles. */
export function packedTimeProxyS(layers: PackedLayers, spacingDeg: number, machine: Machine): number {
  const { count, columns, wetTenths } = layers;
  let totalS = count * NOMINAL_IRRADIATION_S;
  for (let at = 1; at < count; at++) {
    totalS += stepTimeS(machine, wetTenths[at] - wetTenths[at - 1], (columns[at] - columns[at - 1]) * spacingDeg);
  }
  return totalS;
}
