import { InputError } from '../../errors';
import { clamp, indices, roundTo } from '../../numbers';
import { seededRandom } from '../../numerics/random';
import type { Plan } from '../../plan/plan';
import type { Scenario } from '../../plan/scenarios';
import { isOwn, PART_COUNT, type Team } from '../../team';
import { nodeVolumesOf, type NodeVolumes } from '../dose-grid';
import type { DoseCase } from '../engine';
import type { Cells } from './cells';
import type { Medium } from './medium';
import { Source } from './source';
import { emptyTally, HALVES, PER_CELL, type Tally } from './tally';
import { Transport } from './transport';

/** The protons of the first round, which tells how many the whole will need. */
const FIRST_PROTONS = 80_000;
const LARGEST_BATCH = 25_000;
/** The estimate of the uncertainty has noise of its own. So a round adds at most this multiple of the protons so far. */
const GREATEST_GROWTH = 4;
/** A round aims short of the estimate while that is far off and unsure, and then a little beyond it. */
const [FAR_AIM, NEAR_AIM] = [0.9, 1.02];
const MOST_PROTONS = 2e9;
/** A step is at most this fraction of a cell, and at most this long. */
const [STEP_CELLS, LONGEST_STEP_MM] = [2 / 3, 2];

/** The state of a simulation after a round. */
export interface Simulated {
  /** This worker's own tally. The next round adds to it. */
  readonly tally: Tally;
  readonly protonCount: number;
  readonly protonsPerFraction: number;
  readonly uncertaintyPercent: number;
}

/**
 * Runs rounds of protons until the target's dose has the uncertainty of the settings. `onRound` is called after each but
 * the last. A batch's random numbers depend only on the seed, the round and its own number.
 */
export function simulate(
  { anatomy, settings }: DoseCase,
  plan: Plan,
  { shiftMm, rspScale }: Scenario,
  { medium, cells }: { readonly medium: Medium; readonly cells: Cells },
  { onProgress, onRound }: { onProgress: (share: number) => void; onRound?: (simulated: Simulated) => void },
  team: Team,
): Simulated {
  const { seed = 0, machine, dose } = settings;
  const source = new Source(plan, machine, anatomy.position, shiftMm);
  const tally = emptyTally(cells.grid);
  const setup = { medium, tally, rspScale, stepMm: Math.min(LONGEST_STEP_MM, STEP_CELLS * dose.gridMm) };
  const target = nodeVolumesOf(anatomy.target, anatomy.grid, cells.grid);

  let share = 0;
  for (let [round, protonCount, neededCount] = [0, 0, FIRST_PROTONS]; ; round++) {
    const aim = neededCount > 2 * protonCount ? FAR_AIM : NEAR_AIM;
    const count = Math.ceil(
      clamp(aim * neededCount - protonCount, FIRST_PROTONS, GREATEST_GROWTH * protonCount || FIRST_PROTONS),
    );
    const batchCount = PART_COUNT * Math.ceil(count / PART_COUNT / LARGEST_BATCH);
    const offset = seededRandom(seed, round)();
    for (const batch of indices(batchCount).filter((own) => isOwn(team, own))) {
      const [first, end] = [batch, batch + 1].map((own) => Math.round((own * count) / batchCount));
      if (round > 0) onProgress((share = clamp((protonCount + first) / neededCount, share, 1)));
      const random = seededRandom(seed, round, batch);
      const transport = new Transport(setup, random);
      source.emit({ count, first, end, offset }, random, (proton, half) => transport.follow(proton, half));
    }
    medium.moveScoresTo(tally);
    protonCount += count;
    const uncertaintyPercent = uncertaintyPercentOf(tally, cells, target, team);
    const simulated = { tally, protonCount, protonsPerFraction: source.protonsPerFraction, uncertaintyPercent };
    if (uncertaintyPercent <= dose.uncertaintyPercent) return simulated;
    neededCount = protonCount * (uncertaintyPercent / dose.uncertaintyPercent) ** 2;
    assertFeasible(neededCount, dose.uncertaintyPercent);
    onRound?.(simulated);
  }
}

/**
 * Returns the root mean square of the standard error over the target, as a percentage of its mean dose. Half the
 * difference between the doses of the two halves has the same variance as their mean.
 */
function uncertaintyPercentOf({ values }: Tally, cells: Cells, { nodes, volumesCc }: NodeVolumes, team: Team): number {
  const energiesMeV = new Float64Array(2 * nodes.length);
  nodes.forEach((node, at) => {
    for (const half of HALVES) energiesMeV[2 * at + half] = cells.pooled(node, values, PER_CELL, half);
  });
  team.sum(energiesMeV);
  let [volumeCc, doses, variances] = [0, 0, 0];
  nodes.forEach((node, at) => {
    const waterMm3 = cells.pooled(node, cells.waterMm3);
    if (waterMm3 === 0) return;
    const [first, second] = HALVES.map((half) => energiesMeV[2 * at + half] / waterMm3);
    volumeCc += volumesCc[at];
    doses += volumesCc[at] * (first + second);
    variances += volumesCc[at] * (first - second) ** 2;
  });
  return (100 * Math.sqrt(variances * volumeCc)) / doses;
}

function assertFeasible(neededCount: number, uncertaintyPercent: number): void {
  if (Number.isNaN(neededCount))
    throw new InputError('The plan gives the target no dose. Check that it was made for this target.');
  if (neededCount > MOST_PROTONS)
    throw new InputError(
      `An uncertainty of ${uncertaintyPercent} % in the target would take ${roundTo(neededCount / 1e9, 1)} billion protons, ` +
        `and the limit is ${MOST_PROTONS / 1e9} billion. Raise dose.uncertaintyPercent or dose.gridMm, and check the target.`,
    );
}
