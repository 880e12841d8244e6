import type { LayerList } from '../core/arc/layers';
import { type Delivery, IdealTimer } from '../core/delivery/ideal-time';
import { CaseIncomplete, ChoiceNeeded, type Choices, type Question } from '../core/dicom/choices';
import { readPatient } from '../core/dicom/read-patient';
import { fromBlob, fromBytes, type PickedFile, type SourceFile } from '../core/dicom/source-files';
import { AUTO_BODY, withAutoBody } from '../core/patient/auto-body';
import type { Vector3 } from '../core/patient/grid';
import { containment, type Contains, type Mask, rasterise } from '../core/patient/mask';
import type { Contour, Patient } from '../core/patient/patient';
import { suggestRoles } from '../core/patient/roles';
import { axesAcross, imageOn, outlineOn, type Plane, planeAcross } from '../core/patient/section';
import { type Solid, solidOf } from '../core/patient/solid';
import { type PatientSummary, summarise } from '../core/patient/summary';
import type { BuiltInName } from '../core/phantoms/catalogue';
import type { Machine } from '../core/physics/machine';
import { type Probe, probe } from '../core/raytrace/probe';
import { buildScene, type Scene, type SceneSettings } from '../core/raytrace/scene';

export type CaseSource =
  { readonly files: readonly PickedFile[]; readonly choices?: Choices } | { readonly builtIn: BuiltInName };

/** An error loses all but its message on the way from a worker, so what the page must act on is returned. */
export type Opening =
  { readonly patient: PatientSummary } | { readonly question: Question } | { readonly incomplete: string };

export interface Outline {
  readonly name: string;
  readonly rings: readonly Float64Array[];
}

/** The plane of voxels at `index` along one axis. Outlines are in mm along the other two. */
export interface Cut {
  readonly index: number;
  readonly hu: Float32Array;
  readonly outlines: readonly Outline[];
}

/** Holds one patient off the page's thread, and answers what the page asks about it. */
export class Reader {
  private opened: Patient | null = null;
  private readonly masks = new Map<string, { mask: Mask; contains: Contains }>();

  /** A case without a body contour is offered one made from the image. */
  async open(source: CaseSource, onProgress: (share: number) => void): Promise<Opening> {
    try {
      this.opened = await readPatient(await filesOf(source), 'files' in source ? source.choices : {}, onProgress);
    } catch (error) {
      if (error instanceof ChoiceNeeded) return { question: error.question };
      if (error instanceof CaseIncomplete) return { incomplete: error.message };
      throw error;
    }
    const patient = summarise(this.opened);
    return {
      patient: suggestRoles(patient.structures).body === null ? summarise(this.patientWith(AUTO_BODY)) : patient,
    };
  }

  buildScene(settings: SceneSettings): Scene {
    return buildScene(this.patientWith(settings.body), settings);
  }

  cut(axis: number, index: number, names: readonly string[]): Cut {
    const { patient } = this;
    const plane = planeAcross(patient.grid, axis, index);
    const axes = axesAcross(axis);
    const toMm = (steps: number, at: number): number =>
      plane.originMm[axes[at % 2]] + steps * patient.grid.spacingMm[axes[at % 2]];
    const ringsOf = (name: string): Float64Array[] =>
      axis === 2
        ? this.contoursOf(name).flatMap(({ slice, pointsMm }) => (slice === index ? [pointsMm] : []))
        : outlineOn(plane, this.maskOf(name).contains, patient.grid).map((ring) => ring.map(toMm));
    return { index, hu: imageOn(plane, patient), outlines: names.map((name) => ({ name, rings: ringsOf(name) })) };
  }

  /** An image of any plane, and the structures' outlines on it, in its pixels. */
  section(plane: Plane, names: readonly string[]): { hu: Float32Array; outlines: Outline[] } {
    const { patient } = this;
    const outlines = names.map((name) => ({ name, rings: outlineOn(plane, this.maskOf(name).contains, patient.grid) }));
    return { hu: imageOn(plane, patient), outlines };
  }

  solid(name: string, cellsASide: number): Solid {
    return solidOf(this.maskOf(name).mask, this.patient.grid, cellsASide);
  }

  /** It needs no patient, but this worker is idle while the others search. */
  deliver(list: LayerList, machine: Machine): Delivery {
    return new IdealTimer(machine).deliver(list);
  }

  probe(voxel: Vector3, settings: SceneSettings): Probe {
    return probe(this.patient, voxel, settings, (name) => this.maskOf(name).contains(...voxel));
  }

  private contoursOf(name: string): readonly Contour[] {
    return this.patientWith(name).structures.find((structure) => structure.name === name)?.contours ?? [];
  }

  private maskOf(name: string): { mask: Mask; contains: Contains } {
    let known = this.masks.get(name);
    if (!known) {
      const mask = rasterise(this.contoursOf(name), this.patient.grid);
      known = { mask, contains: containment(mask, this.patient.grid) };
      this.masks.set(name, known);
    }
    return known;
  }

  /** The automatic body takes seconds, and is made once, when it is first needed. */
  private patientWith(name: string | null): Patient {
    if (name === AUTO_BODY) this.opened = withAutoBody(this.patient);
    return this.patient;
  }

  private get patient(): Patient {
    if (!this.opened) throw new Error('No case has been opened.');
    return this.opened;
  }
}

async function filesOf(source: CaseSource): Promise<SourceFile[]> {
  if ('files' in source) return source.files.map(fromBlob);
  const { writeBuiltInCase } = await import('../core/phantoms/write-case');
  return writeBuiltInCase(source.builtIn).map(fromBytes);
}
