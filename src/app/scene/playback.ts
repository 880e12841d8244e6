import { useEffect, useState } from 'react';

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
