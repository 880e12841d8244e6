import { loadOpenJpeg, type OpenJpeg } from '#openjpeg';
import type { Dataset } from './dataset';

let codec: Promise<OpenJpeg> | undefined;

/** The stored 16-bit words of a JPEG 2000 slice. */
export async function decodeJpeg2000(dataset: Dataset, columns: number, rows: number): Promise<Uint16Array> {
  const encoded = dataset.encapsulatedPixels();
  const decoder = new (await (codec ??= loadOpenJpeg())).J2KDecoder();
  try {
    decoder.getEncodedBuffer(encoded.length).set(encoded);
    decoder.decode();
    const frame = decoder.getFrameInfo();
    const decoded = decoder.getDecodedBuffer();
    if (frame.width === columns && frame.height === rows && decoded.length === 2 * columns * rows) {
      return new Uint16Array(decoded.slice().buffer);
    }
  } catch {
    // The codec throws bare numbers; the refusal below says all that is known.
  } finally {
    decoder.delete();
  }
  throw dataset.damaged(`its JPEG 2000 data is not a 16-bit image of ${columns} x ${rows} pixels`);
}
