import { FileText, Play } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { type DetailedResult, hasDetail } from '../../core/io/results/plan-result';
import { defaultChoice, isDoseGuided } from '../../core/methods/comparison';
import { suggestFields } from '../../core/methods/impt/suggest-fields';
import { allowedAngles } from '../../core/plan/arc';
import { currentCase } from '../case/case-store';
import { useDepthsOf } from '../depths/depths-store';
import { JobBar } from '../dose/JobBar';
import { compareAll } from '../dose/dose-actions';
import { confirmationOf, useDoses, usePeerDoses, useShownPeer } from '../dose/dose-store';
import { isRunStale, useRun } from '../run/run-store';
import { useSettingProps } from '../settings/setting-props';
import { faultAt, faultlessSettings, useSettings } from '../settings/settings-store';
import { attempt } from '../shell/message-store';
import { Field, NUMBER } from '../ui/Field';
import { CheckField, ListEditor } from '../ui/FormRows';
import { download } from '../ui/files';
import { useCompared, useReference } from './compared';

export function CompareSettings(): ReactElement {
  const doses = useCompared();
  const [includesDoseGuided, setIncludesDoseGuided] = useState(true);
  return (
    <>
      <div className="settings">
        <div className="stack tight">
          <h2>What is compared</h2>
          <p className="muted">
            A quick, the suggested and a long plan of the front; arcs of even sectors at 2°, 3° and 4°; IMPT; every
            pinned or imported list; and any other dose that you have computed.
          </p>
          <CheckField
            label="With plans chosen by dose"
            help="They are often the quickest for their dose. Finding them takes a few minutes more."
            value={includesDoseGuided}
            onChange={setIncludesDoseGuided}
          />
        </div>
        <ImptFields />
        {doses.length > 0 && doses.every(hasDetail) && <ReportFields doses={doses} />}
      </div>
      <JobBar>
        <button className="primary" onClick={() => attempt(() => compareAll(includesDoseGuided))}>
          <Play /> Run the comparison
        </button>
      </JobBar>
    </>
  );
}

function ImptFields(): ReactElement {
  const { value: own, onChange } = useSettingProps()('imptFields');
  const { valid, faults } = useSettings();
  const angles = valid ? allowedAngles(valid.arc) : [];
  const depths = useDepthsOf(valid)?.tracedScene.traced(angles) ?? [];
  const suggested = valid && depths.length === angles.length ? suggestFields(depths, valid.couchDeg) : [];
  return (
    <div className="stack tight">
      <h2>IMPT fields</h2>
      {own ? (
        <button onClick={() => onChange(null)}>Use suggested fields</button>
      ) : (
        <p className="hint">
          Suggested from the depths, until you change one: shallow, apart, and clear of the organs.
        </p>
      )}
      <ListEditor
        noun="field"
        items={own ?? suggested}
        onChange={(fields) => onChange(fields.length > 0 ? fields : null)}
        fresh={{ gantryDeg: 0, couchDeg: 0 }}
      >
        {(field, change, at) => (
          <div className="field-pairs">
            {(['gantryDeg', 'couchDeg'] as const).map((key) => (
              <Field
                key={key}
                label={key === 'gantryDeg' ? 'Gantry' : 'Couch'}
                unit="°"
                notation={NUMBER}
                value={field[key]}
                fault={faultAt(faults, `imptFields[${at}].${key}`)}
                onChange={(angleDeg) => change({ [key]: angleDeg })}
              />
            ))}
          </div>
        )}
      </ListEditor>
      {faults.map(
        ({ key, message }) =>
          key === 'imptFields' && (
            <span key={key} className="fault">
              The list {message}.
            </span>
          ),
      )}
    </div>
  );
}

function ReportFields({ doses }: { readonly doses: readonly DetailedResult[] }): ReactElement {
  const [namesPatient, setNamesPatient] = useState(false);
  const [shown, reference, peers] = [useShownPeer(), useReference(doses), usePeerDoses()];
  const chosen = doses.find((dose) => dose === shown) ?? defaultChoice(doses);
  const save = async (): Promise<void> => {
    const { opened, patient } = currentCase();
    const { writeReport } = await import('../../views/report/write-report');
    const { run } = useRun.getState();
    const content = {
      confirmed: confirmationOf(chosen, useDoses.getState().doses),

      patient,
      identity: namesPatient ? await opened.ask((reader) => reader.identity()) : undefined,
      front: run && !isRunStale(run, faultlessSettings(useSettings.getState())) ? run : null,
      doseFront: peers.filter(isDoseGuided),
      failures: useDoses.getState().failures,
    };
    download(
      doses.some(({ isStale }) => isStale) ? 'flexi-arc-report-stale.html' : 'flexi-arc-report.html',
      await writeReport({ ...content, doses, chosen, reference }, (...where) =>
        opened.ask((reader) => reader.slice(...where)),
      ),
    );
  };
  return (
    <div className="stack tight">
      <h2>Report</h2>
      <p className="hint">
        One HTML file that prints on A4, with “{chosen.name}” as the chosen plan. The eye in the table chooses another.
      </p>
      <CheckField label="With the patient's name and ID" value={namesPatient} onChange={setNamesPatient} />
      <button onClick={() => attempt(save)}>
        <FileText /> Save the report
      </button>
    </div>
  );
}
