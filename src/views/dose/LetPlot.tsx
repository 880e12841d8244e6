import type { ReactElement } from 'react';
import { ACCURATE_ENGINE } from '../../core/engines/engines';
import { LET_BIN_KEV_PER_UM, LET_THRESHOLD_PERCENT, type LetHistogram } from '../../core/evaluate/simulated/let';
import type { Size } from '../size';
import { lineThrough, XyPlot } from '../XyPlot';
import { type DvhLine, legendOf, lineStyle } from './DvhPlot';

interface LetPlotProps extends Size {
  /** The structures to draw. One without a histogram has too little dose, and is left out. */
  readonly lines: readonly Omit<DvhLine, 'dvh'>[];
  readonly histograms: readonly LetHistogram[];
}

/** Draws cumulative LET-volume histograms. */
export function LetPlot({ lines, histograms, ...size }: LetPlotProps): ReactElement {
  const curves = lines.flatMap((line) =>
    histograms.filter(({ name }) => name === line.caption).map(({ atLeast }) => ({ ...line, atLeast })),
  );
  const topKevPerUm = LET_BIN_KEV_PER_UM * Math.max(1, ...curves.map(({ atLeast }) => atLeast.length));
  return (
    <XyPlot
      {...size}
      label="LET-volume histograms"
      note={ACCURATE_ENGINE.title}
      x={{ title: 'Dose-averaged LET (keV/µm)', values: [0, topKevPerUm] }}
      y={{ title: `Volume with ≥ ${LET_THRESHOLD_PERCENT} % of the dose (%)`, values: [0, 100] }}
      legend={legendOf(curves)}
    >
      {(x, y) =>
        curves.map((curve) => (
          <path
            key={curve.caption}
            data-testid="let-line"
            d={lineThrough(Array.from(curve.atLeast, (share, bin) => [x(bin * LET_BIN_KEV_PER_UM), y(100 * share)]))}
            {...lineStyle(curve)}
          />
        ))
      }
    </XyPlot>
  );
}
