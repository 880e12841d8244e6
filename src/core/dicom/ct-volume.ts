import { PATIENT_POSITIONS, type PatientPosition } from '../patient/beam-direction';
import type { HuSlice, Patient } from '../patient/patient';
import { type CtGeometry, stackSlices } from './ct-geometry';
import type { Dataset } from './dataset';
import { readHounsfieldUnits } from './pixels';

export type CtVolume = Pick<Patient, 'grid' | 'position' | 'huSlices' | 'warnings'>;

export async function readCtVolume(series: readonly Dataset[], onProgress: (share: number) => void): Promise<CtVolume> {
  const geometry = stackSlices(series);
  const warnings: string[] = [];
  const position = readPosition(series, warnings);
  if (series.some((slice) => slice.text('LossyImageCompression') === '01')) {
    warnings.push(
      'The CT has been through lossy compression, which changes HU and so depths. Prefer the original series.',
    );
  }
  const huSlices: HuSlice[] = [];
  for (const slice of geometry.slices) {
    huSlices.push(unmirror(await readHounsfieldUnits(slice), geometry));
    onProgress(huSlices.length / series.length);
  }
  return { grid: geometry.grid, position, huSlices, warnings };
}

function readPosition(series: readonly Dataset[], warnings: string[]): PatientPosition {
  const stated = [...new Set(series.map((slice) => slice.text('PatientPosition')))].filter((text) => text !== '');
  if (stated.length === 0) {
    warnings.push(
      'The CT states no patient position. Head first supine (HFS) is assumed; if that is wrong, so are the gantry angles.',
    );
    return 'HFS';
  }
  const position = PATIENT_POSITIONS.find((known) => known === stated[0]);
  if (position && stated.length === 1) return position;
  throw series[0].refusal(
    `belongs to a series with the patient position ${stated.join(' and ')}. Use a CT in one of ${PATIENT_POSITIONS.join(', ')}.`,
  );
}

/** Puts columns and rows in the order of rising x and y, in place. */
function unmirror(hu: HuSlice, { grid, mirrored: [mirroredColumns, mirroredRows] }: CtGeometry): HuSlice {
  // Reversing the whole slice mirrors both ways; reversing each row mirrors the columns alone.
  if (mirroredRows) hu.reverse();
  if (mirroredColumns !== mirroredRows) {
    for (let start = 0; start < hu.length; start += grid.size[0]) hu.subarray(start, start + grid.size[0]).reverse();
  }
  return hu;
}
