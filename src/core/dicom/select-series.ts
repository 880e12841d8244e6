import { InputError } from '../errors';
import { countOf } from '../text';
import type { Dataset } from './dataset';

/** What was found among the user's files. */
export interface Inventory {
  readonly ctSlices: Dataset[];
  readonly structureSets: Dataset[];
  /** A few words on each other DICOM file, such as its modality. */
  readonly otherDicom: string[];
  readonly notDicomPaths: string[];
}

export interface Selection {
  readonly series: readonly Dataset[];
  readonly structureSet: Dataset;
}

/** The one structure set, and the CT series that it was drawn on. Anything ambiguous is refused. */
export function selectSeries(inventory: Inventory, warnings: string[]): Selection {
  requireCtAndStructures(inventory);
  const structureSets = withoutCopies(inventory.structureSets, 'ROIContourSequence');
  if (structureSets.length > 1) {
    const paths = structureSets.map(({ path }) => path).join(', ');
    throw new InputError(
      `There are ${structureSets.length} structure sets: ${paths}. Open the CT with just one of them.`,
    );
  }
  const [structureSet] = structureSets;
  const frames = structureSet.items('ReferencedFrameOfReferenceSequence');
  const referencedUids = frames
    .flatMap((frame) => frame.items('RTReferencedStudySequence'))
    .flatMap((study) => study.items('RTReferencedSeriesSequence'))
    .map((series) => series.text('SeriesInstanceUID'));

  const seriesUid = (slice: Dataset): string => slice.text('SeriesInstanceUID');
  const allUids = [...new Set(inventory.ctSlices.map(seriesUid))];
  const referenced = allUids.filter((uid) => referencedUids.includes(uid));
  const candidates = referenced.length > 0 ? referenced : allUids;
  if (candidates.length > 1) {
    throw structureSet.refusal(
      `does not say which of ${candidates.length} CT series it belongs to (${candidates.join(', ')}). Open it with just one.`,
    );
  }
  const series = withoutCopies(
    inventory.ctSlices.filter((slice) => seriesUid(slice) === candidates[0]),
    'PixelData',
  );
  requireOneFrameOfReference({ series, structureSet });
  if (referenced.length === 0 && referencedUids.length > 0) {
    warnings.push(
      'The structures were drawn on another series than this CT, in the same frame of reference. Check that they fit.',
    );
  }
  return { series, structureSet };
}

function requireCtAndStructures({ ctSlices, structureSets, otherDicom, notDicomPaths }: Inventory): void {
  if (ctSlices.length + structureSets.length + otherDicom.length === 0) {
    throw new InputError(
      `No DICOM was found in ${countOf(notDicomPaths.length, 'file')}. ` +
        'Export the planning CT and its structure set (RTSTRUCT) as DICOM, and open both: as files, a folder or a zip.',
    );
  }
  if (ctSlices.length === 0) {
    const found = [...new Set([...structureSets.map(() => 'RTSTRUCT'), ...otherDicom])].join(', ');
    throw new InputError(
      `No CT was found, only ${found}. Open the planning CT together with its structure set (RTSTRUCT).`,
    );
  }
  if (structureSets.length === 0) {
    throw new InputError(
      `No structure set (RTSTRUCT) was found beside the ${countOf(ctSlices.length, 'CT slice')}. ` +
        'Export it from the planning system, and open it together with the CT.',
    );
  }
}

function requireOneFrameOfReference({ series, structureSet }: Selection): void {
  const ctFrame = series[0].text('FrameOfReferenceUID');
  const stray = series.find((slice) => slice.text('FrameOfReferenceUID') !== ctFrame);
  if (stray) throw stray.refusal(`has another frame of reference than ${series[0].path}. Export the series again.`);
  const otherFrame = structureSet
    .items('StructureSetROISequence')
    .map((roi) => roi.text('ReferencedFrameOfReferenceUID'))
    .find((uid) => uid !== '' && uid !== ctFrame);
  if (otherFrame !== undefined) {
    throw structureSet.refusal(
      `was drawn in another frame of reference (${otherFrame}) than the CT's (${ctFrame}). Open it with its own CT.`,
    );
  }
}

/** A copy has the same UID, position and content. Anonymisers have been known to give different files one UID. */
function withoutCopies(datasets: readonly Dataset[], content: 'PixelData' | 'ROIContourSequence'): Dataset[] {
  const kept = new Map<string, Dataset[]>();
  for (const dataset of datasets) {
    const key = `${dataset.text('SOPInstanceUID')} ${dataset.text('ImagePositionPatient')}`;
    const twins = kept.get(key) ?? [];
    if (!twins.some((twin) => sameBytes(twin.bytes(content), dataset.bytes(content))))
      kept.set(key, [...twins, dataset]);
  }
  return [...kept.values()].flat();
}

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, index) => byte === b[index]);
}
