import { Pause, Play, Square } from 'lucide-react';
import { Slider } from 'radix-ui';
import { type ReactElement, useEffect, useMemo, useState } from 'react';
import { normaliseDeg } from '../../core/plan/arc';
import { momentAt } from '../../core/delivery/trajectory';
import type { ChosenList } from '../../core/io/results/front-file';
import { useDeliveryTimeline, useTimedList } from '../delivery/useDeliveryTimeline';
import { selectLayer } from '../plan/selection-store';
import type { ShownDelivery } from './arc-scene';
import { useClock } from './playback';

const SPEEDS = [1, 5, 20];

/** Playing selects each layer in turn, so that the other views follow. */
export function PlayBar({
  choice,
  onMoment,
}: {
  readonly choice: ChosenList;
  readonly onMoment: (moment: ShownDelivery['moment']) => void;
}): ReactElement {
  const list = useTimedList(choice.list);
  const [speed, setSpeed] = useState(5);
  const { timeS, isPlaying, toggle, seek } = useClock(list.timeS, speed);
  const { machine } = choice.provenance.settings;
  const delivery = useDeliveryTimeline(list, machine);
  const moment = useMemo(() => {
    if (timeS === null || !delivery) return null;
    const now = momentAt(list, delivery, machine, timeS);
    return { ...now, gantryDeg: list.layers[0].gantryDeg + (list.direction === 'CW' ? now.turnedDeg : -now.turnedDeg) };
  }, [list, delivery, machine, timeS]);
  const begun = moment?.begun;
  useEffect(() => onMoment(moment), [moment, onMoment]);
  useEffect(() => {
    if (begun !== undefined) selectLayer(begun - 1);
  }, [begun]);
  return (
    <div className="play-bar row">
      <button className="icon" aria-label={isPlaying ? 'Pause' : 'Play the delivery'} onClick={toggle}>
        {isPlaying ? <Pause /> : <Play />}
      </button>
      <button className="icon" aria-label="Stop" disabled={timeS === null} onClick={() => seek(null)}>
        <Square />
      </button>
      <Slider.Root
        className="slider"
        max={list.timeS}
        step={0.5}
        value={[timeS ?? 0]}
        onValueChange={([sought]) => seek(sought)}
      >
        <Slider.Track>
          <Slider.Range />
        </Slider.Track>
        <Slider.Thumb aria-label="Time in the delivery" />
      </Slider.Root>
      <span className="hint" data-testid="play-status">
        {(timeS ?? 0).toFixed(1)} of {list.timeS.toFixed(1)} s{list.isEstimate && ' (est.)'}
        {moment && ` · ${normaliseDeg(moment.gantryDeg).toFixed(0)}° · beam ${moment.isIrradiating ? 'on' : 'off'}`}
      </span>
      <select aria-label="Playback speed" value={speed} onChange={({ target }) => setSpeed(Number(target.value))}>
        {SPEEDS.map((times) => (
          <option key={times} value={times}>
            {times}×
          </option>
        ))}
      </select>
    </div>
  );
}
