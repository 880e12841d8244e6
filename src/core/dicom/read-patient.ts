import type { Patient } from '../patient/patient';
import { countOf } from '../text';
import { readCtVolume } from './ct-volume';
import { parseFile } from './parse-file';
import { type Inventory, selectSeries } from './select-series';
import { loadFiles, type SourceFile } from './source-files';
import { readStructures } from './structure-set';

/** One CT and its structures, from any mix of files and zips. `onProgress` runs from 0 to 1. */
export async function readPatient(
  files: readonly SourceFile[],
  onProgress: (share: number) => void = () => undefined,
): Promise<Patient> {
  const inventory = await takeInventory(files, (share) => onProgress(share / 2));
  const unreadable = inventory.notDicomPaths.filter((path) => /(^|[\\/])[^.\\/][^\\/]*\.dcm$/i.test(path)).length;
  const warnings =
    unreadable > 0
      ? [
          `Left out: ${countOf(unreadable, '.dcm file')} without DICOM content. If a slice is among them, export it again.`,
        ]
      : [];
  const { series, structureSet } = selectSeries(inventory, warnings);
  const ct = await readCtVolume(series, (share) => onProgress(0.5 + share / 2));
  warnings.push(...ct.warnings);
  const structures = readStructures(structureSet, ct.grid, warnings);
  const source = {
    studyUid: series[0].text('StudyInstanceUID'),
    frameOfReferenceUid: series[0].text('FrameOfReferenceUID'),
    ctSeriesUid: series[0].text('SeriesInstanceUID'),
    structureSetSeriesUid: structureSet.text('SeriesInstanceUID'),
    structureSetUid: structureSet.text('SOPInstanceUID'),
  };
  return { ...ct, structures, source, warnings };
}

async function takeInventory(files: readonly SourceFile[], onProgress: (share: number) => void): Promise<Inventory> {
  const inventory: Inventory = { ctSlices: [], structureSets: [], otherDicom: [], notDicomPaths: [] };
  for await (const file of loadFiles(files, onProgress)) {
    const parsed = parseFile(file);
    if (parsed.kind === 'notDicom') inventory.notDicomPaths.push(file.path);
    else if (parsed.kind === 'otherDicom') inventory.otherDicom.push(parsed.description);
    else inventory[parsed.kind === 'ct' ? 'ctSlices' : 'structureSets'].push(parsed.dataset);
  }
  return inventory;
}
