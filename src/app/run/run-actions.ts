import { bindSettings } from '../../core/formats/bind-settings';
import type { Front } from '../../core/formats/results';
import { parseSettings, type Settings } from '../../core/formats/settings';
import { planFront } from '../../runtime/planning';
import { currentCase } from '../case/case-store';
import { clearSelection } from '../plan/selection-store';
import { useRun } from './run-store';

const UNFINISHED = 'The search had not finished. Its settings, run to the end, give another front.';

export async function findFront(draft: Settings): Promise<void> {
  cancelRun();
  const { engine, patient } = currentCase();
  const provenance = { ...bindSettings(parseSettings(draft, 'Settings'), patient), source: patient.source };
  const controller = new AbortController();
  const { signal } = controller;
  const show = (front: Front): void => {
    if (signal.aborted || front.front.length === 0) return;
    useRun.setState({ front });
    clearSelection(front);
  };
  useRun.setState({ running: { controller, progress: { phase: 'trace', share: 0 } } });
  try {
    const front = await engine.withStudy(provenance.settings, signal, (study) =>
      planFront(study, provenance, {
        signal,
        onFront: (live) => show({ ...live, warnings: [...live.warnings, UNFINISHED] }),
        onProgress(progress) {
          if (!signal.aborted) useRun.setState({ running: { controller, progress } });
        },
      }),
    );
    show(front);
  } finally {
    if (!signal.aborted) useRun.setState({ running: null });
  }
}

export function isUnfinished({ warnings }: Front): boolean {
  return warnings.includes(UNFINISHED);
}

/** What was found so far stays. */
export function cancelRun(): void {
  useRun.getState().running?.controller.abort();
  useRun.setState({ running: null });
}

export function forgetRuns(): void {
  cancelRun();
  useRun.setState({ front: null });
  clearSelection();
}
