import { zipSync } from 'fflate';
import { Download } from 'lucide-react';
import type { ReactElement } from 'react';
import { writeLayerCsv } from '../../core/io/layers/layer-file';
import { exportCautions } from '../../core/io/results/cautions';
import { writeDoseJson, writeDvhCsv, writeLetCsv } from '../../core/io/results/dose-files';
import {
  type DetailedResult,
  hasDetail,
  leadingWarnings,
  type PlanResult,
  STALE_NOTICE,
} from '../../core/io/results/plan-result';
import { layersOf, listOf } from '../../core/plan/plan';
import { exportDicom } from '../../library/export';
import { currentCase } from '../case/case-store';
import { saveResult } from '../plan/save-result';
import { attempt } from '../shell/message-store';
import { goTo } from '../shell/workspace-store';
import { Menu, MenuItem, MenuSeparator } from '../ui/Menu';
import { UNCONFIRMED, useAwaitsConfirmation } from './Confirmation';

export function cautionsOf({ plan, provenance, evaluation, isStale }: PlanResult): string[] {
  return exportCautions(layersOf(plan), provenance, isStale ? undefined : evaluation);
}

function save(dose: PlanResult, what: string, extension: string, content: string | Blob): void {
  const name = `${what} ${dose.provenance.settings.target} ${Math.round(dose.evaluation.totalTimeS)}s`;
  saveResult(name, extension, content, dose.isStale, cautionsOf(dose));
}

/** Saves the layers that kept a spot, with the time that each takes. */
export function saveLayerList(dose: PlanResult): void {
  const list = listOf(dose.plan);
  if (list) save(dose, 'layers', 'csv', writeLayerCsv(list));
}

async function saveDicom(dose: DetailedResult, staticBeams: boolean): Promise<void> {
  const files = await exportDicom(currentCase().opened, dose, staticBeams);
  const zip = zipSync(Object.fromEntries(files.map(({ path, bytes }) => [path, bytes])));
  save(dose, staticBeams ? 'static beams' : 'arc', 'zip', new Blob([zip]));
}

export function ExportMenu({ dose }: { readonly dose: PlanResult }): ReactElement {
  const [list, isUnconfirmed] = [listOf(dose.plan), useAwaitsConfirmation(dose)];
  const letHistograms = dose.detail?.simulated?.letHistograms;
  const withDetail = (action: (detailed: DetailedResult) => void | Promise<void>): object => ({
    disabled: !hasDetail(dose),
    onSelect: () => hasDetail(dose) && attempt(() => action(dose)),
  });
  return (
    <Menu
      trigger={
        <button className="quiet">
          <Download /> Export
        </button>
      }
    >
      {isUnconfirmed && <p className="hint">{UNCONFIRMED}</p>}
      {dose.isStale && <p className="hint">{STALE_NOTICE} Each file will say so.</p>}
      {!dose.isStale &&
        [...cautionsOf(dose), ...leadingWarnings(dose)].map((warning) => (
          <p key={warning} className="hint">
            {warning}
          </p>
        ))}
      <MenuItem {...withDetail((own) => saveDicom(own, false))}>DICOM plan and dose, as one arc</MenuItem>
      <MenuItem {...withDetail((own) => saveDicom(own, true))}>DICOM plan and dose, as static beams</MenuItem>
      <p className="hint">DICOM files name the patient, as the CT does.</p>
      <MenuSeparator />
      <MenuItem {...withDetail((own) => save(own, 'dose', 'json', writeDoseJson(own)))}>
        Figures and layers (JSON)
      </MenuItem>
      {list && <MenuItem onSelect={() => saveLayerList(dose)}>Layer list (CSV)</MenuItem>}
      <MenuItem {...withDetail((own) => save(own, 'dvh', 'csv', writeDvhCsv(own.detail)))}>
        DVHs with their bands (CSV)
      </MenuItem>
      {letHistograms && (
        <MenuItem onSelect={() => save(dose, 'let', 'csv', writeLetCsv(letHistograms, dose.evaluation.engine))}>
          LET histograms (CSV)
        </MenuItem>
      )}
      <MenuSeparator />
      <MenuItem onSelect={() => goTo('compare')}>Report…</MenuItem>
    </Menu>
  );
}
