import type { ReactElement } from 'react';
import type { Front } from '../../core/io/results/front-file';
import type { PlanResult } from '../../core/io/results/plan-result';
import { shortName } from '../../core/methods/comparison';
import { flexiArc } from '../../core/methods/flexi-arc/flexi-arc';
import { LegendMark, PlanMark } from '../PlanMark';
import { XyPlot } from '../XyPlot';
import type { Size } from '../size';

const LEGEND = [
  { caption: 'Suggested', verdict: { suggested: true, realistic: true } },
  { caption: 'Short, covering', verdict: { suggested: false, realistic: true } },
  { caption: 'Other', verdict: { suggested: false, realistic: false } },
  { caption: 'Not on the front', verdict: null },
].map(({ caption, verdict }) => ({
  caption,
  mark: <LegendMark colour={verdict ? 'var(--accent)' : 'var(--band)'} verdict={verdict} />,
}));

/** Plots the coverage front, and labels each arc that has a dose. */
export function FrontPlot({
  front: { front },
  doses,
  ...size
}: Size & { readonly front: Front; readonly doses: readonly PlanResult[] }): ReactElement {
  const named = doses.flatMap(({ name, kind, list }) =>
    list ? [{ ...list, name: shortName({ name, kind }), kind }] : [],
  );
  const all = [...front, ...named];
  return (
    <XyPlot
      {...size}
      label="Coverage against estimated time"
      x={{ title: 'Estimated time at 1 s a layer (s)', values: all.map(({ idealTimeS }) => idealTimeS) }}
      y={{ title: 'Minimum coverage (layers)', values: [0, ...all.map(({ coverageMin }) => coverageMin + 0.5)] }}
      legend={LEGEND}
    >
      {(x, y) => (
        <>
          {front.map((plan, at) => (
            <g key={at} transform={`translate(${x(plan.idealTimeS)} ${y(plan.coverageMin)})`}>
              <PlanMark colour="var(--accent)" verdict={plan} />
            </g>
          ))}
          {named.map(({ name, kind, idealTimeS, coverageMin }, at) => (
            <g key={at} transform={`translate(${x(idealTimeS)} ${y(coverageMin)})`}>
              {kind !== flexiArc.kind && <PlanMark colour="var(--band)" verdict={null} />}
              <text className="halo" x={4} y={-11} textAnchor="end">
                {name}
              </text>
            </g>
          ))}
        </>
      )}
    </XyPlot>
  );
}
