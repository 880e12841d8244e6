import { stoppedEarly } from '../core/evaluate/convergence';
import type { DoseDetail } from '../core/evaluate/evaluate';
import type { DoseExport } from '../core/io/dicom/write/dicom-export';
import type { DetailedResult } from '../core/io/results/plan-result';
import type { LoadedFile } from '../core/io/source-files';
import type { OpenPatient } from './open-patient';
import type { RecomputedResult } from './recompute';

/** An RT Ion Plan, its RT Dose and its LET, if it has one. The writer is loaded only now, since its DICOM library is large. */
export async function exportDicom(
  opened: OpenPatient,
  { plan, evaluation, detail, provenance, isStale }: DetailedResult,
  staticBeams: boolean,
): Promise<LoadedFile[]> {
  const [{ writeDicomPair }, identity] = await Promise.all([
    import('../core/io/dicom/write/dicom-export'),
    opened.ask((reader) => reader.identity()),
  ]);
  const content = {
    plan,
    ...volumesOf(detail),
    settings: provenance.settings,
    isStale,
    isUnconverged: stoppedEarly(evaluation),
    staticBeams,
  };
  return writeDicomPair(content, { ...opened.summary, identity });
}

/** The RT Dose of a recomputed plan, and its LET if the engine gives one. */
export async function exportRecomputed(
  opened: OpenPatient,
  { detail, planUid, inputsKey }: RecomputedResult,
): Promise<LoadedFile[]> {
  const { writeRecomputed } = await import('../core/io/dicom/write/dicom-export');
  const identity = await opened.ask((reader) => reader.identity());
  const content = { ...volumesOf(detail), planUid, inputsKey };
  return writeRecomputed(content, { ...opened.summary, identity });
}

function volumesOf({ volume, engine, simulated }: DoseDetail): DoseExport {
  return { volume, engine, letKevPerUm: simulated?.letKevPerUm };
}
