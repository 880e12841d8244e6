import type { ReactElement } from 'react';
import { FindFrontButton } from '../dose-front/FindFrontButton';
import { showFrontView } from '../dose-front/dose-front-store';
import { CourseFields } from '../dose-settings/CourseFields';
import { JobBar } from '../dose/JobBar';
import { useSettings } from '../settings/settings-store';
import { attempt } from '../shell/message-store';
import { startSearch } from './run-actions';

/** The prescription stands beside the button that plans for it, so that it is never assumed unseen. */
export function RunBar(): ReactElement {
  const valid = useSettings((state) => state.valid);
  const searchByCoverage = async (): Promise<void> => {
    showFrontView('coverage');
    if (valid) await startSearch(valid);
  };
  return (
    <>
      <div className="prescription-bar stack tight" role="group" aria-label="Prescription">
        <h3>Prescription</h3>
        <div className="field-pairs">
          <CourseFields />
        </div>
      </div>
      <JobBar>
        <div className="row">
          <FindFrontButton />
          <button title="The published method alone, which computes no dose" onClick={() => attempt(searchByCoverage)}>
            Coverage only
          </button>
        </div>
      </JobBar>
    </>
  );
}
