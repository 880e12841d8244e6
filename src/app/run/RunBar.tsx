import { Play } from 'lucide-react';
import type { ReactElement } from 'react';
import { findDoseFront } from '../dose-front/dose-front-actions';
import { showFrontView } from '../dose-front/dose-front-store';
import { JobBar } from '../dose/JobBar';
import { useGroupProps } from '../settings/setting-props';
import { useSettings } from '../settings/settings-store';
import { attempt } from '../shell/message-store';
import { Field, NUMBER } from '../ui/Field';
import { startSearch } from './run-actions';

/** The prescription stands beside the button that plans for it, so that it is never assumed unseen. */
export function RunBar(): ReactElement {
  const [valid, prescription] = [useSettings((state) => state.valid), useGroupProps('prescription')];
  const searchByCoverage = async (): Promise<void> => {
    showFrontView('coverage');
    if (valid) await startSearch(valid);
  };
  return (
    <>
      <div className="prescription-bar stack tight" role="group" aria-label="Prescription">
        <h3>Prescription</h3>
        <div className="field-pairs">
          <Field
            label="Dose"
            unit="Gy"
            help="In Gy (RBE), for the whole course."
            notation={NUMBER}
            {...prescription('doseGy')}
          />
          <Field label="Fractions" notation={NUMBER} {...prescription('fractions')} />
        </div>
      </div>
      <JobBar>
        <div className="row">
          <button
            className="primary grow"
            title="Finds finished, robust plans from quick to best, and suggests one"
            onClick={() => attempt(findDoseFront)}
          >
            <Play /> Find the front
          </button>
          <button title="The published method alone, which computes no dose" onClick={() => attempt(searchByCoverage)}>
            Coverage only
          </button>
        </div>
      </JobBar>
    </>
  );
}
