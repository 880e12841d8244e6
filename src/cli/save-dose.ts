import { join } from 'node:path';
import { writeDvhCsv, writeLetCsv } from '../core/io/results/dose-files';
import type { DetailedResult } from '../core/io/results/plan-result';
import type { LoadedFile } from '../core/io/source-files';

export interface OutputFile {
  readonly name: string;
  readonly path: string;
  /** Null stands for a file that this result lacks. An older one of its name is removed, lest it be taken for this one's. */
  readonly bytes: string | Uint8Array | null;
}

/** Returns the files of one plan's dose. */
export function doseFilesOf(
  folder: string,
  dose: { readonly result: DetailedResult; readonly json: string; readonly dicom: readonly LoadedFile[] },
  dicomNames = ['RP.dcm', 'RD.dcm', 'LET.dcm'],
): OutputFile[] {
  const { detail } = dose.result;
  return Object.entries({
    'dose.json': dose.json,
    'dvh.csv': writeDvhCsv(detail),
    'let.csv': detail.simulated && writeLetCsv(detail.simulated.letHistograms, detail.engine),
    ...Object.fromEntries(dicomNames.map((name) => [name, dose.dicom.find(({ path }) => path === name)?.bytes])),
  }).map(([name, bytes]) => ({ name, path: join(folder, name), bytes: bytes ?? null }));
}

export function describeWritten(files: readonly OutputFile[], folder: string): string {
  return `Wrote ${files.flatMap(({ name, bytes }) => (bytes === null ? [] : [name])).join(', ')} to ${folder}.`;
}
