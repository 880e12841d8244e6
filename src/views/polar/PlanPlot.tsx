import { type ReactElement, type ReactNode, useMemo } from 'react';
import type { LayerList } from '../../core/plan/layers';
import type { ArcProvenance } from '../../core/io/results/front-file';
import { ColourBar } from '../ColourBar';
import { energyColours } from '../colours';
import type { Size } from '../size';
import { HazardWedges } from './HazardWedges';
import { PlanLayers, SWITCH_UP_STYLE } from './PlanLayers';
import { type PolarFrame, polarFrame, radiusTitle, type RadiusUnit } from './polar-frame';
import { PolarGrid, RingLabels } from './PolarAxes';
import { outerRadius, PolarCanvas } from './PolarCanvas';
import { RangeBand } from './RangeBand';

interface PlottedPlan {
  readonly list: LayerList;
  readonly provenance: ArcProvenance;
}

interface PlanPlotProps extends Size {
  readonly choice: PlottedPlan;
  readonly unit: RadiusUnit;
  /** The depths that the radial scale must span. The default is the plan's own layers and WET ranges. */
  readonly wetsMm?: readonly number[];
  /** Renders content in the middle of the plot, within the given radius. */
  readonly centre?: (radius: number) => ReactNode;
  /** Renders content on top of the plot. */
  readonly children?: (frame: PolarFrame) => ReactNode;
}

export function wetsOf({ list, provenance }: PlottedPlan): number[] {
  return [
    ...provenance.angles.flatMap(({ wetRange }) => (wetRange ? [wetRange.minMm, wetRange.maxMm] : [])),
    ...list.layers.map(({ wetMm }) => wetMm),
  ];
}

export function PlanPlot({ choice, unit, wetsMm, width, height, centre, children }: PlanPlotProps): ReactElement {
  const {
    list,
    provenance: { angles, settings },
  } = choice;
  const outer = outerRadius({ width, height });
  const frame = useMemo(
    () => polarFrame(outer, wetsMm ?? wetsOf(choice), unit, choice.list.rangeShifterMm),
    [outer, wetsMm, choice, unit],
  );
  const { direction, spacingDeg } = settings.arc;
  const stepDeg = direction === 'CW' ? spacingDeg : -spacingDeg;
  const legend = (
    <>
      <path d="M184 0h14" {...SWITCH_UP_STYLE} />
      <text x={202} y={4}>
        Switch-up
      </text>
      <text y={20}>{radiusTitle(unit)}</text>
      <ColourBar scale={energyColours(list.layers)} unit="MeV" x={156} y={16} />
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
          {centre?.(frame.inner)}
          <PolarGrid frame={frame} />
          <RangeBand frame={frame} angles={angles} stepDeg={stepDeg} deadFill={deadFill} />
          <HazardWedges frame={frame} angles={angles} stepDeg={stepDeg} />
          <PlanLayers frame={frame} plan={list} />
          <RingLabels frame={frame} />
          {children?.(frame)}
        </>
      )}
    </PolarCanvas>
  );
}
