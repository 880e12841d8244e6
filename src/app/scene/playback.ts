import { useEffect, useState } from 'react';
import { turnDeg } from '../../core/arc/arc';
import { type LayerList, NOMINAL_IRRADIATION_S } from '../../core/arc/layers';
import { layerStartsS } from '../../core/arc/time-proxy';
import { clamp } from '../../core/numbers';
import type { Machine } from '../../core/physics/machine';

export interface Moment {
  readonly gantryDeg: number;
  /** How many layers have begun. */
  readonly begun: number;
  readonly isIrradiating: boolean;
}

/** By the time proxy: the gantry stands for each layer, and turns evenly to the next. */
export function momentOf(list: LayerList, machine: Machine, timeS: number): Moment {
  const startsS = layerStartsS(list, machine);
  const at = Math.max(
    0,
    startsS.findLastIndex((startS) => startS <= timeS),
  );
  const [{ gantryDeg }, next] = [list.layers[at], list.layers.at(at + 1)];
  const endS = startsS[at] + NOMINAL_IRRADIATION_S;
  const turnedDeg = next
    ? turnDeg(gantryDeg, next.gantryDeg, list.direction) * clamp((timeS - endS) / (startsS[at + 1] - endS), 0, 1)
    : 0;
  return {
    gantryDeg: gantryDeg + (list.direction === 'CW' ? turnedDeg : -turnedDeg),
    begun: at + 1,
    isIrradiating: timeS < endS,
  };
}

export interface Clock {
  /** Null at rest. */
  readonly timeS: number | null;
  readonly isPlaying: boolean;
  readonly toggle: () => void;
  readonly seek: (timeS: number | null) => void;
}

/** Runs from 0 to the end, `speed` times as fast as the real thing, and then comes to rest. */
export function useClock(endS: number, speed: number): Clock {
  const [{ timeS, isPlaying }, setState] = useState<Pick<Clock, 'timeS' | 'isPlaying'>>({
    timeS: null,
    isPlaying: false,
  });
  useEffect(() => {
    if (!isPlaying) return undefined;
    let lastMs = performance.now();
    let frame = requestAnimationFrame(function tick() {
      const stepS = (speed * (performance.now() - lastMs)) / 1000;
      lastMs = performance.now();
      setState((before) => {
        const nowS = (before.timeS ?? 0) + stepS;
        return nowS < endS ? { ...before, timeS: nowS } : { timeS: null, isPlaying: false };
      });
      frame = requestAnimationFrame(tick);
    });
    return () => cancelAnimationFrame(frame);
  }, [isPlaying, endS, speed]);
  return {
    timeS,
    isPlaying,
    toggle: () => setState({ timeS: timeS ?? 0, isPlaying: !isPlaying }),
    seek: (sought) => setState({ timeS: sought, isPlaying: false }),
  };
}
