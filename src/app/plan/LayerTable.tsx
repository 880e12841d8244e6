import type { ReactElement } from 'react';
import type { Plan } from '../../core/preselect/plans';
import { energyColours } from '../ui/colours';

export function LayerTable({ plan: { layers } }: { readonly plan: Plan }): ReactElement {
  const colours = energyColours(layers);
  return (
    <div className="layer-table" tabIndex={0} role="group" aria-label="Layers in delivery order">
      <table>
        <thead>
          <tr>
            <th>Sector</th>
            <th>Gantry °</th>
            <th>WET mm</th>
            <th>MeV</th>
          </tr>
        </thead>
        <tbody>
          {layers.map(({ gantryDeg, wetMm, energyMeV, sector }, at) => (
            <tr key={at} className={at > 0 && sector !== layers[at - 1].sector ? 'sector-start' : undefined}>
              <td style={{ borderLeftColor: colours.of(energyMeV) }}>{sector}</td>
              <td>{gantryDeg}</td>
              <td>{wetMm.toFixed(1)}</td>
              <td>{energyMeV.toFixed(2)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
