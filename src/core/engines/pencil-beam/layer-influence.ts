import { dot } from '../../patient/vectors';
import type { Layer } from '../../plan/layers';
import type { BeamSetup, SpotPositions } from '../../plan/plan';
import type { Scenario } from '../../plan/scenarios';
import { type LayerGeometry, layerGeometry } from '../../raytrace/layer-geometry';
import type { DoseCase, Influence, SelectableInfluence } from '../engine';
import { type Points, type Selection, slotOf } from '../points';
import { addBandDose, addBandGradient, type Band } from './band';
import { FluenceMap, spotLinesOf } from './fluence-map';
import { project, type Projection, type SpotPart } from './project';
import { tabulate } from './scenario-table';
import { addSelectedDose, addSelectedGradient, selectFromBand } from './selected-band';

/** One part of the spots, and how closely its fluence maps approximate the exact sum over spots. */
export interface Resolution extends SpotPart {
  /** The greatest spot size within a band, divided by the least. */
  readonly sigmaRatio: number;
  /** The width of a map's cell, in spot sigmas. */
  readonly cellSigmas: number;
}

/** The influence of one layer's spots on some points. It is a linear operator, and is never stored as a matrix. */
export class PencilBeamInfluence implements SelectableInfluence {
  private readonly bands: readonly Band[];

  /** The layer must have at least one spot. */
  constructor(
    doseCase: DoseCase,
    layer: Layer & { readonly spots: SpotPositions },
    setup: BeamSetup,
    scenarios: readonly Scenario[],
    points: Points,
    resolution: Resolution,
  ) {
    const beam = layerGeometry(layer, setup, doseCase.anatomy.position, doseCase.settings.machine, scenarios);
    this.bands = bandsOf(doseCase, beam, layer.spots, scenarios, points, resolution);
  }

  addDose(mu: Float64Array, dosesGy: Float64Array): void {
    for (const band of this.bands) addBandDose(band, mu, dosesGy);
  }

  addGradient(byDose: Float64Array, byMu: Float64Array): void {
    for (const band of this.bands) addBandGradient(band, byDose, byMu);
  }

  select(selection: Selection): Influence {
    const bands = this.bands.flatMap((band) => selectFromBand(band, selection) ?? []);
    return {
      addDose(mu, dosesGy) {
        for (const band of bands) addSelectedDose(band, mu, dosesGy);
      },
      addGradient(byDose, byMu) {
        for (const band of bands) addSelectedGradient(band, byDose, byMu);
      },
    };
  }
}

function bandsOf(
  doseCase: DoseCase,
  beam: LayerGeometry,
  spots: SpotPositions,
  scenarios: readonly Scenario[],
  points: Points,
  resolution: Resolution,
): Band[] {
  const [table, lines] = [tabulate(scenarios), spotLinesOf(spots)];
  const projection = project(doseCase, beam, spots, table, points, resolution);
  return groupBySize(projection, resolution.sigmaRatio).map(({ members, varianceMm2, ...box }) => {
    const cellMm = resolution.cellSigmas * Math.sqrt(varianceMm2);
    const padded = {
      leastX: box.leastX - table.greatestShiftMm,
      greatestX: box.greatestX + table.greatestShiftMm,
      leastY: box.leastY - table.greatestShiftMm,
      greatestY: box.greatestY + table.greatestShiftMm,
    };
    const fluence = new FluenceMap(lines, padded, varianceMm2, cellMm);
    const shifts = scenarios.flatMap(({ shiftMm }) => [
      dot(shiftMm, beam.frame.x) / cellMm,
      dot(shiftMm, beam.frame.y) / cellMm,
      (1 - dot(shiftMm, beam.frame.towardSource) / beam.sourceDistanceMm) ** -2,
    ]);
    return {
      fluence,
      scenarios: table,
      // Rounding hides the last bits of the frame's sines, in which JavaScript engines differ.
      shifts: Float64Array.from(shifts, Math.fround),
      ...layOut(members, projection, points, fluence),
    };
  });
}

/** The projected points of one band, with their mean variance and their extent. */
interface Group {
  /** The indices of the points in the projection. */
  readonly members: number[];
  varianceMm2: number;
  leastX: number;
  greatestX: number;
  leastY: number;
  greatestY: number;
}

function groupBySize({ count, stride, projected, variancesMm2 }: Projection, sigmaRatio: number): Group[] {
  const groups = new Map<number, Group>();
  const perLevel = 1 / (2 * Math.log(sigmaRatio));
  for (let place = 0; place < count; place++) {
    const level = Math.floor(perLevel * Math.log(variancesMm2[place])) | 0;
    const xMm = projected[stride * place];
    const yMm = projected[stride * place + 1];
    let group = groups.get(level);
    if (!group)
      groups.set(
        level,
        (group = { members: [], varianceMm2: 0, leastX: xMm, greatestX: xMm, leastY: yMm, greatestY: yMm }),
      );
    group.members.push(place);
    group.varianceMm2 += (variancesMm2[place] - group.varianceMm2) / group.members.length;
    if (xMm < group.leastX) group.leastX = xMm;
    if (xMm > group.greatestX) group.greatestX = xMm;
    if (yMm < group.leastY) group.leastY = yMm;
    if (yMm > group.greatestY) group.greatestY = yMm;
  }
  return [...groups.values()];
}

function layOut(
  members: readonly number[],
  projection: Projection,
  points: Points,
  { across, along, cellMm }: FluenceMap,
): Pick<Band, 'slots' | 'projected' | 'robustCount'> {
  const { stride } = projection;
  const [slots, projected] = [new Int32Array(members.length), new Float64Array(stride * members.length)];
  let robustCount = 0;
  for (let member = 0; member < members.length; member++) {
    const point = projection.points[members[member]];
    const from = stride * members[member];
    const to = stride * member;
    slots[member] = slotOf(points, point);
    if (point < points.robustCount) robustCount++;
    projected[to] = (projection.projected[from] - across.originMm) / cellMm;
    projected[to + 1] = (projection.projected[from + 1] - along.originMm) / cellMm;
    for (let gain = 2; gain < stride; gain++) projected[to + gain] = projection.projected[from + gain];
  }
  return { slots, projected, robustCount };
}
