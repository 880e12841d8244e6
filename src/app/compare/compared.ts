import { useMemo } from 'react';
import { create } from 'zustand';
import type { PlanResult } from '../../core/io/results/plan-result';
import { defaultReference, withFewDoseGuided } from '../../core/methods/comparison';
import { evenSectorArcs } from '../../core/methods/even-sectors/even-sectors';
import { rankOfKind } from '../../core/methods/methods';
import { layersOf } from '../../core/plan/plan';
import { hasList, usePeerDoses, useShownPeer } from '../dose/dose-store';
import { usePins } from '../pins/pin-store';

const useReferenceName = create<{ name: string | null }>(() => ({ name: null }));

export function setReference(name: string): void {
  useReferenceName.setState({ name });
}

/**
 * Returns the plans to compare, sorted by kind and then by time. Dose-guided plans are included only if they are
 * suggested, pinned, selected or the quickest match for a baseline.
 */
export function useCompared(): readonly PlanResult[] {
  const [peers, pins, shown] = [usePeerDoses(), usePins((state) => state.pins), useShownPeer()];
  return useMemo(() => {
    if (peers.length === 0) return peers;
    const few = withFewDoseGuided(peers, peers[0].provenance.settings.prescription.doseGy);
    const isPicked = (dose: PlanResult): boolean =>
      few.includes(dose) || dose === shown || pins.some(({ list }) => hasList(dose, list));
    const order = ({ kind, plan, evaluation }: PlanResult): number =>
      kind === evenSectorArcs.kind ? -layersOf(plan).length : evaluation.totalTimeS;
    return peers.filter(isPicked).sort((a, b) => rankOfKind(a.kind) - rankOfKind(b.kind) || order(a) - order(b));
  }, [peers, pins, shown]);
}

/** Returns the reference plan for dose differences. `doses` must not be empty. */
export function useReference<T extends PlanResult>(doses: readonly T[]): T {
  const name = useReferenceName((state) => state.name);
  return doses.find((dose) => dose.name === name) ?? defaultReference(doses);
}
