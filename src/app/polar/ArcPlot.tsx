import { type ReactElement, useState } from 'react';
import { reachOf } from '../../core/machine/machine';
import { rangeShifterFor, wetRangeOf } from '../../core/methods/flexi-arc/arc-layout';
import { maxBy } from '../../core/numbers';
import { arcAngles, arcLengthDeg, FULL_TURN_DEG, rangeLengthDeg } from '../../core/plan/arc';
import type { AngleDepths } from '../../core/raytrace/depth-table';
import type { Settings } from '../../core/settings/settings';
import { structureColour } from '../../views/colours';
import { HazardWedges } from '../../views/polar/HazardWedges';
import { PolarGrid, RingLabels } from '../../views/polar/PolarAxes';
import { outerRadius, PolarCanvas, polarPointer } from '../../views/polar/PolarCanvas';
import { RangeBand } from '../../views/polar/RangeBand';
import {
  pathThrough,
  polarFrame,
  type PolarFrame,
  type PolarPoint,
  radiusTitle,
  type RadiusUnit,
  sweep,
  tracedRuns,
  wedge,
} from '../../views/polar/polar-frame';
import type { Size } from '../../views/size';
import { useOpenCase } from '../case/case-store';
import type { Depths } from '../depths/depths-store';
import { changeGroup } from '../settings/settings-store';
import { AngleHandle } from './AngleHandle';
import { CentreSlice } from './CentreSlice';

interface ArcPlotProps extends Size {
  readonly settings: Settings;
  readonly depths: Depths | null;
  readonly unit: RadiusUnit;
}

/** The outer fraction of the ring, which shows how much of the target the organs hide. */
const LOBE_SHARE = 0.22;

/** Plots the target's depth at each gantry angle, with handles for the arc's ends and the forbidden ranges. */
export function ArcPlot({ settings, depths, unit, width, height }: ArcPlotProps): ReactElement {
  const [pointedDeg, setPointedDeg] = useState<number | null>(null);
  const { views, spacingDeg } = depths ?? { views: [], spacingDeg: 1 };
  const onArc = new Set(arcAngles(settings.arc));
  const shifterMm = rangeShifterFor(
    views.filter(({ gantryDeg }) => onArc.has(gantryDeg)),
    settings,
  );
  const angles = views.map((angle) => ({
    gantryDeg: angle.gantryDeg,
    wetRange: wetRangeOf(angle, reachOf(settings.machine, shifterMm)),
  }));
  const wetsMm = angles.flatMap(({ wetRange }) => (wetRange ? [wetRange.minMm, wetRange.maxMm] : []));
  const rim = outerRadius({ width, height });
  const frame = polarFrame(rim, wetsMm, unit, shifterMm, settings.oars.length > 0 ? LOBE_SHARE : 0);
  const pointed = pointedDeg === null ? undefined : maxBy(views, ({ gantryDeg }) => -Math.abs(gantryDeg - pointedDeg));
  const isTracing = !depths || views.length < depths.angleCount;
  const legend = (
    <>
      <rect x={184} y={-4} width={12} height={8} fill="var(--danger)" fillOpacity={0.45} />
      <text x={200} y={4}>
        Forbidden
      </text>
      <text y={20} data-testid="arc-caption">
        {pointed
          ? describe(pointed)
          : isTracing
            ? `Tracing depths: ${views.length} angles so far…`
            : `${radiusTitle(unit)}. Rim: share that organs hide`}
      </text>
    </>
  );
  return (
    <PolarCanvas
      width={width}
      height={height}
      legend={legend}
      role="group"
      aria-label="Polar plot of the target's depth at each gantry angle"
      aria-busy={isTracing}
      onPointerMove={({ currentTarget, clientX, clientY }) => {
        const { gantryDeg, radius } = polarPointer(currentTarget, clientX, clientY);
        setPointedDeg(radius > frame.inner && radius < rim ? gantryDeg : null);
      }}
      onPointerLeave={() => setPointedDeg(null)}
    >
      {(deadFill) => (
        <>
          <CentreSlice settings={settings} radius={frame.inner} />
          <PolarGrid frame={frame} />
          <RangeBand frame={frame} angles={angles} stepDeg={spacingDeg} deadFill={deadFill} />
          <HiddenLobes views={views} spacingDeg={spacingDeg} from={frame.top} to={rim} />
          <HazardWedges frame={frame} angles={views} stepDeg={spacingDeg} />
          {pointed && (
            <path
              data-screen-only
              d={pathThrough([
                [pointed.gantryDeg, 0],
                [pointed.gantryDeg, rim],
              ])}
              stroke="var(--warning)"
            />
          )}
          {views.length > 0 && <RingLabels frame={frame} />}
          <ArcEditor frame={frame} arc={settings.arc} />
        </>
      )}
    </PolarCanvas>
  );
}

