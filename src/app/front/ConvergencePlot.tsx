import type { ReactElement } from 'react';
import { CartesianGrid, Line, LineChart, XAxis, YAxis } from 'recharts';
import type { Milestone } from '../../core/preselect/search';
import { AXIS_STYLE, axisOver, xTitle, yTitle } from '../ui/axis';
import type { Size } from '../ui/Measured';

/** The front's hypervolume after each round. Where it levels off, a longer search has little to give. */
export function ConvergencePlot({
  milestones,
  width,
  height,
}: Size & { readonly milestones: readonly Milestone[] }): ReactElement {
  const last = milestones.at(-1)?.hypervolume ?? 0;
  const points = milestones.map(({ evaluations, hypervolume }) => ({
    thousands: evaluations / 1000,
    percent: last > 0 ? (100 * hypervolume) / last : 100,
  }));
  return (
    <div className="plot" role="img" aria-label="Convergence of the search">
      <LineChart
        width={width}
        height={height}
        data={points}
        margin={{ top: 14, right: 18, bottom: 4, left: 4 }}
        accessibilityLayer={false}
      >
        <CartesianGrid stroke="var(--line)" />
        <XAxis
          {...AXIS_STYLE}
          {...axisOver([0, ...points.map(({ thousands }) => thousands)], 5)}
          dataKey="thousands"
          height={36}
          label={xTitle('Plans tried (thousands)')}
        />
        <YAxis
          {...AXIS_STYLE}
          {...axisOver([99, ...points.map(({ percent }) => percent)], 5)}
          width={48}
          label={yTitle('Hypervolume (% of last)')}
        />
        <Line
          dataKey="percent"
          stroke="var(--accent)"
          strokeWidth={1.5}
          dot={{ r: 2, fill: 'var(--accent)' }}
          activeDot={false}
          isAnimationActive={false}
        />
      </LineChart>
    </div>
  );
}
