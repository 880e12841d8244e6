import { type ReactElement, useId } from 'react';
import type { Front } from '../../core/formats/results';
import type { Plan } from '../../core/preselect/plans';
import { ColourBar } from '../ui/ColourBar';
import { energyColours } from '../ui/colours';
import type { Size } from '../ui/Measured';
import { PlanLayers, SWITCH_UP_STYLE } from './PlanLayers';
import { polarFrame, type RadiusUnit } from './polar-frame';
import { PolarGrid, RingLabels } from './PolarAxes';
import { RangeBand } from './RangeBand';

interface PolarPlotProps extends Size {
  readonly front: Front;
  readonly plan: Plan;
  readonly unit: RadiusUnit;
}

const LEGEND_HEIGHT = 38;
const RIM = 36;

export function PolarPlot({ front: { angles, settings }, plan, unit, width, height }: PolarPlotProps): ReactElement {
  const hatchId = useId();
  const deadFill = `url(#${hatchId})`;
  const wetsMm = angles.flatMap(({ wetRange }) => (wetRange ? [wetRange.minMm, wetRange.maxMm] : []));
  const frame = polarFrame(
    Math.max(RIM, Math.min(width - 8, height - LEGEND_HEIGHT) / 2 - RIM),
    wetsMm,
    unit,
    plan.rangeShifterMm,
  );
  const { direction, spacingDeg } = settings.arc;
  return (
    <svg
      className="plot"
      width={width}
      height={height}
      role="img"
      aria-label="Polar plot of each layer's depth against its gantry angle"
    >
      <pattern id={hatchId} width={5} height={5} patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
        <rect width={1.5} height={5} fill="var(--line-strong)" />
      </pattern>
      <g transform={`translate(${width / 2} ${(height - LEGEND_HEIGHT) / 2})`}>
        <PolarGrid frame={frame} />
        <RangeBand
          frame={frame}
          angles={angles}
          stepDeg={direction === 'CW' ? spacingDeg : -spacingDeg}
          deadFill={deadFill}
        />
        <PlanLayers frame={frame} plan={plan} />
        <RingLabels frame={frame} />
      </g>
      <g transform={`translate(${width / 2 - 140} ${height - LEGEND_HEIGHT + 10})`}>
        <rect y={-4} width={12} height={8} fill="var(--band)" />
        <text x={16} y={4}>
          WET range
        </text>
        <rect x={88} y={-4} width={12} height={8} fill={deadFill} />
        <text x={104} y={4}>
          Dead angles
        </text>
        <path d="M186 0h14" {...SWITCH_UP_STYLE} />
        <text x={204} y={4}>
          Switch-up
        </text>
        <text y={21}>Radius: {unit === 'mm' ? 'WET (mm)' : 'energy (MeV)'}</text>
        <ColourBar scale={energyColours(plan.layers)} unit="MeV" x={156} y={17} />
      </g>
    </svg>
  );
}
