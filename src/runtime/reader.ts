import { readPatient } from '../core/dicom/read-patient';
import { fromBytes, type SourceFile } from '../core/dicom/source-files';
import type { Patient } from '../core/patient/patient';
import { type PatientSummary, summarise } from '../core/patient/summary';
import type { BuiltInName } from '../core/phantoms/catalogue';
import { buildScene, type Scene, type SceneSettings } from '../core/raytrace/scene';

export interface PickedFile {
  readonly path: string;
  readonly blob: Blob;
}

export type CaseSource = { readonly files: readonly PickedFile[] } | { readonly builtIn: BuiltInName };

/** Holds one patient off the page's thread. */
export class Reader {
  private opened: Patient | null = null;

  async open(source: CaseSource, onProgress: (share: number) => void): Promise<PatientSummary> {
    this.opened = await readPatient(await filesOf(source), onProgress);
    return summarise(this.opened);
  }

  buildScene(settings: SceneSettings): Scene {
    return buildScene(this.patient, settings);
  }

  private get patient(): Patient {
    if (!this.opened) throw new Error('No case has been opened.');
    return this.opened;
  }
}

async function filesOf(source: CaseSource): Promise<SourceFile[]> {
  if ('files' in source) {
    return source.files.map(({ path, blob }) => ({ path, read: async () => new Uint8Array(await blob.arrayBuffer()) }));
  }
  const { writeBuiltInCase } = await import('../core/phantoms/write-case');
  return writeBuiltInCase(source.builtIn).map(fromBytes);
}
