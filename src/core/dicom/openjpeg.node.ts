import createCodec, { type OpenJpeg } from '@cornerstonejs/codec-openjpeg/decodewasmjs';

export type { OpenJpeg };

/** Silenced, or the codec would log each slice to standard output. */
export function loadOpenJpeg(): Promise<OpenJpeg> {
  return createCodec({ print: () => undefined, printErr: () => undefined });
}
