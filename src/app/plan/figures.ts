import { describeGoalsMet } from '../../core/io/results/dose-wording';
import type { PlanResult } from '../../core/io/results/plan-result';
import type { ScoredLayerList } from '../../core/methods/flexi-arc/scoring';

interface Figure {
  readonly label: string;
  readonly help: string;
  readonly of: (list: ScoredLayerList) => string;
  /** The figure that takes this one's place once the list has a dose. */
  readonly withDose?: { readonly label: string; readonly help: string; readonly of: (dose: PlanResult) => string };
}

const WORST = 'with the range short, nominal or long by the range error, whichever is worst.';

/** The label, help text and formatting of each figure of a layer list, shared by all places that show them. */
export const FIGURES: readonly Figure[] = [
  {
    label: 'Est. time',
    help: 'The estimated time: the quickest delivery if each layer took 1 s. A plan has a delivery time only once it has spots.',
    of: ({ idealTimeS }) => `${idealTimeS.toFixed(1)} s`,
    withDose: {
      label: 'Delivery time',
      help: 'The quickest delivery of one fraction, with the time that its spots take.',
      of: ({ evaluation }) => `${evaluation.totalTimeS.toFixed(1)} s`,
    },
  },
  {
    label: 'Min. coverage',
    help: 'How many layers reach the least covered target voxel.',
    of: ({ coverageMin }) => coverageMin.toFixed(2),
  },
  {
    label: '10th percentile',
    help: 'Nine tenths of the target are covered at least this often.',
    of: ({ coverageLow }) => coverageLow.toFixed(2),
  },
  {
    label: 'Time proxy',
    help: 'The delivery time at 1 s a layer, if the gantry needed no time to accelerate.',
    of: ({ timeProxyS }) => `${timeProxyS.toFixed(1)} s`,
    withDose: { label: 'Goals met', help: 'The clinical goals, and the limits on hot spots.', of: describeGoalsMet },
  },
  { label: 'Worst min.', help: `The minimum ${WORST}`, of: ({ worstCoverageMin }) => worstCoverageMin.toFixed(2) },
  {
    label: 'Worst 10th',
    help: `The 10th percentile ${WORST}`,
    of: ({ worstCoverageLow }) => worstCoverageLow.toFixed(2),
  },
  {
    label: 'Layers',
    help: 'One energy at each of this many gantry angles.',
    of: ({ layerCount }) => String(layerCount),
  },
  { label: 'Sectors', help: 'Runs of falling energy.', of: ({ sectorCount }) => String(sectorCount) },
  {
    label: 'Range shifter',
    help: 'Its water-equivalent thickness. The energies allow for it.',
    of: ({ rangeShifterMm }) => (rangeShifterMm > 0 ? `${rangeShifterMm} mm` : 'None'),
  },
];

/** A plan with a dose has one delivery time, so the estimates are not shown beside it. */
export function figuresOf(list: ScoredLayerList, dose?: PlanResult): { label: string; help: string; value: string }[] {
  return FIGURES.map(({ withDose, ...figure }) =>
    dose && withDose ? { ...withDose, value: withDose.of(dose) } : { ...figure, value: figure.of(list) },
  );
}

export function describePlan(list: ScoredLayerList): string {
  return FIGURES.map(({ label, of }) => `${label} ${of(list)}`).join(', ');
}
