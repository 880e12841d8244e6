import { BadgeCheck } from 'lucide-react';
import type { ReactElement } from 'react';
import type { PlanResult } from '../../core/io/results/plan-result';
import { useSettings } from '../settings/settings-store';
import { attempt } from '../shell/message-store';
import { awaitsConfirmation, confirmDose } from './confirm-dose';
import { useDoses } from './dose-store';

export const UNCONFIRMED =
  'This is the pencil beam’s plan and dose. Monte Carlo has not yet corrected and confirmed them.';

export function useAwaitsConfirmation(dose: PlanResult): boolean {
  return useSettings(({ draft }) => awaitsConfirmation(dose, draft));
}

/** Says that a dose still awaits Monte Carlo, and offers to start it if no job is running. */
export function Confirmation({ dose }: { readonly dose: PlanResult }): ReactElement | null {
  const isIdle = useDoses(({ job }) => job === null);
  if (!useAwaitsConfirmation(dose)) return null;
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
