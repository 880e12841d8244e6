import { type ReactElement, type ReactNode, useMemo } from 'react';
import type { Choice } from '../plan/selection-store';
import { ColourBar } from '../ui/ColourBar';
import { energyColours } from '../ui/colours';
import type { Size } from '../ui/Measured';
import { CentreSlice } from './CentreSlice';
import { PlanLayers, SWITCH_UP_STYLE } from './PlanLayers';
import { type PolarFrame, polarFrame, radiusTitle, type RadiusUnit } from './polar-frame';
import { PolarGrid, RingLabels } from './PolarAxes';
import { outerRadius, PolarCanvas } from './PolarCanvas';
import { RangeBand } from './RangeBand';

interface PlanPlotProps extends Size {
  readonly choice: Choice;
  readonly unit: RadiusUnit;
  /** The depths that the radial scale must hold, if more than the plan's own. */
  readonly wetsMm?: readonly number[];
  /** Drawn on top. */
  readonly children?: (frame: PolarFrame) => ReactNode;
}

export function wetsOf({ plan, backdrop }: Choice): number[] {
  return [
    ...backdrop.angles.flatMap(({ wetRange }) => (wetRange ? [wetRange.minMm, wetRange.maxMm] : [])),
    ...plan.layers.map(({ wetMm }) => wetMm),
  ];
}

export function PlanPlot({ choice, unit, wetsMm, width, height, children }: PlanPlotProps): ReactElement {
  const {
    plan,
    backdrop: { angles, settings },
  } = choice;
  const outer = outerRadius({ width, height });
  const frame = useMemo(
    () => polarFrame(outer, wetsMm ?? wetsOf(choice), unit, choice.plan.rangeShifterMm),
    [outer, wetsMm, choice, unit],
  );
  const { direction, spacingDeg } = settings.arc;
  const legend = (
    <>
      <path d="M184 0h14" {...SWITCH_UP_STYLE} />
      <text x={202} y={4}>
        Switch-up
      </text>
      <text y={20}>{radiusTitle(unit)}</text>
      <ColourBar scale={energyColours(plan.layers)} unit="MeV" x={156} y={16} />
    </>
  );
  return (
    <PolarCanvas
      width={width}
      height={height}
      legend={legend}
      role="img"
      aria-label="Polar plot of each layer's depth against its gantry angle"
    >
      {(deadFill) => (
        <>
          <CentreSlice settings={settings} radius={frame.inner} />
          <PolarGrid frame={frame} />
          <RangeBand
            frame={frame}
            angles={angles}
            stepDeg={direction === 'CW' ? spacingDeg : -spacingDeg}
            deadFill={deadFill}
          />
          <PlanLayers frame={frame} plan={plan} />
          <RingLabels frame={frame} />
          {children?.(frame)}
        </>
      )}
    </PolarCanvas>
  );
}