function describe({ gantryDeg, visibleRange, hidden }: AngleDepths): string {
  const range = visibleRange
    ? `WET ${visibleRange.minMm.toFixed(0)}–${visibleRange.maxMm.toFixed(0)} mm`
    : 'all hidden';
  const worst = maxBy(hidden, ({ share }) => share);
  const hiding =
    worst && worst.share > 0 ? `. ${worst.name} hides ${Math.max(1, Math.round(100 * worst.share))} %` : '';
  return `${gantryDeg}°: ${range}${hiding}`;
}

interface HiddenLobesProps extends Pick<Depths, 'views' | 'spacingDeg'> {
  /** `from` is the radius at which none of the target is hidden, and `to` the one at which all of it is. */
  readonly from: number;
  readonly to: number;
}

function HiddenLobes({ views, spacingDeg, from, to }: HiddenLobesProps): ReactElement {
  const { patient } = useOpenCase();
  return (
    <g>
      <circle r={from} fill="none" stroke="var(--line-strong)" />
      {views.at(0)?.hidden.map(({ name }, organ) => {
        const lobes = tracedRuns(views, spacingDeg).map((run) => {
          const crest = run.map(({ gantryDeg, hidden }): PolarPoint => [
            gantryDeg,
            from + hidden[organ].share * (to - from),
          ]);
          return `${pathThrough([...crest, ...crest.map(([gantryDeg]): PolarPoint => [gantryDeg, from]).reverse()])}Z`;
        });
        return (
          <path
            key={name}
            data-testid="hidden-lobe"
            d={lobes.join('')}
            fill={structureColour(patient, name)}
            fillOpacity={0.75}
          >
            <title>{name}</title>
          </path>
        );
      })}
    </g>
  );
}

function ArcEditor({
  frame: { inner, outer },
  arc,
}: {
  readonly frame: PolarFrame;
  readonly arc: Settings['arc'];
}): ReactElement {
  const { startDeg, stopDeg, forbidden, spacingDeg: stepDeg } = arc;
  const sign = arc.direction === 'CW' ? 1 : -1;
  const lengthDeg = arcLengthDeg(arc);
  return (
    <g>
      {lengthDeg < FULL_TURN_DEG && (
        <path
          d={wedge(stopDeg, sign * (FULL_TURN_DEG - lengthDeg), inner, outer)}
          fill="var(--surface)"
          fillOpacity={0.6}
          pointerEvents="none"
        />
      )}
      <path
        d={pathThrough(sweep(startDeg, sign * lengthDeg, outer + 5))}
        fill="none"
        stroke="var(--accent)"
        strokeWidth={2.5}
      />
      <path
        d={`M${6 * sign} 0l${-10 * sign} -5v10z`}
        transform={`rotate(${startDeg + sign * Math.min(16, lengthDeg / 2)}) translate(0 ${-outer - 5})`}
        fill="var(--accent)"
      />
      {forbidden.map((range, at) => (
        <g key={at}>
          <path
            data-testid="forbidden-range"
            d={wedge(range.fromDeg - stepDeg / 2, rangeLengthDeg(range) + stepDeg, inner, outer + 7)}
            fill="var(--danger)"
            fillOpacity={0.45}
            pointerEvents="none"
          />
          {(['fromDeg', 'toDeg'] as const).map((end) => (
            <AngleHandle
              key={end}
              label={`${end === 'fromDeg' ? 'First' : 'Last'} forbidden angle of range ${at + 1}`}
              gantryDeg={range[end]}
              stepDeg={stepDeg}
              radius={0.8 * outer}
              colour="var(--danger)"
              onChange={(gantryDeg) =>
                changeGroup('arc', { forbidden: forbidden.with(at, { ...range, [end]: gantryDeg }) })
              }
            />
          ))}
        </g>
      ))}
      {/* The handles have different radii, so that both can be dragged when the arc is a full turn. */}
      <path
        d={pathThrough([
          [stopDeg, outer + 5],
          [stopDeg, outer - 8],
        ])}
        stroke="var(--accent)"
        strokeWidth={2}
      />
      <AngleHandle
        label="End of the arc"
        gantryDeg={stopDeg}
        stepDeg={stepDeg}
        radius={outer - 8}
        colour="var(--accent)"
        hollow
        onChange={(gantryDeg) => changeGroup('arc', { stopDeg: gantryDeg, path: 'fixed' })}
      />
      <AngleHandle
        label="Beginning of the arc"
        gantryDeg={startDeg}
        stepDeg={stepDeg}
        radius={outer + 5}
        colour="var(--accent)"
        onChange={(gantryDeg) => changeGroup('arc', { startDeg: gantryDeg, path: 'fixed' })}
      />
    </g>
  );
}
