import { describeEngine } from '../../engines/engines';
import { stoppedEarly } from '../../evaluate/convergence';
import type { DoseSettings, Endpoint, Objective } from '../../evaluate/dose-settings';
import type { Evaluation } from '../../evaluate/evaluate';
import type { DoseFigures } from '../../evaluate/figures';
import type { GoalResult } from '../../evaluate/goals';
import { exceededLimits, HOT_SPOT_LIMITS } from '../../evaluate/hot-spots';
import type { Complication } from '../../evaluate/ntcp';
import { type ComparedPlan, coversTarget } from '../../methods/comparison';
import { countsOf } from '../../plan/plan';
import type { DerivedStructure } from '../../raytrace/anatomy';
import type { Settings } from '../../settings/settings';
import { countOf, firstFew } from '../../text';
import type { PlanResult } from './plan-result';

interface DoseFigure {
  readonly label: string;
  readonly help: string;
  readonly of: (figures: DoseFigures) => string;
}

const doseTo = (percent: number, key: keyof DoseFigures): DoseFigure => ({
  label: `D${percent} (Gy)`,
  help: `${percent} % of the target gets at least this dose, in Gy (RBE).`,
  of: (figures) => figures[key].toFixed(2),
});

/** The label, help text and formatting of each dose figure, shared by all places that show them. */
export const DOSE_FIGURES: readonly DoseFigure[] = [
  doseTo(98, 'd98Gy'),
  doseTo(95, 'd95Gy'),
  doseTo(50, 'd50Gy'),
  doseTo(2, 'd2Gy'),
  { label: 'HI', help: 'Homogeneity index: (D2 − D98) / D50.', of: ({ hi }) => hi.toFixed(3) },
  {
    label: 'CI',
    help: "Conformity index: the reference isodose's volume over the target's.",
    of: ({ ci }) => ci.toFixed(2),
  },
  {
    label: 'Integral dose (Gy L)',
    help: "The body's mean dose times its volume.",
    of: ({ integralDoseGyL }) => integralDoseGyL.toFixed(1),
  },
];

/** The hot spots, which come first among a plan's figures. They are those of the nominal scenario. */
export const HOT_SPOT_FIGURES = HOT_SPOT_LIMITS.map(({ key, where, limitPercent }) => ({
  label: key === 'bodyMaxGy' ? 'Body D0.03cc (Gy)' : 'Outside D0.03cc (Gy)',
  help: `The dose of the hottest 0.03 cm³ ${where}. The limit is ${limitPercent} % of the prescription.`,
  of: ({ statistics }: Evaluation): string => statistics?.[key].toFixed(2) ?? NOT_JUDGED,
}));

/** Formats a goal's value, such as "57.31 Gy ✓". A stale value gets no tick or cross. */
export function describeCheck(goal: GoalResult, scenario: 'nominal' | 'worst', isStale = false): string {
  const { value, passed } = goal[scenario];
  return `${value.toFixed(2)} ${goal.unit}${isStale ? '' : passed ? ' ✓' : ' ✗'}`;
}

/** One row of the comparison table. */
export interface ComparedFigure {
  readonly label: string;
  readonly of: (result: PlanResult) => string;
}

const NOT_JUDGED = '–';
const STALE = 'stale';

/** Returns the rows of the comparison table, by the title of their group. */
export function comparedFigures({ prescription, oars, dose }: Settings): Record<string, ComparedFigure[]> {
  const targetIn = (scenario: 'nominal' | 'worst'): ComparedFigure[] =>
    DOSE_FIGURES.map(({ label, of }) => ({ label, of: ({ evaluation }) => of(evaluation[scenario]) }));
  return {
    Delivery: [
      { label: 'Delivery time (s)', of: ({ evaluation }) => evaluation.totalTimeS.toFixed(1) },
      { label: 'Without overheads (s)', of: ({ evaluation }) => evaluation.idealTimeS.toFixed(1) },
      { label: 'Layers', of: ({ plan }) => String(countsOf(plan).layerCount) },
      { label: 'Sectors or fields', of: ({ plan }) => String(countsOf(plan).sectorCount) },
      { label: 'Spots', of: ({ plan }) => String(countsOf(plan).spotCount) },
    ],
    Verdict: [
      { label: 'Dose engine', of: ({ evaluation }) => describeEngine(evaluation.engine).title },
      {
        label: 'Within the hot-spot limits',
        of: ({ evaluation: { statistics }, isStale }) =>
          isStale
            ? STALE
            : !statistics
              ? NOT_JUDGED
              : exceededLimits(statistics, prescription.doseGy).length > 0
                ? 'NO'
                : 'yes',
      },
      {
        label: 'D98 ≥ 95 % and D2 ≤ 107 %',
        of: ({ evaluation, isStale }) =>
          isStale ? STALE : coversTarget(evaluation, prescription.doseGy) ? 'yes' : 'NO',
      },
      { label: 'Goals met', of: describeGoalsMet },
      { label: 'Weights', of: ({ evaluation }) => describeConvergence(evaluation) },
    ],
    Nominal: [
      ...HOT_SPOT_FIGURES.map(({ label, of }): ComparedFigure => ({ label, of: ({ evaluation }) => of(evaluation) })),
      ...targetIn('nominal'),
    ],
    'Worst case': targetIn('worst').filter(({ label }) => !/^(D50|Integral)/.test(label)),
    'Mean dose (Gy)': oars.map(({ name }) => ({
      label: name,
      of: ({ evaluation }) => evaluation.organMeanGy[name].toFixed(2),
    })),
    'NTCP (%)': dose.endpoints.map((endpoint) => ({
      label: `${endpoint.name} (${endpoint.structure})`,
      of: ({ evaluation }) => {
        const complication = complicationOf(evaluation, endpoint);
        return complication ? describeNtcp(complication) : NOT_JUDGED;
      },
    })),
  };
}

