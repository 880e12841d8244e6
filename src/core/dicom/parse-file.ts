import dicomParser, { type DataSet } from 'dicom-parser';
import { InputError, messageOf } from '../errors';
import { Dataset } from './dataset';
import { SOP_CLASSES, TAGS, TRANSFER_SYNTAXES, transferSyntaxName } from './dictionary';
import type { LoadedFile } from './source-files';

export type ParsedFile =
  | { readonly kind: 'ct' | 'structureSet'; readonly dataset: Dataset }
  | { readonly kind: 'otherDicom'; readonly description: string }
  | { readonly kind: 'notDicom' };

const PREAMBLE_BYTES = 128;
const UNREADABLE_SYNTAXES: readonly string[] = [
  TRANSFER_SYNTAXES['Explicit VR Big Endian'],
  TRANSFER_SYNTAXES['Deflated Explicit VR Little Endian'],
];

/** Tells what a file is by its content, never by its name. Only a CT or a structure set has to be intact. */
export function parseFile({ path, bytes }: LoadedFile): ParsedFile {
  const hasHeader = String.fromCharCode(...bytes.subarray(PREAMBLE_BYTES, PREAMBLE_BYTES + 4)) === 'DICM';
  const startsWithGroup8 = bytes[0] === 8 && bytes[1] === 0 && bytes.length > PREAMBLE_BYTES;
  if (!hasHeader && !startsWithGroup8) return { kind: 'notDicom' };

  const header = hasHeader ? parsing(path, () => dicomParser.readPart10Header(bytes)) : undefined;
  const syntax = header?.string(TAGS.TransferSyntaxUID) ?? bareTransferSyntax(bytes);
  const declaredClass = header?.string(TAGS.MediaStorageSOPClassUID);
  const unrelated = declaredClass !== undefined && !Object.values<string>(SOP_CLASSES).includes(declaredClass);
  try {
    if (UNREADABLE_SYNTAXES.includes(syntax)) throw unsupportedSyntax(path, syntax);
    const parsed = parsing(path, () => dicomParser.parseDicom(bytes, { TransferSyntaxUID: syntax }));
    return classify(new Dataset(path, syntax, parsed), parsed);
  } catch (error) {
    if (unrelated) return { kind: 'otherDicom', description: 'other DICOM' };
    throw error;
  }
}

export function unsupportedSyntax(path: string, uid: string): InputError {
  return new InputError(
    `${path} is encoded as ${transferSyntaxName(uid)}, which Flexi-Arc cannot read. ` +
      'Export the case as uncompressed little endian or as JPEG 2000.',
  );
}

/** Without a header, the first element tells: explicit VR has two capitals where implicit VR has a small length. */
function bareTransferSyntax(bytes: Uint8Array): string {
  const explicit = /^[A-Z]{2}$/.test(String.fromCharCode(bytes[4], bytes[5]));
  return TRANSFER_SYNTAXES[explicit ? 'Explicit VR Little Endian' : 'Implicit VR Little Endian'];
}

function parsing(path: string, parse: () => DataSet): DataSet {
  try {
    return parse();
  } catch (error) {
    throw new InputError(`${path} is cut short or damaged (${messageOf(error)}). Export it again.`);
  }
}

function classify(dataset: Dataset, parsed: DataSet): ParsedFile {
  const sopClass = dataset.text('SOPClassUID') || dataset.text('MediaStorageSOPClassUID');
  if (sopClass === SOP_CLASSES.enhancedCt || sopClass === SOP_CLASSES.legacyEnhancedCt) {
    throw dataset.refusal('is an Enhanced (multi-frame) CT, which Flexi-Arc cannot read. Export one file a slice.');
  }
  const kind = sopClass === SOP_CLASSES.ct ? 'ct' : sopClass === SOP_CLASSES.structureSet ? 'structureSet' : undefined;
  if (!kind) return { kind: 'otherDicom', description: dataset.text('Modality') || 'other DICOM' };
  // The parser accepts an implicit-VR file that ends within its last element.
  if (Object.values(parsed.elements).some(({ dataOffset, length }) => dataOffset + length > parsed.byteArray.length)) {
    throw dataset.refusal('is cut short. Export it again.');
  }
  if (dataset.text('ImageType').includes('LOCALIZER')) return { kind: 'otherDicom', description: 'CT localizer' };
  return { kind, dataset };
}
