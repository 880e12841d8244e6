import { create } from 'zustand';
import type { Front } from '../../core/formats/results';
import type { Settings } from '../../core/formats/settings';
import { sameJson } from '../../core/text';
import type { Progress } from '../../runtime/progress';
import { useSettings } from '../settings/settings-store';

interface RunState {
  /** Live while a search is under way. */
  readonly front: Front | null;
  readonly running: { readonly controller: AbortController; readonly progress: Progress } | null;
}

export const useRun = create<RunState>(() => ({ front: null, running: null }));

/** Whether a setting that the result depends on has changed. A result that was refined further is not stale. */
export function isStale(result: Settings, draft: Settings): boolean {
  const relevant = (settings: Settings): object => ({
    ...settings,
    oars: settings.oars.map((organ) => JSON.stringify(organ)).sort(),
    search: { ...settings.search, refinements: settings.search.refinements.slice(0, draft.search.refinements.length) },
    prescription: null,
    rangeMarginPercent: null,
  });
  return Object.entries(relevant(draft)).some(([key, value]) => !sameJson(value, Reflect.get(relevant(result), key)));
}

export function useIsStale(result: { readonly settings: Settings } | null): boolean {
  return useSettings(({ draft }) => result !== null && isStale(result.settings, draft));
}
