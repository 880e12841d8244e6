import { memo, type ReactElement } from 'react';
import { type Grid, nearestVoxel, vector3, voxelIndex } from '../../core/patient/grid';
import { axesAcross } from '../../core/patient/section';
import type { CellMap } from './cell-maps';

interface CellWashProps {
  readonly grid: Grid;
  readonly map: CellMap;
  readonly axis: number;
  readonly levelMm: number;
}

/** Colours the cells of the grid's nearest plane, in mm along the plane's two axes. */
export const CellWash = memo(function CellWash({ grid, map, axis, levelMm }: CellWashProps): ReactElement {
  const { size, originMm, spacingMm } = grid;
  const [across, down] = axesAcross(axis);
  const plane = nearestVoxel(grid, [levelMm, levelMm, levelMm])[axis];
  const paths = map.swatches.map(() => '');
  for (let row = 0; row < size[down]; row++) {
    for (let column = 0; column < size[across]; column++) {
      const swatch = map.swatchAt(
        voxelIndex(grid, ...vector3((own) => (own === axis ? plane : own === across ? column : row))),
      );
      if (swatch >= 0) paths[swatch] += `M${column} ${row}h1v1h-1z`;
    }
  }
  const placing = `translate(${originMm[across]} ${originMm[down]}) scale(${spacingMm[across]} ${spacingMm[down]}) translate(-0.5 -0.5)`;
  return (
    <g data-testid="cell-wash" transform={placing} opacity={0.65} shapeRendering="crispEdges">
      {paths.map((path, at) => path && <path key={at} d={path} fill={map.swatches[at].colour} />)}
    </g>
  );
});
