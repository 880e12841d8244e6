import { InputError, messageOf } from '../errors';

/** A file as the user gave it. `path` is what messages call it. */
export interface SourceFile {
  readonly path: string;
  readonly read: () => Promise<Uint8Array>;
}

export interface LoadedFile {
  readonly path: string;
  readonly bytes: Uint8Array;
}

const DEEPEST_NESTING = 4;

export function fromBytes({ path, bytes }: LoadedFile): SourceFile {
  return { path, read: () => Promise.resolve(bytes) };
}

/** Reads the files one at a time, with each zip replaced by its contents. `onProgress` runs from 0 to 1. */
export async function* loadFiles(
  files: readonly SourceFile[],
  onProgress: (share: number) => void,
  nesting = 0,
): AsyncGenerator<LoadedFile> {
  for (const [index, file] of files.entries()) {
    const { path } = file;
    const bytes = await file.read().catch((error: unknown) => {
      throw new InputError(`${path} could not be read: ${messageOf(error)}. Copy or export it again.`);
    });
    const report = (share: number): void => onProgress((index + share) / files.length);
    if (!isZip(bytes)) yield { path, bytes };
    else if (nesting < DEEPEST_NESTING) yield* loadFiles(await listZip({ path, bytes }), report, nesting + 1);
    else throw new InputError(`${path} lies within more than ${DEEPEST_NESTING} zips. Unpack it and open its files.`);
    report(1);
  }
}

function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3 && bytes[3] === 4;
}

async function listZip({ path, bytes }: LoadedFile): Promise<SourceFile[]> {
  const { ZipReader, Uint8ArrayReader, Uint8ArrayWriter } = await import('@zip.js/zip.js/lib/zip-core-native.js');
  const reader = new ZipReader(new Uint8ArrayReader(bytes), { useWebWorkers: false, checkCrc32: true });
  const entries = await reader.getEntries().catch((error: unknown) => {
    throw new InputError(`${path} is a damaged zip: ${messageOf(error)}. Copy or export it again.`);
  });
  if (entries.some((entry) => entry.encrypted)) {
    throw new InputError(`${path} is encrypted. Unpack it with its password and open its files.`);
  }
  return entries
    .filter((entry) => !entry.directory)
    .map((entry) => ({ path: `${path}/${entry.filename}`, read: () => entry.getData(new Uint8ArrayWriter()) }));
}
