import { create } from 'zustand';
import type { PatientSummary } from '../../core/patient/summary';
import type { Engine } from '../engine/engine';

export interface OpenCase {
  /** What was dropped or chosen. It may name the patient, so it is shown and never stored. */
  readonly label: string;
  readonly patient: PatientSummary;
  readonly engine: Engine;
  /** Counts up, so that the same files opened twice are two cases. */
  readonly serial: number;
}

interface CaseState {
  readonly open: OpenCase | null;
  /** The open case stays until this one has been read whole. */
  readonly reading: { readonly engine: Engine; readonly share: number } | null;
}

export const useCase = create<CaseState>(() => ({ open: null, reading: null }));

function required(open: OpenCase | null): OpenCase {
  if (!open) throw new Error('No case is open.');
  return open;
}

/** For the parts of the page that exist only while a case is open. */
export function useOpenCase(): OpenCase {
  return required(useCase((state) => state.open));
}

export function currentCase(): OpenCase {
  return required(useCase.getState().open);
}
