import type { DoseVolume } from '../../../engines/dose-grid';
import { indices, roundTo } from '../../../numbers';
import type { Patient } from '../../../patient/patient';
import type { Plan } from '../../../plan/plan';
import { RESEARCH_NOTICE, VERSION } from '../../../product';
import type { Settings } from '../../../settings/settings';
import { STALE_NOTICE } from '../../results/plan-result';
import type { LoadedFile } from '../../source-files';
import { SOP_CLASSES } from '../dictionary';
import { type Attributes, describeStudy, encodeFile, uidOf } from './encode';
import { describeBeams } from './ion-beams';

export interface DoseExport {
  readonly volume: DoseVolume;
  /** The name of the engine that computed the dose. */
  readonly engine: string;
  readonly letKevPerUm?: Float32Array;
}

export interface DicomExport extends DoseExport {
  readonly plan: Plan;
  readonly settings: Settings;
  /** Whether the settings have changed since the plan was made. Both files then say so. */
  readonly isStale?: boolean;
  readonly isUnconverged?: boolean;
  /** Whether to write each layer of an arc as a static beam, for systems that read only one gantry angle per beam. */
  readonly staticBeams: boolean;
}

type Subject = Pick<Patient, 'source' | 'identity' | 'position'>;

const LABEL = 'RESEARCH ONLY';
/** The dose is stored in 16 bits, because some readers and validators cannot handle 32. */
const GREATEST_PIXEL = 2 ** 16 - 1;

/** Writes an RT Ion Plan and its RT Dose in the patient's study and frame of reference. The output is reproducible. */
export function writeDicomPair(given: DicomExport, patient: Subject): LoadedFile[] {
  const stem = uidOf(
    JSON.stringify([
      VERSION,
      patient.source,
      given.plan,
      given.settings,
      given.engine,
      given.staticBeams,
      Boolean(given.isStale),
    ]),
  );
  const notes = [...(given.isStale ? ['stale'] : []), ...(given.isUnconverged ? ['not converged'] : [])];
  const plan = describeInstance('RTPLAN', stem, patient, notes);
  return [
    { path: 'RP.dcm', bytes: encodeFile({ ...plan, ...describePlan(given, patient) }) },
    ...writeDoses(given, plan.SOPInstanceUID, stem, patient, notes),
  ];
}

/** Writes the dose of a plan that is already in DICOM. The files' UIDs are made from `inputsKey`. */
export function writeRecomputed(
  given: DoseExport & { readonly planUid: string; readonly inputsKey: string },
  patient: Subject,
): LoadedFile[] {
  return writeDoses(given, given.planUid, uidOf(JSON.stringify([VERSION, given.inputsKey])), patient, []);
}

/** Writes an RT Dose that refers to a plan, and a second one that holds the LET if there is any. */
function writeDoses(
  { volume, engine, letKevPerUm }: DoseExport,
  planUid: string,
  stem: string,
  patient: Subject,
  notes: readonly string[],
): LoadedFile[] {
  const dose = { ...describeInstance('RTDOSE', stem, patient, notes), ...describeDose(volume, engine, planUid) };
  const ofLet = letKevPerUm && {
    ...describeInstance('RTDOSE', `LET ${stem}`, patient, ['LETd in keV/um', ...notes.slice(0, 1)]),
    ...describeDose({ grid: volume.grid, dosesGy: letKevPerUm }, engine, planUid),
    // DICOM has no unit for LET, and these values keep a receiver from taking it for a dose in Gy.
    DoseUnits: 'RELATIVE',
    DoseType: 'PHYSICAL',
    DoseComment: 'Dose-averaged LET in water in keV/um. Not a dose.',
  };
  return [
    { path: 'RD.dcm', bytes: encodeFile(dose) },
    ...(ofLet ? [{ path: 'LET.dcm', bytes: encodeFile(ofLet) }] : []),
  ];
}

