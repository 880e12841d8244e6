import { type ScaleLinear, scaleLinear } from 'd3-scale';
import type { ReactElement, ReactNode } from 'react';
import type { Size } from './size';

export interface Axis {
  readonly title: string;
  /** The axis spans all of these values. Its ends are extended to round numbers unless `tight` is set. */
  readonly values: readonly number[];
  readonly tight?: boolean;
}

export type Scale = ScaleLinear<number, number>;

export interface LegendEntry {
  readonly caption: string;
  /** The mark must be centred on the origin and at most 16 pixels wide. */
  readonly mark: ReactNode;
}

interface XyPlotProps extends Size {
  readonly label: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly legend?: readonly LegendEntry[];
  /** A few words in the corner, such as the name of the dose engine. */
  readonly note?: string;
  /** Set this if the plot contains controls. The ARIA role "img" would hide them from screen readers. */
  readonly interactive?: boolean;
  readonly children: (x: Scale, y: Scale) => ReactNode;
}

const MARGIN = { left: 52, right: 16, top: 10, bottom: 36 };
const LEGEND = { rowHeight: 15, markWidth: 20, letterWidth: 6.1, gap: 10, maxLetters: 32 };

export function XyPlot({
  label,
  x,
  y,
  legend = [],
  note,
  interactive,
  width,
  height,
  children,
}: XyPlotProps): ReactElement {
  const placed = layOutLegend(legend, width - MARGIN.right);
  const top = MARGIN.top + (placed.at(-1)?.y ?? 0);
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const [across, up] = [axisOf(x, [MARGIN.left, right], 64), axisOf(y, [bottom, top], 40)];
  return (
    <svg
      className="plot"
      width={width}
      height={height}
      viewBox={`0 0 ${width} ${height}`}
      role={interactive ? 'group' : 'img'}
      aria-label={label}
    >
      <path
        stroke="var(--line)"
        d={[
          ...across.ticks.map(({ at }) => `M${at} ${top}V${bottom}`),
          ...up.ticks.map(({ at }) => `M${MARGIN.left} ${at}H${right}`),
        ].join('')}
      />
      <path d={`M${MARGIN.left} ${top}V${bottom}H${right}`} fill="none" stroke="var(--line-strong)" />
      {across.ticks.map(({ at, text }) => (
        <text key={text} x={at} y={bottom + 15} textAnchor="middle">
          {text}
        </text>
      ))}
      {up.ticks.map(({ at, text }) => (
        <text key={text} x={MARGIN.left - 6} y={at + 4} textAnchor="end">
          {text}
        </text>
      ))}
      <text x={note ? MARGIN.left : (MARGIN.left + right) / 2} y={height - 5} textAnchor={note ? 'start' : 'middle'}>
        {x.title}
      </text>
      <text transform={`translate(13 ${(top + bottom) / 2}) rotate(-90)`} textAnchor="middle">
        {y.title}
      </text>
      {placed.map(({ caption, mark, ...place }, at) => (
        <g key={at} transform={`translate(${place.x} ${place.y - 3})`}>
          {mark}
          <text x={LEGEND.markWidth / 2 + 2} y={4}>
            {caption}
          </text>
        </g>
      ))}
      {note && (
        <text x={width - 2} y={height - 5} textAnchor="end">
          {note}
        </text>
      )}
      {children(across.scale, up.scale)}
    </svg>
  );
}

function axisOf(
  { values, tight }: Axis,
  range: [number, number],
  pixelsPerTick: number,
): { scale: Scale; ticks: { at: number; text: string }[] } {
  const [least, greatest] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 1];
  const spare = greatest > least ? 0 : Math.abs(least) / 100 || 1;
  const count = Math.max(2, Math.round(Math.abs(range[1] - range[0]) / pixelsPerTick));
  const scale = scaleLinear([least - spare, greatest + spare], range);
  if (!tight) scale.nice(count);
  const format = scale.tickFormat(count, 'f');
  return { scale, ticks: scale.ticks(count).map((value) => ({ at: scale(value), text: format(value) })) };
}

/** Wraps legend entries into rows. Text widths are estimated, because plots are also rendered without a browser. */
function layOutLegend(entries: readonly LegendEntry[], width: number): (LegendEntry & { x: number; y: number })[] {
  let [x, y] = [LEGEND.markWidth, LEGEND.rowHeight];
  return entries.map(({ caption: whole, mark }) => {
    const caption = whole.length > LEGEND.maxLetters ? `${whole.slice(0, LEGEND.maxLetters - 1)}…` : whole;
    const entryWidth = LEGEND.markWidth + LEGEND.letterWidth * caption.length + LEGEND.gap;
    if (x > LEGEND.markWidth && x + entryWidth > width + LEGEND.markWidth)
      [x, y] = [LEGEND.markWidth, y + LEGEND.rowHeight];
    x += entryWidth;
    return { caption, mark, x: x - entryWidth, y };
  });
}

export function lineThrough(points: readonly (readonly [x: number, y: number])[]): string {
  return `M${points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}`;
}
