import { type Machine, switchTimeS } from '../physics/machine';
import { turnDeg } from './arc';
import { type LayerList, NOMINAL_IRRADIATION_S, type PackedLayers } from './layers';

/** Between two layers the energy changes while the gantry turns at full speed. */
function stepTimeS(machine: Machine, wetRise: number, stepDeg: number): number {
  return Math.max(switchTimeS(machine, wetRise), stepDeg / machine.maxVelocityDegS);
}

/** Delivery time if the gantry needed no time to accelerate or brake. */
export function timeProxyS({ layers, direction }: Pick<LayerList, 'layers' | 'direction'>, machine: Machine): number {
  return layers.slice(1).reduce((totalS, layer, before) => {
    const stepDeg = turnDeg(layers[before].gantryDeg, layer.gantryDeg, direction);
    return totalS + stepTimeS(machine, layer.wetMm - layers[before].wetMm, stepDeg);
  }, layers.length * NOMINAL_IRRADIATION_S);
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