function describeInstance(
  modality: 'RTPLAN' | 'RTDOSE',
  stem: string,
  { source, identity }: Subject,
  notes: readonly string[],
): Attributes & { SOPInstanceUID: string } {
  return {
    ...describeStudy(source, identity ?? {}),
    SOPClassUID: modality === 'RTPLAN' ? SOP_CLASSES.ionPlan : SOP_CLASSES.dose,
    SOPInstanceUID: uidOf(`${modality} ${stem}`),
    Modality: modality,
    SeriesInstanceUID: uidOf(`${modality} series ${stem}`),
    SeriesNumber: 1,
    SeriesDescription: ['Flexi-Arc, for research only', ...notes].join(', '),
    InstanceNumber: 1,
    OperatorsName: '',
    SoftwareVersions: VERSION,
  };
}

function describePlan(
  { plan, settings, staticBeams, isStale }: DicomExport,
  { source, position }: Subject,
): Attributes {
  const beams = describeBeams(plan, settings.machine, staticBeams);
  return {
    RTPlanLabel: LABEL,
    RTPlanName: 'Flexi-Arc',
    RTPlanDescription: isStale ? `${RESEARCH_NOTICE} ${STALE_NOTICE}` : RESEARCH_NOTICE,
    RTPlanDate: '',
    RTPlanTime: '',
    PlanIntent: 'RESEARCH',
    RTPlanGeometry: 'PATIENT',
    ApprovalStatus: 'UNAPPROVED',
    ReferencedStructureSetSequence: [
      { ReferencedSOPClassUID: SOP_CLASSES.structureSet, ReferencedSOPInstanceUID: source.structureSetUid },
    ],
    DoseReferenceSequence: [
      {
        DoseReferenceNumber: 1,
        DoseReferenceStructureType: 'SITE',
        DoseReferenceDescription: 'Target',
        DoseReferenceType: 'TARGET',
        TargetPrescriptionDose: roundTo(settings.prescription.doseGy, 6),
      },
    ],
    PatientSetupSequence: [{ PatientSetupNumber: 1, PatientPosition: position }],
    FractionGroupSequence: [
      {
        FractionGroupNumber: 1,
        NumberOfFractionsPlanned: settings.prescription.fractions,
        NumberOfBeams: beams.length,
        NumberOfBrachyApplicationSetups: 0,
        ReferencedBeamSequence: beams.map((beam) => ({
          ReferencedBeamNumber: beam.BeamNumber,
          BeamMeterset: beam.FinalCumulativeMetersetWeight,
        })),
      },
    ],
    IonBeamSequence: beams,
  };
}

const FRAME_OFFSETS_TAG = 0x3004000c;

function describeDose({ grid, dosesGy }: DoseVolume, engine: string, planUid: string): Attributes {
  const greatestGy = dosesGy.reduce((greatest, own) => Math.max(greatest, own), Number.EPSILON);
  // The scaling is rounded as it will be written, and raised slightly so that no pixel exceeds the maximum.
  const scalingGy = Number(((1.00001 * greatestGy) / GREATEST_PIXEL).toPrecision(7));
  return {
    ImagePositionPatient: grid.originMm.map((mm) => roundTo(mm, 6)),
    ImageOrientationPatient: [1, 0, 0, 0, 1, 0],
    PixelSpacing: [grid.spacingMm[1], grid.spacingMm[0]],
    SliceThickness: grid.spacingMm[2],
    Columns: grid.size[0],
    Rows: grid.size[1],
    NumberOfFrames: grid.size[2],
    FrameIncrementPointer: FRAME_OFFSETS_TAG,
    GridFrameOffsetVector: indices(grid.size[2]).map((frame) => roundTo(frame * grid.spacingMm[2], 6)),
    SamplesPerPixel: 1,
    PhotometricInterpretation: 'MONOCHROME2',
    BitsAllocated: 16,
    BitsStored: 16,
    HighBit: 15,
    PixelRepresentation: 0,
    DoseUnits: 'GY',
    DoseType: 'EFFECTIVE',
    DoseSummationType: 'PLAN',
    DoseComment: `Unapproved, research only. Engine ${engine}, Gy (RBE).`,
    ReferencedRTPlanSequence: [{ ReferencedSOPClassUID: SOP_CLASSES.ionPlan, ReferencedSOPInstanceUID: planUid }],
    TissueHeterogeneityCorrection: 'IMAGE',
    DoseGridScaling: scalingGy,
    PixelData: [Uint16Array.from(dosesGy, (doseGy) => Math.round(doseGy / scalingGy)).buffer],
    _vrMap: { PixelData: 'OW' },
  };
}
