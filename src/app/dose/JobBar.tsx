import type { ReactElement, ReactNode } from 'react';
import { cancelRun } from '../run/run-actions';
import { useRun } from '../run/run-store';
import { faultAt, useSettings } from '../settings/settings-store';
import { ProgressLine } from '../ui/ProgressLine';
import { cancelIn } from './dose-jobs';
import { useDoses } from './dose-store';

/** Shows the progress of the running dose jobs or search, and the buttons that start a job unless one is in the way. */
export function JobBar({ children }: { readonly children: ReactNode }): ReactElement {
  const [job, sideJob] = [useDoses((state) => state.job), useDoses((state) => state.sideJob)];
  const [searching, faults] = [useRun(({ running }) => running?.progress), useSettings((state) => state.faults)];
  const isFree = !searching && (!job || job.isBackground);
  return (
    <div className="run-bar stack">
      {searching && <ProgressLine progress={searching} onCancel={cancelRun} />}
      {job?.isBackground && <span className="hint">Monte Carlo runs in the background.</span>}
      {job && <ProgressLine progress={job.progress} onCancel={() => cancelIn('job')} />}
      {sideJob && <span className="hint">The plan that you clicked gets its dose.</span>}
      {sideJob && <ProgressLine progress={sideJob.progress} onCancel={() => cancelIn('sideJob')} />}
      {isFree && faults.length > 0 && (
        <span className="fault" role="status">
          {faultAt(faults, 'target') === undefined
            ? 'Correct the setting marked in red, here or in another workspace.'
            : 'Give one structure the role Target.'}
        </span>
      )}
      {isFree && (
        <fieldset className="stack" disabled={faults.length > 0}>
          {children}
        </fieldset>
      )}
    </div>
  );
}
