import { type ReactElement, useCallback, useState } from 'react';
import type { DetailedResult } from '../../core/io/results/plan-result';
import { nearestVoxel } from '../../core/patient/grid';
import { DosePicture, fieldAroundMm } from '../../views/dose/DosePicture';
import { IsodoseLegend } from '../../views/dose/Isodoses';
import { VIEW_PLANES } from '../../views/planes';
import { useOpenCase } from '../case/case-store';
import { Segmented } from '../ui/Segmented';
import { Select } from '../ui/Select';
import { useAnswer } from '../ui/useAnswer';
import { setReference } from './compared';

const PLANES = Object.fromEntries(VIEW_PLANES.map(({ name }) => [name, name]));

/** Shows all doses on the same plane, either as they are or as differences from the reference. */
export function LinkedDoses({
  doses,
  reference,
}: {
  readonly doses: readonly DetailedResult[];
  readonly reference: DetailedResult;
}): ReactElement {
  const { opened, patient } = useOpenCase();
  const { settings } = reference.provenance;
  const centreMm = reference.plan.beams[0].isocentreMm;
  const [planeName, setPlaneName] = useState(VIEW_PLANES[0].name);
  const [mode, setMode] = useState<'dose' | 'difference'>('dose');
  const [voxel, setVoxel] = useState<readonly number[]>(nearestVoxel(patient.grid, centreMm));
  const axis = VIEW_PLANES.find(({ name }) => name === planeName)?.axis ?? 0;
  const index = voxel[axis];
  const slice = useAnswer(
    useCallback(
      () =>
        opened.ask((reader) => reader.slice(axis, index, [...settings.oars.map(({ name }) => name), settings.target])),
      [opened, axis, index, settings],
    ),
  );
  const fieldMm = fieldAroundMm(patient.structures.find(({ name }) => name === settings.target)?.volumeCc ?? 0);
  const prescriptionGy = settings.prescription.doseGy;
  return (
    <section className="stack" aria-label="Doses side by side">
      <div className="row linked-controls">
        <h2>Doses</h2>
        <Segmented label="Plane" value={planeName} options={PLANES} onChange={setPlaneName} />
        <input
          type="range"
          aria-label="Slice"
          max={patient.grid.size[axis] - 1}
          value={index}
          onChange={({ target }) => setVoxel(voxel.with(axis, target.valueAsNumber))}
        />
        <Segmented
          label="Wash"
          value={mode}
          options={{ dose: 'Dose', difference: 'Difference from' }}
          onChange={setMode}
        />
        <Select
          label="Reference"
          value={reference.name}
          options={Object.fromEntries(doses.map(({ name }) => [name, name]))}
          onChange={setReference}
        />
        <span className="grow" />
        <IsodoseLegend
          engine={reference.detail.engine}
          prescriptionGy={prescriptionGy}
          ofDifference={mode === 'difference'}
        />
      </div>
      <div className="gallery">
        {slice &&
          doses.map((dose) => {
            const less = mode === 'difference' && dose !== reference ? reference : undefined;
            return (
              <DosePicture
                key={dose.name}
                caption={less ? `${dose.name} − ${less.name}` : dose.name}
                background={{ patient, slice, centreMm, fieldMm }}
                volume={dose.detail.volume}
                reference={less?.detail.volume}
                prescriptionGy={prescriptionGy}
              />
            );
          })}
      </div>
    </section>
  );
}
