import { type ReactElement, useMemo } from 'react';
import { doseAtGy, type DoseVolume } from '../../core/engines/dose-grid';
import { ACCURATE_ENGINE } from '../../core/engines/engines';
import { LET_THRESHOLD_PERCENT } from '../../core/evaluate/simulated/let';
import { nearestVoxel, type Vector3, voxelIndex } from '../../core/patient/grid';
import { CELL_MAP_NAMES, type CellMap, cellMapOf } from '../../views/dose/cell-maps';
import { CellWash } from '../../views/dose/CellWash';
import { IsodoseLegend, Isodoses, SwatchLegend } from '../../views/dose/Isodoses';
import { useView } from '../images/view-store';
import { Select } from '../ui/Select';
import { hasList, useDoses, useShownDose } from './dose-store';

interface Wash {
  readonly volume: DoseVolume;
  readonly prescriptionGy: number;
  readonly engine: string;
  readonly uncertaintyPercent?: number;
  /** This is given if the wash shows another quantity than the dose. */
  readonly map?: CellMap;
}

/** While a simulation of the selected plan runs, its dose so far takes the place of the pencil beam's. */
function useWash(): Wash | null {
  const dose = useShownDose();
  const estimate = useDoses((state) => state.estimate);
  const quantity = useView((view) => view.quantity);
  const detail = dose?.detail;
  const prescriptionGy = dose?.provenance.settings.prescription.doseGy ?? 0;
  const map = useMemo(
    () =>
      detail?.simulated && quantity !== 'dose'
        ? cellMapOf(quantity, detail.volume, detail.simulated, prescriptionGy)
        : undefined,
    [detail, quantity, prescriptionGy],
  );
  if (!dose || !detail) return null;
  if (estimate && hasList(estimate.of, dose.list)) return { ...estimate, prescriptionGy, engine: ACCURATE_ENGINE.name };
  const { volume, engine } = detail;
  return { volume, prescriptionGy, engine, uncertaintyPercent: dose.evaluation.uncertaintyPercent, map };
}

export function DoseWash(plane: {
  readonly axis: number;
  readonly levelMm: number;
  readonly lineWidth: number;
}): ReactElement | null {
  const [wash, showsWash] = [useWash(), useView((view) => view.showsWash)];
  if (!wash || !showsWash) return null;
  const { volume, prescriptionGy, map } = wash;
  if (map) return <CellWash grid={volume.grid} map={map} axis={plane.axis} levelMm={plane.levelMm} />;
  return <Isodoses volume={volume} prescriptionGy={prescriptionGy} {...plane} />;
}

export function DoseReading({ pointMm }: { readonly pointMm: Vector3 }): ReactElement | null {
  const [wash, simulated] = [useWash(), useShownDose()?.detail?.simulated];
  if (!wash) return null;
  const { volume, prescriptionGy } = wash;
  const node = voxelIndex(volume.grid, ...nearestVoxel(volume.grid, pointMm));
  const hasLet = simulated && 100 * volume.dosesGy[node] >= LET_THRESHOLD_PERCENT * prescriptionGy;
  return (
    <>
      {' '}
      · <b>{doseAtGy(volume, pointMm).toFixed(1)}</b> Gy
      {hasLet && (
        <>
          {' '}
          · <b>{simulated.letKevPerUm[node].toFixed(1)}</b> keV/µm
        </>
      )}
    </>
  );
}

export function DoseLegend(): ReactElement | null {
  const [wash, showsWash] = [useWash(), useView((view) => view.showsWash)];
  if (!wash || !showsWash) return null;
  return wash.map ? <SwatchLegend {...wash.map} /> : <IsodoseLegend {...wash} />;
}

/** Offers the further quantities that a Monte Carlo dose has. */
export function QuantityChoice(): ReactElement | null {
  const [simulated, quantity] = [useShownDose()?.detail?.simulated, useView((view) => view.quantity)];
  if (!simulated) return null;
  return (
    <Select
      label="Quantity shown"
      value={quantity}
      options={{ dose: 'Dose', ...CELL_MAP_NAMES }}
      onChange={(chosen) => useView.setState({ quantity: chosen, showsWash: true })}
    />
  );
}
