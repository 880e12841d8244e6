import { describeEngine } from '../../engines/engines';
import type { Evaluation } from '../../evaluate/evaluate';
import type { GammaPassRates } from '../../evaluate/simulated/gamma';
import { LET_THRESHOLD_PERCENT } from '../../evaluate/simulated/let';
import { describeGoalsMet } from './dose-wording';
import type { PlanResult } from './plan-result';

/** A table with its caption. The first row holds the headings. */
export interface WordedTable {
  readonly caption: string;
  readonly rows: readonly (readonly string[])[];
}

/** Returns the engine's title, with the statistical uncertainty if it has one, as in "Monte Carlo, ±1.0 %". */
export function engineLabel({ engine, uncertaintyPercent }: Pick<Evaluation, 'engine' | 'uncertaintyPercent'>): string {
  const { title } = describeEngine(engine);
  return uncertaintyPercent === undefined ? title : `${title}, ±${uncertaintyPercent.toFixed(1)} %`;
}

export function describeGamma({ pass2Percent2Mm, pass3Percent3Mm }: GammaPassRates): string {
  return `${pass2Percent2Mm.toFixed(1)} % pass at 2 %/2 mm and ${pass3Percent3Mm.toFixed(1)} % at 3 %/3 mm`;
}

/** Returns the sentences on a simulation's noise and on the pencil beam's agreement with it, or null for another dose. */
export function describeSimulation({ protonCount, uncertaintyPercent, pencilBeamGamma }: Evaluation): string | null {
  if (protonCount === undefined || uncertaintyPercent === undefined || !pencilBeamGamma) return null;
  return (
    `${(protonCount / 1e6).toFixed(2)} million protons give an uncertainty of ${uncertaintyPercent.toFixed(2)} % in the target. ` +
    `In the gamma test of the pencil beam against this dose, ${describeGamma(pencilBeamGamma)}.`
  );
}

/** Returns a sentence on a plan that a comparison has chosen, and that Monte Carlo has then corrected. */
export function describeConfirmed(confirmed: PlanResult): string {
  const { nominal, worst, totalTimeS } = confirmed.evaluation;
  return (
    `Corrected and computed by Monte Carlo, “${confirmed.name}” meets ${describeGoalsMet(confirmed)} goals in ` +
    `${totalTimeS.toFixed(1)} s, with a D98 of ${nominal.d98Gy.toFixed(2)} Gy (${worst.d98Gy.toFixed(2)} Gy in the worst case) ` +
    `and a D2 of ${nominal.d2Gy.toFixed(2)} Gy.`
  );
}

/** Returns the tables of LET and of variable RBE. A dose that was not simulated has none. */
export function biologyTablesOf({ let: byStructure, variableRbe, statistics }: Evaluation): WordedTable[] {
  if (!byStructure || !variableRbe || !statistics) return [];
  const ofLet = Object.entries(byStructure).map(([name, own]) => [
    name,
    ...[own.volumeCc, own.meanKevPerUm, own.let98KevPerUm, own.let50KevPerUm, own.let2KevPerUm].map((value) =>
      value.toFixed(2),
    ),
  ]);
  const ofRbe = Object.entries(variableRbe).flatMap(([name, { alphaBetaGy, mcnamara, wedenberg }]) =>
    Object.entries({ Constant: statistics.structures[name].nominal, McNamara: mcnamara, Wedenberg: wedenberg }).map(
      ([model, { d98Gy, meanGy, d2Gy, nearMaxGy }], at) => [
        at === 0 ? `${name} (α/β ${alphaBetaGy} Gy)` : '',
        model,
        ...[d98Gy, meanGy, d2Gy, nearMaxGy].map((doseGy) => doseGy.toFixed(1)),
      ],
    ),
  );
  return [
    {
      caption: `Dose-averaged LET in keV/µm, where the dose is at least ${LET_THRESHOLD_PERCENT} % of the prescription`,
      rows: [['Structure', 'cm³', 'Mean', 'L98', 'L50', 'L2'], ...ofLet],
    },
    {
      caption: 'Nominal dose in Gy (RBE), with a constant and a variable RBE',
      rows: [['Structure', 'RBE', 'D98', 'Mean', 'D2', 'D0.03cc'], ...ofRbe],
    },
  ];
}
