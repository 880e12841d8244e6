import { type Machine, type MachineTiming, switchTimeS } from '../machine/machine';
import { roundTo, sum } from '../numbers';
import { FULL_TURN_DEG, turnDeg } from '../plan/arc';
import type { Layer } from '../plan/layers';
import { type Beam, mapLayers, type Plan } from '../plan/plan';
import { IdealTimer } from './ideal-time';
import { shortestMoveS } from './move';

/** Returns the irradiation time of a layer whose spots have these MU per fraction, including the spot switches. */
export function irradiationS(mu: readonly number[], machine: Machine): number {
  return roundTo(Math.max(0, mu.length - 1) * machine.spotSwitchS + sum(mu) * machine.irradiationPerMuS, 6);
}

/** Gives each layer the irradiation time that its spots take. */
export function withIrradiationTimes(plan: Plan, machine: Machine): Plan {
  return mapLayers(plan, (layer) => ({ ...layer, irradiationS: irradiationS(layer.spots.mu, machine) }));
}

/** Returns the ideal time of all beams and of the gantry moves between them. Couch rotations are not counted. */
export function planTimeS({ beams }: Plan<Layer>, machine: MachineTiming): number {
  const movesS = beams.slice(1).map(({ layers: [first] }, before) => {
    const { layers } = beams[before];
    return restToRestS(layers[layers.length - 1], first, machine);
  });
  return roundTo(sum(beams.map((beam) => beamTimeS(beam, machine))) + sum(movesS), 3);
}

/** Returns what the delivery time adds to `planTimeS`: each later beam's overhead, and any wait for the couch. */
function timeBetweenBeamsS({ beams }: Plan<Layer>, machine: Machine): number {
  const extrasS = beams.slice(1).map(({ layers: [first], couchDeg }, at) => {
    const before = beams[at];
    const gantryS = restToRestS(before.layers[before.layers.length - 1], first, machine);
    const couchS = shorterTurnDeg(before.couchDeg, couchDeg) / machine.couchVelocityDegS;
    return machine.beamOverheadS + Math.max(0, couchS - gantryS);
  });
  return sum(extrasS);
}

/** Returns both times of a plan. They are equal for a single beam. */
export function timesOf(
  plan: Plan<Layer>,
  machine: Machine,
  idealTimeS = planTimeS(plan, machine),
): { idealTimeS: number; totalTimeS: number } {
  return { idealTimeS, totalTimeS: roundTo(idealTimeS + timeBetweenBeamsS(plan, machine), 3) };
}

function shorterTurnDeg(fromDeg: number, toDeg: number): number {
  const clockwiseDeg = turnDeg(fromDeg, toDeg, 'CW');
  return Math.min(clockwiseDeg, FULL_TURN_DEG - clockwiseDeg);
}

function beamTimeS(beam: Beam<Layer>, machine: MachineTiming): number {
  if (beam.kind === 'arc') return new IdealTimer(machine).deliver(beam).idealTimeS;
  const { layers } = beam;
  return sum(
    layers.map((layer, at) => layer.irradiationS + (at > 0 ? restToRestS(layers[at - 1], layer, machine) : 0)),
  );
}

/** Returns the time between two layers with the gantry at rest. It turns the shorter way while the energy switches. */
function restToRestS(from: Layer, to: Layer, machine: MachineTiming): number {
  const switchS = switchTimeS(machine, to.energyMeV - from.energyMeV);
  const distanceDeg = shorterTurnDeg(from.gantryDeg, to.gantryDeg);
  return distanceDeg > 0 ? shortestMoveS({ fromDegS: 0, toDegS: 0, distanceDeg }, switchS, machine) : switchS;
}
