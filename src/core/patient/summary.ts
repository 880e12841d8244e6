import { roundTo } from '../numbers';
import type { PatientPosition } from './beam-direction';
import { type Grid, voxelVolumeCc } from './grid';
import { countVoxels, rasterise } from './mask';
import type { Patient, SourceUids, Structure } from './patient';

export interface StructureSummary extends Omit<Structure, 'contours'> {
  readonly voxelCount: number;
  readonly volumeCc: number;
}

/** A patient without the bulk: small enough to print, or to post to a page. */
export interface PatientSummary {
  readonly source: SourceUids;
  readonly grid: Grid;
  readonly position: PatientPosition;
  readonly structures: readonly StructureSummary[];
  readonly warnings: readonly string[];
}

export function summarise({ source, grid, position, structures, warnings }: Patient): PatientSummary {
  const measured = structures.map(({ contours, ...structure }) => {
    const voxelCount = countVoxels(rasterise(contours, grid));
    return { ...structure, voxelCount, volumeCc: roundTo(voxelCount * voxelVolumeCc(grid), 3) };
  });
  return { source, grid, position, structures: measured, warnings };
}
