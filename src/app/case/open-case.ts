import { BUILT_IN_CASES, type BuiltInName } from '../../core/phantoms/catalogue';
import { countOf } from '../../core/text';
import type { CaseSource, PickedFile } from '../../runtime/reader';
import { Engine } from '../engine/engine';
import { forgetRuns } from '../run/run-actions';
import { loadSettingsFile, startSettings } from '../settings/settings-actions';
import { loadPicked, pickFiles } from '../ui/files';
import { useCase } from './case-store';

export async function openBuiltIn(name: BuiltInName): Promise<void> {
  const { title, settings } = BUILT_IN_CASES[name];
  await openCase({ builtIn: name }, `${title} phantom`, settings);
}

export async function pickCase(kind: 'files' | 'folder'): Promise<void> {
  await openFiles(await pickFiles({ multiple: true, webkitdirectory: kind === 'folder' }));
}

/** A case, with the settings.json that lies in it; or settings alone, for the open case. */
export async function openFiles(files: readonly PickedFile[]): Promise<void> {
  if (files.length === 0) return;
  if (files.length === 1 && /\.json$/i.test(files[0].path) && useCase.getState().open) {
    loadSettingsFile(await loadPicked(files[0]));
    return;
  }
  const tops = new Set(files.map(({ path }) => path.split('/')[0]));
  await openCase({ files }, tops.size === 1 ? [...tops][0] : countOf(files.length, 'file'));
  const settingsFiles = files.filter(({ path }) => /(^|[/.])settings\.json$/i.test(path));
  if (settingsFiles.length === 1) loadSettingsFile(await loadPicked(settingsFiles[0]));
}

export function cancelReading(): void {
  useCase.getState().reading?.engine.close();
}

async function openCase(source: CaseSource, label: string, settings?: object): Promise<void> {
  cancelReading();
  const engine = new Engine();
  const isLatest = (): boolean => useCase.getState().reading?.engine === engine;
  useCase.setState({ reading: { engine, share: 0 } });
  try {
    const patient = await engine.open(source, (share) => {
      if (isLatest()) useCase.setState({ reading: { engine, share } });
    });
    const before = useCase.getState().open;
    before?.engine.close();
    forgetRuns();
    startSettings(patient, settings);
    useCase.setState({ open: { label, patient, engine, serial: (before?.serial ?? 0) + 1 } });
  } catch (error) {
    engine.close();
    throw error;
  } finally {
    if (isLatest()) useCase.setState({ reading: null });
  }
}
