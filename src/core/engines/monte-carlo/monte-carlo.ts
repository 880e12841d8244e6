import { ALONE } from '../../team';
import { doseGridOf, type DoseVolume, GY_MM3_PER_MEV, nodeCount } from '../dose-grid';
import type { DoseCase, DoseEngine } from '../engine';
import { Cells } from './cells';
import { Medium } from './medium';
import { simulate, type Simulated } from './simulation';
import { HALVES, LET, LOCAL, PER_CELL } from './tally';

/** Follows single protons through the range shifter and the CT, and scores the dose to water and its LET. */
export const monteCarlo: DoseEngine = {
  name: 'monte-carlo',
  title: 'Monte Carlo',
  notice:
    'The dose comes from a Monte Carlo simulation of protons, for a machine that is not commissioned. It leaves out the dose of ' +
    'neutrons and photons.',

  dose(doseCase, plan, scenarios, onProgress, team = ALONE, onEstimate?) {
    const { settings } = doseCase;
    const matter = matterOf(doseCase);
    const { cells } = matter;
    const { grid, nodes } = cells;
    const scenarioCount = scenarios.length;
    const [dosesGy, noiseGy] = HALVES.map(() => new Float32Array(scenarioCount * nodes.length));
    const slots = new Int32Array(nodeCount(grid)).fill(-1);
    const sampling = { noiseGy, uncertaintyPercent: 0, protonCount: 0, letKevPerUm: new Float32Array(slots.length) };

    scenarios.forEach((scenario, at) => {
      const gyMm3PerMeV = ({ protonsPerFraction, protonCount }: Simulated): number =>
        (GY_MM3_PER_MEV * settings.dose.rbe * settings.prescription.fractions * protonsPerFraction) /
        (protonCount * scenario.rspScale);
      const onRound = (round: Simulated): void => {
        const energiesMeV = bothHalves(round);
        team.sum(energiesMeV);
        onEstimate?.(volumeOf(energiesMeV, cells, gyMm3PerMeV(round)), round.uncertaintyPercent);
      };
      const callbacks = {
        onProgress: (share: number) => onProgress((at + share) / scenarioCount),
        ...(onEstimate && at === 0 && { onRound }),
      };
      const simulated = simulate(doseCase, plan, scenario, matter, callbacks, team);
      const [{ values }, factor] = [simulated.tally, gyMm3PerMeV(simulated)];
      team.sum(values);
      for (let point = 0; point < nodes.length; point++) {
        const node = nodes[point];
        const firstMeV = cells.pooled(node, values, PER_CELL, HALVES[0]);
        const secondMeV = cells.pooled(node, values, PER_CELL, HALVES[1]);
        if (firstMeV + secondMeV <= 0) continue;
        const gyPerMeV = factor / cells.pooled(node, cells.waterMm3);
        slots[node] = scenarioCount * point;
        dosesGy[slots[node] + at] = gyPerMeV * (firstMeV + secondMeV);
        noiseGy[slots[node] + at] = gyPerMeV * (firstMeV - secondMeV);
        const ofProtonsMeV = at === 0 ? firstMeV + secondMeV - cells.pooled(node, values, PER_CELL, LOCAL) : 0;
        if (ofProtonsMeV > 0)
          sampling.letKevPerUm[node] = Math.max(0, cells.pooled(node, values, PER_CELL, LET)) / ofProtonsMeV;
      }
      sampling.protonCount += simulated.protonCount;
      if (at === 0) sampling.uncertaintyPercent = simulated.uncertaintyPercent;
    });
    return { grid, scenarioCount, slots, dosesGy, sampling };
  },
};

/** A plan is simulated several times while it is corrected, so the patient's medium is kept. Its scores are 0 between. */
const knownMatter = new WeakMap<DoseCase['anatomy'], { medium: Medium; cells: Cells }>();

function matterOf(doseCase: DoseCase): { medium: Medium; cells: Cells } {
  const { anatomy, settings } = doseCase;
  const known = knownMatter.get(anatomy);
  if (known?.medium.grid.spacingMm[0] === settings.dose.gridMm) return known;
  const medium = new Medium(doseGridOf(doseCase), anatomy.grid, anatomy.stoppingPower);
  const matter = { medium, cells: new Cells(medium) };
  knownMatter.set(anatomy, matter);
  return matter;
}

function bothHalves({ tally: { values } }: Simulated): Float64Array {
  const energiesMeV = new Float64Array(values.length / PER_CELL);
  for (let cell = 0; cell < energiesMeV.length; cell++)
    energiesMeV[cell] = values[PER_CELL * cell + HALVES[0]] + values[PER_CELL * cell + HALVES[1]];
  return energiesMeV;
}

function volumeOf(energiesMeV: Float64Array, cells: Cells, gyMm3PerMeV: number): DoseVolume {
  const dosesGy = new Float32Array(energiesMeV.length);
  for (const node of cells.nodes) {
    const energyMeV = cells.pooled(node, energiesMeV);
    if (energyMeV > 0) dosesGy[node] = (gyMm3PerMeV * energyMeV) / cells.pooled(node, cells.waterMm3);
  }
  return { grid: cells.grid, dosesGy };
}
