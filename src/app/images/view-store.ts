import { useMemo } from 'react';
import { create } from 'zustand';
import { clamp } from '../../core/numbers';
import { type Grid, nearestVoxel, vector3, type Vector3, voxelCentreMm } from '../../core/patient/grid';
import { isUsable } from '../../core/patient/roles';
import type { StructureSummary } from '../../core/patient/summary';
import type { CELL_MAP_NAMES } from '../../views/dose/cell-maps';
import { useOpenCase } from '../case/case-store';
import { roleOf } from '../settings/roles';
import { useSettings } from '../settings/settings-store';

/** The CT window presets. `lower` is the HU value shown as black, and `upper` is the one shown as white. */
export const WINDOWS = {
  'Soft tissue': { lower: -160, upper: 240 },
  Lung: { lower: -1350, upper: 150 },
  Bone: { lower: -500, upper: 1300 },
  Brain: { lower: -10, upper: 90 },
};

/** All three image views share this state, which keeps them linked. */
interface ViewState {
  readonly mode: 'images' | 'scene' | 'timeline';
  /** The voxel in which the three planes meet. */
  readonly crosshair: Vector3;
  readonly pointed: Vector3 | null;
  readonly centreMm: Vector3;
  /** The field of view along a view's shorter side. */
  readonly fieldMm: number;
  readonly window: keyof typeof WINDOWS;
  readonly showsWash: boolean;
  /** What the wash shows of a Monte Carlo dose. */
  readonly quantity: 'dose' | keyof typeof CELL_MAP_NAMES;
  /** The structures that the planner has explicitly shown or hidden. Any other structure is shown if it has a role. */
  readonly visibility: ReadonlyMap<string, boolean>;
  /** This becomes true once the first image is drawn, or once it is clear that none will be. */
  readonly hasSettled: boolean;
}

export const useView = create<ViewState>(() => ({
  mode: 'images',
  crosshair: [0, 0, 0],
  pointed: null,
  centreMm: [0, 0, 0],
  fieldMm: 300,
  window: 'Soft tissue',
  showsWash: true,
  quantity: 'dose',
  visibility: new Map(),
  hasSettled: false,
}));

const FIELD_LIMITS_MM = [20, 1200] as const;

export function resetView(): void {
  useView.setState(useView.getInitialState());
}

export function settleView(): void {
  useView.setState({ hasSettled: true });
}

export function goToVoxel(grid: Grid, crosshair: Vector3): void {
  useView.setState({ mode: 'images', crosshair, pointed: null, centreMm: voxelCentreMm(grid, crosshair) });
}

/** Centres and zooms the views on the target and its surroundings, or on the whole image if there is no target. */
export function frameTarget(grid: Grid, target: StructureSummary | undefined): void {
  const centreMm =
    target?.centreMm ??
    voxelCentreMm(
      grid,
      vector3((axis) => (grid.size[axis] - 1) / 2),
    );
  const fieldMm = target ? clamp(50 * Math.cbrt(target.volumeCc), 180, 340) : grid.size[0] * grid.spacingMm[0];
  useView.setState({ crosshair: nearestVoxel(grid, centreMm), pointed: null, centreMm, fieldMm });
}

export function stepSlice({ size }: Grid, axis: number, steps: number): void {
  useView.setState(({ crosshair }) => ({
    crosshair: vector3((own) => (own === axis ? clamp(crosshair[own] + steps, 0, size[own] - 1) : crosshair[own])),
    pointed: null,
  }));
}

export function zoomBy(factor: number): void {
  useView.setState(({ fieldMm }) => ({ fieldMm: clamp(fieldMm / factor, ...FIELD_LIMITS_MM) }));
}

export function panBy(shiftMm: Vector3): void {
  useView.setState(({ centreMm }) => ({ centreMm: vector3((axis) => centreMm[axis] + shiftMm[axis]) }));
}

export function showStructure(name: string, isShown: boolean): void {
  useView.setState(({ visibility }) => ({ visibility: new Map(visibility).set(name, isShown) }));
}

/** Returns the visible structures. The array keeps its identity for as long as the same structures are visible. */
export function useShownStructures(): readonly StructureSummary[] {
  const { structures } = useOpenCase().patient;
  const visibility = useView((state) => state.visibility);
  const flags = useSettings(({ draft }) =>
    structures.map(({ name }) => Number(visibility.get(name) ?? roleOf(draft, name) !== 'none')).join(''),
  );
  return useMemo(
    () => structures.filter((structure, at) => flags[at] === '1' && isUsable(structure)),
    [structures, flags],
  );
}

export function useTarget(): StructureSummary | undefined {
  const target = useSettings(({ draft }) => draft.target);
  return useOpenCase().patient.structures.find(({ name }) => name === target);
}
