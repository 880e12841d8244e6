import { mkdir, readdir, readFile, realpath, rename, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import type { LoadedFile, SourceFile } from '../core/dicom/source-files';
import { InputError, messageOf } from '../core/errors';

/** Turns the system's complaint about a path into one for the user. */
function failure(path: string, what: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    const cause = getSystemErrorMap().get(error.errno ?? 0)?.[1] ?? messageOf(error);
    throw new InputError(`${path} could not be ${what}: ${cause}.`);
  };
}

export async function loadFile(path: string): Promise<LoadedFile> {
  return { path, bytes: await readFile(path).catch(failure(path, 'read')) };
}

/** Every file in or under the paths. Links are followed, and nothing is listed twice. */
export async function listFiles(paths: readonly string[], seen = new Set<string>()): Promise<SourceFile[]> {
  const files: SourceFile[] = [];
  for (const path of paths) {
    const real = await realpath(path).catch(failure(path, 'opened'));
    if (seen.has(real)) continue;
    seen.add(real);
    const kind = await stat(real);
    if (kind.isFile()) files.push({ path, read: () => readFile(path) });
    if (!kind.isDirectory()) continue;
    const names = await readdir(path).catch(failure(path, 'opened'));
    files.push(
      ...(await listFiles(
        names.sort().map((name) => join(path, name)),
        seen,
      )),
    );
  }
  return files;
}

export async function makeFolder(path: string): Promise<void> {
  await mkdir(path, { recursive: true }).catch(failure(path, 'made a folder'));
}

/** A file that is already there is replaced whole or not at all. */
export async function saveFile(path: string, content: string | Uint8Array): Promise<void> {
  const draft = `${path}.part`;
  await writeFile(draft, content).catch(failure(path, 'written'));
  await rename(draft, path).catch(failure(path, 'written'));
}
