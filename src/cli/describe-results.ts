import { describeEngine } from '../core/engines/engines';
import { stoppedEarly } from '../core/evaluate/convergence';
import { exceededLimits } from '../core/evaluate/hot-spots';
import { describeGoalsMet, describePrescription } from '../core/io/results/dose-wording';
import type { PlanResult } from '../core/io/results/plan-result';
import { coversTarget } from '../core/methods/comparison';
import { layersOf } from '../core/plan/plan';
import { formatTable } from './terminal';

/** Formats a table with a row for each plan. `results` must not be empty. */
export function describeResults(results: readonly PlanResult[]): string {
  const { settings } = results[0].provenance;
  const { doseGy } = settings.prescription;
  const rows = results.map((result) => {
    const { name, plan, evaluation } = result;
    const { totalTimeS, statistics, nominal, worst } = evaluation;
    return [
      name,
      totalTimeS.toFixed(1),
      String(layersOf(plan).length),
      ...[nominal.d98Gy, nominal.d2Gy, worst.d98Gy].map((doseGy) => doseGy.toFixed(2)),
      nominal.hi.toFixed(3),
      nominal.ci.toFixed(2),
      describeGoalsMet(result),
      [
        exceededLimits(statistics, doseGy).length > 0 && 'HOT SPOT',
        stoppedEarly(evaluation) && 'NOT CONVERGED',
        !coversTarget(evaluation, doseGy) && 'misses D98 95 % or D2 107 %',
      ]
        .filter(Boolean)
        .join(', '),
    ];
  });
  const table = formatTable(
    [
      describeEngine(results[0].evaluation.engine).title,
      'Delivery (s)',
      'Layers',
      'D98 (Gy)',
      'D2 (Gy)',
      'Worst D98',
      'HI',
      'CI',
      'Goals met',
      '',
    ],
    rows,
  );
  return `For ${describePrescription(settings)}:\n${table}`;
}
