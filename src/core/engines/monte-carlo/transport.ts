import type { Random } from '../../numerics/random';
import type { Medium } from './medium';
import { nuclearEvent } from './nuclear';
import type { Proton } from './proton';
import { LOCAL, type Tally } from './tally';
import { COLLIDED, LEFT, STEPS_PER_COLLISION, Track } from './track';
import { UNITS_PER_MEV, UNITS_PER_RANGE_MM, UNITS_PER_RSP } from './units';

/** How protons cross a medium, and where their energy is kept. */
export interface TransportSetup {
  readonly medium: Medium;
  readonly rspScale: number;
  /** A proton looks up its voxel and scores its loss at points that lie this far apart. It is at most two voxels. */
  readonly stepMm: number;
  /** The medium's scores are moved here before one of them would overflow. */
  readonly tally: Tally;
}

/**
 * Follows protons and their secondary protons through a medium. The first step of a track has a random length, so that
 * all its points are equally likely to be looked up, and the steps need not end at the faces of voxels.
 */
export class Transport {
  /** The energy of nuclear events that has given no dose. */
  lostMeV = 0;
  private readonly waiting: Proton[] = [];
  /** The step's length is rounded, so that the range that it takes is a whole number of units. */
  private readonly stepMm: number;
  private readonly track: Track;

  constructor(
    private readonly setup: TransportSetup,
    private readonly random: Random,
    /** This receives each proton that leaves the medium's grid or misses it. */
    private readonly onExit: ((proton: Proton, half: number) => void) | null = null,
  ) {
    const perMm = (setup.rspScale * UNITS_PER_RANGE_MM) / UNITS_PER_RSP;
    const rangePerStep = Math.round(perMm * setup.stepMm) | 0;
    this.stepMm = rangePerStep / perMm;
    this.track = new Track(setup.medium, this.stepMm, rangePerStep);
  }

  follow(primary: Proton, half: number): void {
    const { track } = this;
    track.half = half;
    for (let proton: Proton | undefined = primary; proton; proton = this.waiting.pop()) {
      if (!this.start(proton)) {
        this.onExit?.(proton, half);
        continue;
      }
      const ending = track.run();
      if (ending === LEFT) this.onExit?.(this.tracked(), half);
      else if (ending === COLLIDED) this.collide();
    }
    if (track.isNearlyFull) this.setup.medium.moveScoresTo(this.setup.tally);
    track.isNearlyFull = false;
  }

  /** Puts the track one step before a proton's first point in the grid. Returns false if the proton misses the grid. */
  private start({ x, y, z, u, v, w, energyMeV }: Proton): boolean {
    const { track, random } = this;
    const { medium } = this.setup;
    const entryMm = medium.entryMm(x, y, z, u, v, w);
    if (entryMm === Infinity) return false;
    const startMm = entryMm - random() * this.stepMm;
    track.x = medium.placeOf(0, x + startMm * u);
    track.y = medium.placeOf(1, y + startMm * v);
    track.z = medium.placeOf(2, z + startMm * w);
    track.u = u;
    track.v = v;
    track.w = w;
    track.range = track.tables.water.rangeOf(energyMeV);
    track.freePaths = -Math.log(1 - random());
    track.firstSteps = (1 + STEPS_PER_COLLISION * random()) | 0;
    track.seed = Math.imul(random() * 0x1000000, 0x9e3779b1) >> 1;
    return true;
  }

  private tracked(): Proton {
    const { x, y, z, u, v, w, energy } = this.track;
    const { medium } = this.setup;
    return {
      x: medium.mmAt(0, x),
      y: medium.mmAt(1, y),
      z: medium.mmAt(2, z),
      u,
      v,
      w,
      energyMeV: energy / UNITS_PER_MEV,
    };
  }

  private collide(): void {
    const { protons, localMeV, lostMeV } = nuclearEvent(this.tracked(), this.random);
    const { scores } = this.setup.medium;
    const { cell, half } = this.track;
    for (const secondary of protons) this.waiting.push(secondary);
    this.lostMeV += lostMeV;
    scores[cell + half] += Math.round(UNITS_PER_MEV * localMeV);
    scores[cell + LOCAL] += Math.round(UNITS_PER_MEV * localMeV);
  }
}
