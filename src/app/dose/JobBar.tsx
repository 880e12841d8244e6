import type { ReactElement, ReactNode } from 'react';
import { cancelRun } from '../run/run-actions';
import { useRun } from '../run/run-store';
import { useSettings } from '../settings/settings-store';
import { ProgressLine } from '../ui/ProgressLine';
import { cancelJob } from './dose-jobs';
import { useDoses } from './dose-store';

/** Shows the progress of a running dose job or search, and the buttons that start a job unless that is in the way. */
export function JobBar({ children }: { readonly children: ReactNode }): ReactElement {
  const [dosing, searching] = [useDoses(({ job }) => job?.progress), useRun(({ running }) => running?.progress)];
  const hasFault = useSettings(({ faults }) => faults.length > 0);
  const isBackground = useDoses(({ job }) => job?.isBackground === true);
  const progress = dosing ?? searching;
  return (
    <fieldset className="run-bar stack" disabled={hasFault && !progress}>
      {isBackground && <span className="hint">Monte Carlo runs in the background.</span>}
      {progress && <ProgressLine progress={progress} onCancel={dosing ? cancelJob : cancelRun} />}
      {(!progress || isBackground) && (
        <>
          {hasFault && (
            <span className="fault" role="status">
              A setting is missing or wrong. It is marked in red, here or in another workspace.
            </span>
          )}
          {children}
        </>
      )}
    </fieldset>
  );
}
