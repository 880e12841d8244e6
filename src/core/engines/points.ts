/**
 * The points at which doses are wanted. In an array of doses, the first `robustCount` points have one dose for each
 * scenario, side by side. The other points follow with their nominal dose alone.
 */
export interface Points {
  /** The x, y and z of each point in turn. */
  readonly positionsMm: Float32Array;
  readonly robustCount: number;
  readonly scenarioCount: number;
}

/** The index of a point's nominal dose in an array of doses. */
export function slotOf({ robustCount, scenarioCount }: Points, point: number): number {
  return point + (scenarioCount - 1) * Math.min(point, robustCount);
}

export function emptyDoses(points: Points): Float64Array {
  return new Float64Array(slotOf(points, points.positionsMm.length / 3));
}

/** Returns the point of each slot of an array of doses. */
export function pointsOfSlots(points: Points): Int32Array {
  const bySlot = new Int32Array(emptyDoses(points).length);
  for (let point = 0; 3 * point < points.positionsMm.length; point++)
    bySlot.fill(point, slotOf(points, point), slotOf(points, point + 1));
  return bySlot;
}

/** Some slots of an array of doses. The selected doses make a shorter array, in the same order. */
export interface Selection {
  readonly slots: Int32Array;
  /** For each slot, and for the end of the array, the number of selected slots before it. */
  readonly countsBefore: Int32Array;
}

export function selectionOf(isSelected: Uint8Array): Selection {
  const countsBefore = new Int32Array(isSelected.length + 1);
  for (let slot = 0; slot < isSelected.length; slot++) countsBefore[slot + 1] = countsBefore[slot] + isSelected[slot];
  const slots = new Int32Array(countsBefore[isSelected.length]);
  for (let slot = 0; slot < isSelected.length; slot++) if (isSelected[slot]) slots[countsBefore[slot]] = slot;
  return { slots, countsBefore };
}
