import type { ReactElement, ReactNode } from 'react';
import { describeEngine } from '../../core/engines/engines';
import { type DvhCurve, type Dvh, shareAtDose } from '../../core/evaluate/dvh';
import { indices } from '../../core/numbers';
import type { Size } from '../size';
import { type LegendEntry, lineThrough, type Scale, XyPlot } from '../XyPlot';

export interface DvhLine {
  readonly caption: string;
  readonly colour: string;
  readonly dashed?: boolean;
  readonly dvh: Dvh;
}

interface DvhPlotProps extends Size {
  readonly lines: readonly DvhLine[];
  /** The name of the engine of all lines. */
  readonly engine: string;
  /** Whether to draw each DVH's band over all scenarios. */
  readonly bands?: boolean;
  readonly hidesLegend?: boolean;
  /** Where the dose axis begins. */
  readonly fromGy?: number;
  readonly children?: (x: Scale, y: Scale) => ReactNode;
}

export function lineStyle({ colour, dashed }: Pick<DvhLine, 'colour' | 'dashed'>): object {
  return { fill: 'none', stroke: colour, strokeWidth: 1.6, strokeDasharray: dashed ? '5 3' : undefined };
}

export function legendOf(lines: readonly Omit<DvhLine, 'dvh'>[]): LegendEntry[] {
  return lines.map((line) => ({ caption: line.caption, mark: <path d="M-8 0h16" {...lineStyle(line)} /> }));
}

export function DvhPlot({
  lines,
  engine,
  bands,
  hidesLegend,
  fromGy = 0,
  children,
  ...size
}: DvhPlotProps): ReactElement {
  const topGy = Math.max(fromGy + 1, ...lines.map(({ dvh }) => 1.01 * (bands ? dvh.hottest : dvh.nominal).maxGy));
  const dosesGy = indices(Math.round(size.width)).map(
    (step, _, all) => fromGy + ((topGy - fromGy) * step) / (all.length - 1),
  );
  return (
    <XyPlot
      {...size}
      label="Dose-volume histograms"
      note={describeEngine(engine).title}
      x={{ title: 'Dose (Gy (RBE))', values: [fromGy, topGy], tight: true }}
      y={{ title: 'Volume (%)', values: [0, 100] }}
      legend={hidesLegend ? [] : legendOf(lines)}
    >
      {(x, y) => {
        const pointsOf = (curve: DvhCurve): [number, number][] =>
          dosesGy.map((doseGy) => [x(doseGy), y(100 * shareAtDose(curve, doseGy))]);
        return (
          <>
            {bands &&
              lines.map(({ dvh, colour }, at) => (
                <path
                  key={at}
                  data-testid="dvh-band"
                  d={`${lineThrough([...pointsOf(dvh.hottest), ...pointsOf(dvh.coldest).reverse()])}Z`}
                  fill={colour}
                  fillOpacity={0.22}
                />
              ))}
            {lines.map((line, at) => (
              <path key={at} data-testid="dvh-line" d={lineThrough(pointsOf(line.dvh.nominal))} {...lineStyle(line)} />
            ))}
            {children?.(x, y)}
          </>
        );
      }}
    </XyPlot>
  );
}
