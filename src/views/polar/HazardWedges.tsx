import type { ReactElement } from 'react';
import type { Hazard } from '../../core/raytrace/depth-table';
import { pathThrough, pointAt, type PolarFrame, runsOf, sweep, tracedRuns, wedge } from './polar-frame';

const CAPTIONS: Record<Hazard, string> = { metal: 'Metal', cutOff: 'Cut off' };
/** A narrower wedge has no room for its caption. */
const LEAST_CAPTIONED_DEG = 8;

interface HazardWedgesProps {
  readonly frame: PolarFrame;
  readonly angles: readonly { readonly gantryDeg: number; readonly hazards?: readonly Hazard[] }[];
  /** The signed step between neighbouring angles. It is negative for a counter-clockwise arc. */
  readonly stepDeg: number;
}

/** Marks the angles from which beams cross metal, or tissue that the image cuts off. */
export function HazardWedges({ frame: { inner, outer }, angles, stepDeg }: HazardWedgesProps): ReactElement {
  const captionOf = ({ hazards = [] }: (typeof angles)[number]): string =>
    hazards.map((own) => CAPTIONS[own]).join(', ');
  const runs = tracedRuns(angles, stepDeg).flatMap((traced) => runsOf(traced, captionOf));
  return (
    <g pointerEvents="none">
      {runs
        .filter(([first]) => captionOf(first) !== '')
        .map((run) => {
          const [fromDeg, turnDeg] = [run[0].gantryDeg - stepDeg / 2, run.length * stepDeg];
          return (
            <g key={fromDeg} data-testid="hazard-wedge">
              <path d={wedge(fromDeg, turnDeg, inner, outer)} fill="var(--warning)" fillOpacity={0.22} />
              <path
                d={pathThrough(sweep(fromDeg, turnDeg, outer))}
                fill="none"
                stroke="var(--warning)"
                strokeWidth={3}
              />
              {Math.abs(turnDeg) >= LEAST_CAPTIONED_DEG && (
                <text
                  {...pointAt(fromDeg + turnDeg / 2, (inner + outer) / 2)}
                  dy={4}
                  textAnchor="middle"
                  className="halo"
                  style={{ fill: 'var(--warning)' }}
                >
                  {captionOf(run[0])}
                </text>
              )}
            </g>
          );
        })}
    </g>
  );
}
