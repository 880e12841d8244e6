import {
  cache,
  Enums,
  init,
  RenderingEngine,
  type Types,
  volumeLoader,
  type VolumeViewport,
} from '@cornerstonejs/core';
import type { Grid, Vector3 } from '../../core/patient/grid';
import type { HuSlice } from '../../core/patient/patient';
import { inPatient, type ViewPlane } from './planes';

export interface Shot {
  /** The point of the plane at the middle of the view. */
  readonly middleMm: Vector3;
  readonly mmPerPixel: number;
  readonly window: Types.VOIRange;
}

/** Far enough that the camera is outside any CT. */
const CAMERA_DISTANCE_MM = 2000;
let volumesMade = 0;

/** All that touches Cornerstone: one CT, drawn in planes. It only draws; the view's store says what. */
export class CtRenderer {
  private readonly engine: RenderingEngine;
  private readonly volumeId = `ct-${++volumesMade}`;
  private readonly ready = new Set<string>();

  constructor({ size, spacingMm, originMm }: Grid, hu: HuSlice) {
    // One context, or the CT would be uploaded once for each view.
    init({ debug: {}, rendering: { webGlContextCount: 1 } });
    this.engine = new RenderingEngine(this.volumeId);
    const volume = volumeLoader.createLocalVolume(this.volumeId, {
      scalarData: hu,
      dimensions: [...size],
      spacing: [...spacingMm],
      origin: [...originMm],
      direction: [1, 0, 0, 0, 1, 0, 0, 0, 1],
      metadata: {
        BitsAllocated: 8 * hu.BYTES_PER_ELEMENT,
        BitsStored: 8 * hu.BYTES_PER_ELEMENT,
        HighBit: 8 * hu.BYTES_PER_ELEMENT - 1,
        SamplesPerPixel: 1,
        PixelRepresentation: 1,
        PhotometricInterpretation: 'MONOCHROME2',
        Modality: 'CT',
        ImageOrientationPatient: [1, 0, 0, 0, 1, 0],
        PixelSpacing: [spacingMm[1], spacingMm[0]],
        FrameOfReferenceUID: this.volumeId,
        Columns: size[0],
        Rows: size[1],
        voiLut: [],
        VOILUTFunction: 'LINEAR',
      },
    });
    volume.modified();
  }

  async attach({ name }: ViewPlane, element: HTMLDivElement, onDrawn: () => void): Promise<void> {
    this.engine.enableElement({ viewportId: name, element, type: Enums.ViewportType.ORTHOGRAPHIC });
    await this.viewport(name).setVolumes([{ volumeId: this.volumeId }], false);
    element.addEventListener(Enums.Events.IMAGE_RENDERED, onDrawn);
    this.ready.add(name);
  }

  /** Call it when a view has changed its size, and then draw them all again. */
  resize(): void {
    if (this.ready.size > 0) this.engine.resize(false, true);
  }

  draw(plane: ViewPlane, { middleMm, mmPerPixel, window }: Shot): void {
    if (!this.ready.has(plane.name)) return;
    const viewport = this.viewport(plane.name);
    const [x, y, z] = middleMm.map((mm, axis) => mm + CAMERA_DISTANCE_MM * plane.normal[axis]);
    viewport.setCamera({
      focalPoint: [...middleMm],
      position: [x, y, z],
      viewPlaneNormal: [...plane.normal],
      viewUp: [...inPatient(plane, 0, -1)],
      parallelScale: (viewport.element.clientHeight * mmPerPixel) / 2,
    });
    viewport.setProperties({ voiRange: { ...window } });
    viewport.render();
  }

  dispose(): void {
    this.ready.clear();
    const imageIds = cache.getVolume(this.volumeId)?.imageIds ?? [];
    this.engine.destroy();
    cache.removeVolumeLoadObject(this.volumeId);
    for (const imageId of imageIds) cache.removeImageLoadObject(imageId, { force: true });
  }

  private viewport(name: string): VolumeViewport {
    return this.engine.getViewport<VolumeViewport>(name);
  }
}
