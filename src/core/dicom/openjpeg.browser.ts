import createCodec, { type OpenJpeg } from '@cornerstonejs/codec-openjpeg/decodewasmjs';
import wasmUrl from '@cornerstonejs/codec-openjpeg/decodewasm?url';

export type { OpenJpeg };

/** The bundler moves the codec's binary, so the codec has to be told where it is. */
export function loadOpenJpeg(): Promise<OpenJpeg> {
  return createCodec({ locateFile: () => wasmUrl, print: () => undefined, printErr: () => undefined });
}
