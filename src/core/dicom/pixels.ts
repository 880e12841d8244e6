import type { HuSlice } from '../patient/patient';
import type { Dataset } from './dataset';
import { TRANSFER_SYNTAXES } from './dictionary';
import { decodeJpeg2000 } from './jpeg2000';
import { unsupportedSyntax } from './parse-file';

const AIR_HU = -1024;

/** One slice in Hounsfield units, in the file's own order of rows and columns. Padding becomes air. */
export async function readHounsfieldUnits(slice: Dataset): Promise<HuSlice> {
  const bitsStored = slice.requiredUint16('BitsStored');
  const isPlainCt =
    slice.requiredUint16('BitsAllocated') === 16 &&
    bitsStored <= 16 &&
    (slice.uint16('HighBit') ?? bitsStored - 1) === bitsStored - 1 &&
    (slice.uint16('SamplesPerPixel') ?? 1) === 1 &&
    slice.numbers('NumberOfFrames').every((count) => count === 1);
  if (!isPlainCt)
    throw slice.refusal('is not one 16-bit greyscale image, as a CT slice is. Export the original series.');
  const unit = slice.text('RescaleType');
  // US stands for "unspecified", which planning systems write on ordinary CT.
  if (!['', 'HU', 'US'].includes(unit)) {
    throw slice.refusal(`holds values of type ${unit}, not Hounsfield units. Export the planning CT.`);
  }
  const [slope] = slice.requiredNumbers('RescaleSlope', 1);
  const [intercept] = slice.requiredNumbers('RescaleIntercept', 1);
  if (slope === 0) throw slice.damaged('its RescaleSlope is 0');

  const signed = slice.requiredUint16('PixelRepresentation') === 1;
  const spareBits = 32 - bitsStored;
  const storedValue = (word: number): number =>
    signed ? (word << spareBits) >> spareBits : (word << spareBits) >>> spareBits;
  const padding = [slice.uint16('PixelPaddingValue'), slice.uint16('PixelPaddingRangeLimit')]
    .filter((word) => word !== undefined)
    .map((word) => (signed ? (word << 16) >> 16 : word));
  const [leastPadding, greatestPadding] = [Math.min(...padding), Math.max(...padding)];

  const words = await readWords(slice);
  const fill = (hu: HuSlice): HuSlice | undefined => {
    for (let pixel = 0; pixel < words.length; pixel++) {
      const stored = storedValue(words[pixel]);
      const value = stored >= leastPadding && stored <= greatestPadding ? AIR_HU : stored * slope + intercept;
      hu[pixel] = value;
      if (hu[pixel] !== Math.fround(value)) return undefined;
    }
    return hu;
  };
  const hu = fill(new Int16Array(words.length)) ?? fill(new Float32Array(words.length));
  if (!hu) throw slice.damaged('its RescaleSlope and RescaleIntercept give no numbers');
  return hu;
}

async function readWords(slice: Dataset): Promise<Uint16Array> {
  const [columns, rows] = [slice.requiredUint16('Columns'), slice.requiredUint16('Rows')];
  switch (slice.transferSyntaxUid) {
    case TRANSFER_SYNTAXES['Implicit VR Little Endian']:
    case TRANSFER_SYNTAXES['Explicit VR Little Endian']: {
      const bytes = slice.bytes('PixelData');
      if (bytes.length !== 2 * columns * rows) {
        throw slice.damaged(
          `it has ${bytes.length} bytes of pixels, where ${columns} x ${rows} need ${2 * columns * rows}`,
        );
      }
      // The copy puts the words on an even address.
      return new Uint16Array(new Uint8Array(bytes).buffer);
    }
    case TRANSFER_SYNTAXES['JPEG 2000 Lossless']:
    case TRANSFER_SYNTAXES['JPEG 2000']:
      return decodeJpeg2000(slice, columns, rows);
    default:
      throw unsupportedSyntax(slice.path, slice.transferSyntaxUid);
  }
}
