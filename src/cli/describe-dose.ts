import {
  describeCheck,
  describeConvergence,
  describeNtcp,
  DOSE_FIGURES,
  HOT_SPOT_FIGURES,
} from '../core/io/results/dose-wording';
import { biologyTablesOf, describeSimulation, engineLabel } from '../core/io/results/engine-wording';
import type { PlanResult } from '../core/io/results/plan-result';
import { countsOf } from '../core/plan/plan';
import { countOf } from '../core/text';
import { formatTable } from './terminal';

export function describeDose({ plan, evaluation }: PlanResult): string {
  const { layerCount, spotCount } = countsOf(plan);
  const figures = [
    ...HOT_SPOT_FIGURES.map(({ label, of }) => [label, of(evaluation), '']),
    ...DOSE_FIGURES.map(({ label, of }) => [label, of(evaluation.nominal), of(evaluation.worst)]),
  ];
  const goals = evaluation.goals.map((goal) => [
    goal.structure,
    goal.goal,
    describeCheck(goal, 'nominal'),
    describeCheck(goal, 'worst'),
    goal.met ? 'met' : 'MISSED',
  ]);
  const complications = evaluation.complications.map((own) => [own.name, own.structure, describeNtcp(own), own.source]);
  const simulation = describeSimulation(evaluation);
  return [
    `${countOf(layerCount, 'layer')} and ${countOf(spotCount, 'spot')}, with a delivery time of ${evaluation.totalTimeS.toFixed(1)} s. ` +
      `The weights are ${describeConvergence(evaluation)}.`,
    formatTable([engineLabel(evaluation), 'Nominal', 'Worst case'], figures),
    ...(goals.length > 0 ? [formatTable(['Structure', 'Goal', 'Nominal', 'Worst case', ''], goals)] : []),
    ...(complications.length > 0 ? [formatTable(['Endpoint', 'Structure', 'NTCP (%)', 'Source'], complications)] : []),
    ...biologyTablesOf(evaluation).map(
      ({ caption, rows: [headings, ...rows] }) => `${caption}:\n${formatTable(headings, rows)}`,
    ),
    ...(simulation ? [simulation] : []),
  ].join('\n\n');
}
