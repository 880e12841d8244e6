import { BadgeCheck } from 'lucide-react';
import type { ReactElement } from 'react';
import type { PlanResult } from '../../core/io/results/plan-result';
import { useSettings } from '../settings/settings-store';
import { attempt } from '../shell/message-store';
import { awaitsConfirmation, confirmDose } from './confirm-dose';
import { useDoses, useShownPeer } from './dose-store';

export const UNCONFIRMED =
  'This is the pencil beam’s plan and dose. Monte Carlo has not yet corrected and confirmed them.';

export function useAwaitsConfirmation(dose: PlanResult): boolean {
  return useSettings(({ draft }) => awaitsConfirmation(dose, draft));
}

/** Says that a dose still awaits Monte Carlo, and offers to start it. Afterwards it says how that has changed the time. */
export function Confirmation({ dose }: { readonly dose: PlanResult }): ReactElement | null {
  const isIdle = useDoses(({ job }) => job === null);
  const quick = useShownPeer();
  if (!useAwaitsConfirmation(dose)) {
    const [beforeS, nowS] = [quick ?? dose, dose].map(({ evaluation }) => evaluation.totalTimeS.toFixed(1));
    return beforeS === nowS || quick?.isStale ? null : (
      <p className="hint">It took {beforeS} s before Monte Carlo corrected its spots.</p>
    );
  }
  return (
    <>
      <p className="hint">{UNCONFIRMED}</p>
      {isIdle && (
        <button onClick={() => attempt(() => confirmDose(dose))}>
          <BadgeCheck /> Confirm by Monte Carlo
        </button>
      )}
    </>
  );
}
