import { useCallback, useMemo } from 'react';
import { bareLayer, type LayerList } from '../../core/plan/layers';
import type { DeliveryTimeline } from '../../core/delivery/ideal-time';
import type { Machine } from '../../core/machine/machine';
import type { ScoredLayerList } from '../../core/methods/flexi-arc/scoring';
import { layersOf } from '../../core/plan/plan';
import { useOpenCase } from '../case/case-store';
import { useShownDose } from '../dose/dose-store';
import { useAnswer } from '../ui/useAnswer';

/** Returns the list's delivery timeline, or null until it has been computed for this list. */
export function useDeliveryTimeline(list: LayerList, machine: Machine): DeliveryTimeline | null {
  const { opened } = useOpenCase();
  const known = useAnswer(
    useCallback(
      async () => ({ list, delivery: await opened.ask((reader) => reader.deliver(list, machine)) }),
      [opened, list, machine],
    ),
  );
  return known?.list === list ? known.delivery : null;
}

export interface TimedList extends LayerList {
  readonly timeS: number;
  /** Whether each layer is taken to last 1 s. */
  readonly isEstimate: boolean;
}

/** Gives the selected list the times that its spots take, if it has a current dose in which every layer has kept a spot. */
export function useTimedList(list: ScoredLayerList): TimedList {
  const dose = useShownDose();
  return useMemo(() => {
    const layers = dose && !dose.isStale ? layersOf(dose.plan).map(bareLayer) : [];
    return dose && layers.length === list.layers.length
      ? { ...list, layers, timeS: dose.evaluation.totalTimeS, isEstimate: false }
      : { ...list, timeS: list.idealTimeS, isEstimate: true };
  }, [list, dose]);
}