export function describeGoalsMet({ evaluation: { goals }, isStale }: ComparedPlan): string {
  return isStale ? STALE : `${goals.filter(({ met }) => met).length} of ${goals.length}`;
}

export function describeConvergence({ convergence }: Evaluation): string {
  return convergence ? (convergence.converged ? 'converged' : 'NOT CONVERGED') : 'as given';
}

/** Returns a sentence that names the plans whose weights stopped early, or null if there are none. */
export function describeUnconverged(results: readonly ComparedPlan[]): string | null {
  const names = results.filter(({ evaluation }) => stoppedEarly(evaluation)).map(({ name }) => `“${name}”`);
  return names.length > 0 ? `Not converged: the spot weights of ${firstFew(names)} stopped early.` : null;
}

export function complicationOf({ complications }: Evaluation, { name, structure }: Endpoint): Complication | undefined {
  return complications.find((own) => own.name === name && own.structure === structure);
}

/** A probability that cannot be told from the model's floor is marked, so that it is not taken for a risk of the plan. */
export function describeNtcp({ ntcpPercent, floorPercent }: Complication): string {
  const text = ntcpPercent.toFixed(1);
  return text === floorPercent.toFixed(1) && Number(text) > 0 ? `${text} (floor)` : text;
}

export const OBJECTIVE_NAMES: Record<Objective['kind'], string> = {
  uniform: 'Uniform',
  min: 'Minimum',
  max: 'Maximum',
  mean: 'Max. mean',
  minMean: 'Min. mean',
  minDoseVolume: 'Min. DVH',
  maxDoseVolume: 'Max. DVH',
  fallOff: 'Fall-off',
};

export function describeObjective({
  structure,
  kind,
  doseGy,
  volumePercent,
  distanceMm,
  weight,
  robust,
}: Objective): string {
  const extent =
    kind === 'fallOff' ? ` within ${distanceMm} mm` : kind.endsWith('DoseVolume') ? ` to ${volumePercent} %` : '';
  return `${structure}: ${OBJECTIVE_NAMES[kind]} ${doseGy} Gy${extent}, weight ${weight}${robust ? ', robust' : ''}`;
}

export function describeDerived({ union, marginMm, minus }: DerivedStructure): string {
  const margin = marginMm === 0 ? '' : `, ${marginMm > 0 ? 'grown' : 'shrunk'} by ${Math.abs(marginMm)} mm`;
  return `${union.join(' and ')}${margin}${minus.length > 0 ? `, less ${minus.join(' and ')}` : ''}`;
}

export function describePrescription({ prescription: { doseGy, fractions }, dose }: DoseSettings): string {
  return `${doseGy} Gy (RBE ${dose.rbe}) in ${countOf(fractions, 'fraction')}, to the target's ${dose.normalisation}`;
}

/** Returns a sentence that names the stale plans. At least one plan must be stale. */
export function describeStale(results: readonly ComparedPlan[]): string {
  const names = results.filter(({ isStale }) => isStale).map(({ name }) => `“${name}”`);
  const which =
    names.length === results.length ? 'these doses were' : `${firstFew(names)} ${names.length === 1 ? 'was' : 'were'}`;
  return `Stale: the settings have changed since ${which} calculated. A stale plan gets no verdict.`;
}
