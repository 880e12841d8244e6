import { beamDataAt, type BeamData, type Machine } from '../../machine/machine';
import { clamp, sum } from '../../numbers';
import type { Random } from '../../numerics/random';
import { gantryFrame, type PatientPosition } from '../../patient/beam-direction';
import { type Grid, vector3, type Vector3 } from '../../patient/grid';
import { wholeGrid } from '../../patient/mask';
import type { Plan, Spots } from '../../plan/plan';
import { fieldAround } from '../../raytrace/field';
import { Medium } from './medium';
import { NORMAL_SHIFT, normalTable } from './normals';
import type { Proton } from './proton';
import { emptyTally, HALVES } from './tally';
import { type TransportSetup, Transport } from './transport';
import { GREATEST_PROTON_MEV, meanEnergyMeV } from './water';

/** The range shifter is a square that is wider than any field. */
const SHIFTER_WIDTH_MM = 1200;
const SHIFTER_STEP_MM = 2.5;
/** The steps of a 3D low-discrepancy sequence, in units of 2⁻³²: 1/g, 1/g² and 1/g³, where g⁴ = g + 1. */
const EVEN_STEPS = Int32Array.of(0xd1b54a33, 0xabc98389, 0x8cb92ba7);

interface SourceLayer extends BeamData {
  readonly spots: Spots;
  /** The gantry's three axes and then its isocentre, in the patient's coordinates. */
  readonly axes: Float64Array;
  readonly shifter: TransportSetup | null;
}

/** A stretch of the protons that are dealt to all spots of a plan. */
export interface Batch {
  readonly count: number;
  readonly first: number;
  readonly end: number;
  /** A random number between 0 and 1, which decides how each spot's share is rounded to whole protons. */
  readonly offset: number;
}

/** The protons of a plan. They leave a point source, with Gaussian spreads in energy and in the isocentre plane. */
export class Source {
  readonly protonsPerFraction: number;
  private readonly layers: readonly SourceLayer[];
  private readonly normals = normalTable();

  /** `shiftMm` is the shift of the patient relative to the beam. */
  constructor(
    plan: Plan,
    private readonly machine: Machine,
    position: PatientPosition,
    shiftMm: Vector3,
  ) {
    this.layers = plan.beams.flatMap(({ layers, couchDeg, rangeShifterMm, isocentreMm }) => {
      const shifter = rangeShifterMm > 0 ? shifterOf(rangeShifterMm, machine) : null;
      const centreMm = vector3((axis) => isocentreMm[axis] - shiftMm[axis]);
      return layers.map(({ gantryDeg, energyMeV, spots }) => {
        const { x, y, towardSource } = gantryFrame(gantryDeg, couchDeg, position);
        const axes = Float64Array.of(...x, ...y, ...towardSource, ...centreMm);
        return { ...beamDataAt(machine, energyMeV), energyMeV: meanEnergyMeV(energyMeV), spots, axes, shifter };
      });
    });
    this.protonsPerFraction = sum(this.layers.map(({ spots, protonsPerMu }) => protonsPerMu * sum(spots.mu)));
  }

  /**
   * Deals `count` protons to the spots in delivery order, evenly by their weights, and emits those from `first` to just
   * before `end`. Neighbouring protons cross the same voxels, which then stay in the processor's cache. `receive` gets each
   * proton that passes the range shifter, secondary ones too, in the patient's axes and with the half that it belongs to.
   */
  emit({ count, first, end, offset }: Batch, random: Random, receive: (proton: Proton, half: number) => void): void {
    let [dealt, next] = [offset, first];
    const bits = new Int32Array(3 * HALVES.length);
    for (const layer of this.layers) {
      const enter = (proton: Proton, half: number): void => receive(inPatientAxes(proton, layer), half);
      const shifter = layer.shifter && new Transport(layer.shifter, random, enter);
      for (let spot = 0; spot < layer.spots.mu.length && next < end; spot++) {
        dealt += (count * layer.spots.mu[spot] * layer.protonsPerMu) / this.protonsPerFraction;
        if (next + 1 > dealt) continue;
        for (let at = 0; at < bits.length; at++) bits[at] = random() * 2 ** 32;
        for (; next < end && next + 1 <= dealt; next++) {
          const proton = this.draw(layer, spot, bits, 3 * (next & 1));
          if (shifter) shifter.follow(proton, next & 1);
          else enter(proton, next & 1);
        }
      }
    }
  }

  /**
   * Returns a proton at the source, in the gantry's axes around the isocentre. Position and energy follow an even sequence,
   * whose state is the three `bits` from `at`. Each half has its own random start, so the halves stay independent.
   */
  private draw(layer: SourceLayer, spot: number, bits: Int32Array, at: number): Proton {
    const { spots, spotSigmaMm, energyMeV, spreadPercent } = layer;
    const { sourceDistanceMm } = this.machine;
    for (let axis = 0; axis < 3; axis++) bits[at + axis] = (bits[at + axis] + EVEN_STEPS[axis]) | 0;
    const xMm = spots.xMm[spot] + spotSigmaMm * this.normals[bits[at] >>> NORMAL_SHIFT];
    const yMm = spots.yMm[spot] + spotSigmaMm * this.normals[bits[at + 1] >>> NORMAL_SHIFT];
    const excess = (spreadPercent / 100) * this.normals[bits[at + 2] >>> NORMAL_SHIFT];
    const perMm = 1 / Math.sqrt(xMm * xMm + yMm * yMm + sourceDistanceMm * sourceDistanceMm);
    return {
      x: 0,
      y: 0,
      z: sourceDistanceMm,
      u: xMm * perMm,
      v: yMm * perMm,
      w: -sourceDistanceMm * perMm,
      energyMeV: clamp(energyMeV * (1 + excess), 0, GREATEST_PROTON_MEV),
    };
  }
}

/** Returns a slab of water in the gantry's axes. Its steps divide its thickness, so that they add no range spread. */
function shifterOf(thicknessMm: number, { rangeShifterDistanceMm }: Machine): TransportSetup {
  const grid: Grid = {
    size: [1, 1, 1],
    originMm: [0, 0, rangeShifterDistanceMm + thicknessMm / 2],
    spacingMm: [SHIFTER_WIDTH_MM, SHIFTER_WIDTH_MM, thicknessMm],
  };
  const stoppingPower = fieldAround(wholeGrid(grid));
  stoppingPower.values.fill(1);
  return {
    medium: new Medium(grid, grid, stoppingPower),
    rspScale: 1,
    stepMm: thicknessMm / Math.ceil(thicknessMm / SHIFTER_STEP_MM),
    tally: emptyTally(grid),
  };
}

function inPatientAxes({ x, y, z, u, v, w, energyMeV }: Proton, { axes: m }: SourceLayer): Proton {
  return {
    x: x * m[0] + y * m[3] + z * m[6] + m[9],
    y: x * m[1] + y * m[4] + z * m[7] + m[10],
    z: x * m[2] + y * m[5] + z * m[8] + m[11],
    u: u * m[0] + v * m[3] + w * m[6],
    v: u * m[1] + v * m[4] + w * m[7],
    w: u * m[2] + v * m[5] + w * m[8],
    energyMeV,
  };
}
