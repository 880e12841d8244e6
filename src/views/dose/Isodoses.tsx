import { interpolateRdBu, interpolateTurbo } from 'd3-scale-chromatic';
import { memo, type ReactElement, useMemo } from 'react';
import type { DoseVolume } from '../../core/engines/dose-grid';
import { isodoses } from '../../core/evaluate/isodoses';
import { engineLabel } from '../../core/io/results/engine-wording';
import { pathOfRings } from '../Outlines';

/** Isodose levels in per cent of the prescription, in the order in which they are painted. */
type Levels = readonly { readonly percent: number; readonly colour: string }[];

const DOSE_LEVELS: Levels = [
  ...[10, 30, 50, 70, 80, 90, 95].map((percent, at) => ({ percent, colour: interpolateTurbo(0.12 + 0.12 * at) })),
  { percent: 107, colour: '#ff4fd8' },
];
const differences = (sign: number): Levels =>
  [2, 5, 10, 20].map((percent, at) => ({ percent, colour: interpolateRdBu(0.5 - sign * (0.18 + 0.09 * at)) }));
const [MORE, LESS] = [differences(1), differences(-1)];

export interface Swatch {
  readonly caption: string;
  readonly colour: string;
}

/** The levels of a difference, with their signs, in rising order. */
export const DIFFERENCE_LEVELS = [
  ...LESS.map(({ percent, colour }) => ({ percent: -percent, caption: `−${percent}`, colour })).reverse(),
  ...MORE.map((level) => ({ ...level, caption: `+${level.percent}` })),
];

export interface WashSource {
  readonly volume: DoseVolume;
  /** If this is given, the colour wash shows the difference from this dose. */
  readonly reference?: DoseVolume;
  readonly prescriptionGy: number;
}

interface IsodosesProps extends WashSource {
  readonly axis: number;
  readonly levelMm: number;
  readonly lineWidth: number;
}

/** Draws a dose colour wash and its isodose lines, in mm along the plane's two axes. */
export const Isodoses = memo(function Isodoses({
  volume,
  reference,
  prescriptionGy,
  axis,
  levelMm,
  lineWidth,
}: IsodosesProps): ReactElement {
  const bands = useMemo(() => {
    const bandsOf = (levels: Levels, own: DoseVolume, less?: DoseVolume): { colour: string; path: string }[] =>
      isodoses(
        own,
        axis,
        levelMm,
        levels.map(({ percent }) => (prescriptionGy * percent) / 100),
        less,
      ).map((rings, at) => ({ colour: levels[at].colour, path: pathOfRings(rings) }));
    const all = reference
      ? [...bandsOf(MORE, volume, reference), ...bandsOf(LESS, reference, volume)]
      : bandsOf(DOSE_LEVELS, volume);
    return all.filter(({ path }) => path !== '');
  }, [volume, reference, prescriptionGy, axis, levelMm]);
  return (
    <g data-testid="isodoses" fillRule="evenodd">
      <g opacity={reference ? 0.75 : 0.38}>
        {bands.map(({ colour, path }) => (
          <path key={colour} d={path} fill={colour} />
        ))}
      </g>
      {!reference &&
        bands.map(({ colour, path }) => (
          <path key={colour} d={path} fill="none" stroke={colour} strokeWidth={lineWidth} />
        ))}
    </g>
  );
});

interface IsodoseLegendProps {
  readonly prescriptionGy: number;
  /** The name of the dose's engine. */
  readonly engine: string;
  readonly uncertaintyPercent?: number;
  readonly ofDifference?: boolean;
}

export function IsodoseLegend({ prescriptionGy, ofDifference, ...source }: IsodoseLegendProps): ReactElement {
  const swatches = ofDifference
    ? DIFFERENCE_LEVELS
    : DOSE_LEVELS.map(({ percent, colour }) => ({ caption: String(percent), colour }));
  return <SwatchLegend swatches={swatches} unit={`% of ${prescriptionGy} Gy · ${engineLabel(source)}`} />;
}

export function SwatchLegend({
  swatches,
  unit,
}: {
  readonly swatches: readonly Swatch[];
  readonly unit: string;
}): ReactElement {
  return (
    <span className="isodose-legend">
      {swatches.map(({ caption, colour }) => (
        <span key={caption} style={{ borderColor: colour }}>
          {caption}
        </span>
      ))}
      {unit}
    </span>
  );
}
