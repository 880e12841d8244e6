import { Fragment, type ReactElement } from 'react';
import type { Evaluation } from '../../core/evaluate/evaluate';
import type { Complication } from '../../core/evaluate/ntcp';
import { describeCheck, describeNtcp, DOSE_FIGURES, HOT_SPOT_FIGURES } from '../../core/io/results/dose-wording';
import { engineLabel } from '../../core/io/results/engine-wording';
import { groupBy } from '../../core/numbers';

interface TableProps {
  readonly evaluation: Evaluation;
}

function ScenarioHeadings({ first }: { readonly first: string }): ReactElement {
  return (
    <thead>
      <tr>
        <th>{first}</th>
        <th>Nominal</th>
        <th>Worst case</th>
      </tr>
    </thead>
  );
}

export function FigureTable({ evaluation }: TableProps): ReactElement {
  return (
    <table className="listing" aria-label="Figures of the dose">
      <ScenarioHeadings first={engineLabel(evaluation)} />
      <tbody>
        {HOT_SPOT_FIGURES.map(({ label, help, of }) => (
          <tr key={label} title={help}>
            <td>{label}</td>
            <td>{of(evaluation)}</td>
            <td />
          </tr>
        ))}
        {DOSE_FIGURES.map(({ label, help, of }) => (
          <tr key={label} title={help}>
            <td>{label}</td>
            <td>{of(evaluation.nominal)}</td>
            <td>{of(evaluation.worst)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Lists the clinical goals. The scenario that decides a goal is coloured, unless the plan is stale. */
export function GoalTable({
  evaluation,
  isStale = false,
}: TableProps & { readonly isStale?: boolean }): ReactElement | null {
  if (evaluation.goals.length === 0) return null;
  return (
    <table className="listing" aria-label="Clinical goals">
      <ScenarioHeadings first="Goal" />
      <tbody>
        {groupBy(evaluation.goals, ({ structure }) => structure).map((goals) => (
          <Fragment key={goals[0].structure}>
            <tr className="group">
              <td colSpan={3}>{goals[0].structure}</td>
            </tr>
            {goals.map((goal, at) => (
              <tr key={at} title={`Must hold in the ${goal.worstCase ? 'worst' : 'nominal'} case.`}>
                <td className="unbroken">{goal.goal}</td>
                {(['nominal', 'worst'] as const).map((scenario) => (
                  <td
                    key={scenario}
                    className={
                      isStale || goal.worstCase !== (scenario === 'worst') ? 'muted' : goal.met ? 'met' : 'missed'
                    }
                  >
                    {describeCheck(goal, scenario, isStale)}
                  </td>
                ))}
              </tr>
            ))}
          </Fragment>
        ))}
      </tbody>
    </table>
  );
}

export function NtcpTable({ evaluation }: TableProps): ReactElement | null {
  if (evaluation.complications.length === 0) return null;
  return (
    <table className="listing" aria-label="Complications">
      <thead>
        <tr>
          <th>Complication</th>
          <th>NTCP (%)</th>
        </tr>
      </thead>
      <tbody>
        {evaluation.complications.map((complication, at) => (
          <NtcpRow key={at} complication={complication} />
        ))}
      </tbody>
    </table>
  );
}

function NtcpRow({ complication }: { readonly complication: Complication }): ReactElement {
  const { name, structure, td50Gy, m, n, alphaBetaGy, source, floorPercent } = complication;
  return (
    <tr>
      <td>
        {name}
        <div className="hint">
          {structure}: TD50 {td50Gy} Gy, m {m}, n {n}
          {alphaBetaGy !== null && `, α/β ${alphaBetaGy} Gy`}.{' '}
          {floorPercent >= 0.05 && `Its floor, at no dose, is ${floorPercent.toFixed(1)} %. `}
          {source}
        </div>
      </td>
      <td>{describeNtcp(complication)}</td>
    </tr>
  );
}
