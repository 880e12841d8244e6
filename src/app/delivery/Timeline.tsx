import { scaleLinear } from 'd3-scale';
import { type ReactElement, useMemo } from 'react';
import type { DeliveryTimeline } from '../../core/delivery/ideal-time';
import { momentAt } from '../../core/delivery/trajectory';
import type { ChosenList } from '../../core/io/results/front-file';
import type { Machine } from '../../core/machine/machine';
import { indices, sum } from '../../core/numbers';
import { energyColours } from '../../views/colours';
import type { Size } from '../../views/size';
import { hoverLayer, toggleLayer, useActiveLayer, useChoice } from '../plan/selection-store';
import { Measured } from '../plots/Measured';
import { Placeholder } from '../ui/Panel';
import { type TimedList, useDeliveryTimeline, useTimedList } from './useDeliveryTimeline';

const MARGIN = { top: 40, right: 16, bottom: 32, left: 56 };
const GAP = 12;
const SAMPLES = 900;
const PARTS = [
  { key: 'irradiatingS', label: 'Irradiating', colour: 'var(--accent)' },
  { key: 'switchingS', label: 'Switching', colour: 'var(--band)' },
  { key: 'travellingS', label: 'Travelling', colour: 'var(--muted)' },
] as const;

/** Plots gantry velocity and energy against time for the selected plan. */
export function Timeline(): ReactElement {
  const choice = useChoice();
  return choice ? (
    <PlanTimeline choice={choice} />
  ) : (
    <Placeholder>The delivery of the plan that you pick is drawn here.</Placeholder>
  );
}

function PlanTimeline({ choice }: { readonly choice: ChosenList }): ReactElement {
  const [list, { machine }] = [useTimedList(choice.list), choice.provenance.settings];
  const delivery = useDeliveryTimeline(list, machine);
  return (
    <Measured>{(size) => delivery && <Plot list={list} machine={machine} delivery={delivery} {...size} />}</Measured>
  );
}

function Plot({
  list,
  machine,
  delivery,
  width,
  height,
}: Size & { readonly list: TimedList; readonly machine: Machine; readonly delivery: DeliveryTimeline }): ReactElement {
  const { layers } = list;
  const active = useActiveLayer();
  const samples = useMemo(
    () =>
      indices(SAMPLES + 1).map(
        (at) => momentAt(list, delivery, machine, (at * delivery.idealTimeS) / SAMPLES).velocityDegS,
      ),
    [list, delivery, machine],
  );
  const [left, right, bottom] = [MARGIN.left, width - MARGIN.right, height - MARGIN.bottom];
  const middle = (MARGIN.top + bottom) / 2;
  const colours = energyColours(layers);
  const x = scaleLinear([0, delivery.idealTimeS], [left, right]);
  const velocity = scaleLinear([0, Math.max(0.1, ...samples)], [middle - GAP / 2, MARGIN.top]).nice(3);
  const energy = scaleLinear([colours.least - 1, colours.greatest + 1], [bottom, middle + GAP / 2]).nice(3);
  const spansS = layers.map(({ irradiationS }, at) => irradiationS + (delivery.transits.at(at)?.timeS ?? 0));
  return (
    <svg
      className="plot"
      width={width}
      height={height}
      role="img"
      aria-label="Gantry velocity and energy against time"
      onPointerLeave={() => hoverLayer(null)}
    >
      {PARTS.map(({ key, label, colour }, at) => (
        <g key={key}>
          <rect
            x={x(sum(PARTS.slice(0, at).map((part) => delivery[part.key])))}
            y={24}
            width={Math.max(0, x(delivery[key]) - left)}
            height={6}
            fill={colour}
          />
          <rect x={left + 140 * at} y={8} width={8} height={8} fill={colour} />
          <text x={left + 140 * at + 12} y={16} data-testid="time-part">
            {label} {delivery[key].toFixed(1)} s
          </text>
        </g>
      ))}
      {(
        [
          [velocity, 'Gantry (°/s)'],
          [energy, 'Energy (MeV)'],
        ] as const
      ).map(([scale, title]) => (
        <g key={title}>
          <path
            d={scale
              .ticks(3)
              .map((tick) => `M${left} ${scale(tick)}H${right}`)
              .join('')}
            stroke="var(--line)"
          />
          {scale.ticks(3).map((tick) => (
            <text key={tick} x={left - 6} y={scale(tick) + 4} textAnchor="end">
              {tick}
            </text>
          ))}
          <text transform={`translate(16 ${sum(scale.range()) / 2}) rotate(-90)`} textAnchor="middle">
            {title}
          </text>
        </g>
      ))}
      {x.ticks(width / 80).map((tick) => (
        <text key={tick} x={x(tick)} y={bottom + 14} textAnchor="middle">
          {tick}
        </text>
      ))}
      <text x={(left + right) / 2} y={height - 4} textAnchor="middle">
        {list.isEstimate ? 'Estimated time' : 'Delivery time'} (s)
      </text>
      <path
        d={`M${samples.map((degS, at) => `${(left + (at * (right - left)) / SAMPLES).toFixed(1)} ${velocity(degS).toFixed(1)}`).join('L')}`}
        fill="none"
        stroke="var(--accent)"
        strokeWidth={1.5}
      />
      {layers.map(({ energyMeV, irradiationS }, at) => (
        <g key={at} transform={`translate(${x(sum(spansS.slice(0, at)))} 0)`}>
          <rect
            y={energy(energyMeV) - 1.5}
            width={Math.max(1.5, x(irradiationS) - left)}
            height={3}
            fill={colours.of(energyMeV)}
          />
          <rect
            data-screen-only
            y={MARGIN.top}
            width={x(spansS[at]) - left}
            height={bottom - MARGIN.top}
            fill="var(--warning)"
            fillOpacity={at === active ? 0.35 : 0}
            onPointerMove={() => hoverLayer(at)}
            onClick={() => toggleLayer(at)}
          />
        </g>
      ))}
    </svg>
  );
}
