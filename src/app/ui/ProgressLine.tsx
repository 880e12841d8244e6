import { Progress as Bar } from 'radix-ui';
import type { ReactElement } from 'react';
import { PHASE_NAMES, type Progress } from '../../runtime/progress';

interface ProgressLineProps {
  readonly progress: Progress;
  readonly onCancel: () => void;
}

export function ProgressLine({ progress: { phase, share }, onCancel }: ProgressLineProps): ReactElement {
  const percent = Math.round(100 * share);
  return (
    <div className="row">
      <div className="stack grow">
        <span className="clip" role="status">
          {PHASE_NAMES[phase]}
        </span>
        <Bar.Root className="progress" value={percent} aria-label={PHASE_NAMES[phase]}>
          <Bar.Indicator style={{ width: `${percent}%` }} />
        </Bar.Root>
      </div>
      <button onClick={onCancel}>Cancel</button>
    </div>
  );
}
