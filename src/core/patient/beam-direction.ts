import type { Vector3 } from './grid';

export const PATIENT_POSITIONS = ['HFS', 'FFS', 'HFP', 'FFP'] as const;
export type PatientPosition = (typeof PATIENT_POSITIONS)[number];

export const RADIANS_PER_DEG = Math.PI / 180;

/** The unit vector from the patient toward the source, in patient axes, for IEC 61217 gantry and couch angles. */
export function towardSource(gantryDeg: number, couchDeg: number, position: PatientPosition): Vector3 {
  const gantry = gantryDeg * RADIANS_PER_DEG;
  const couch = couchDeg * RADIANS_PER_DEG;
  const across = Math.sin(gantry) * Math.cos(couch);
  const along = -Math.sin(gantry) * Math.sin(couch);
  const up = Math.cos(gantry);
  switch (position) {
    case 'HFS':
      return [across, -up, along];
    case 'FFS':
      return [-across, -up, -along];
    case 'HFP':
      return [-across, up, along];
    case 'FFP':
      return [across, up, -along];
  }
}
