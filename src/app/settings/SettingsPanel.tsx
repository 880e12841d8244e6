import type { ReactElement } from 'react';
import { CalibrationFields } from '../clinic/CalibrationFields';
import { RunBar } from '../run/RunBar';
import { ArcFields } from './ArcFields';
import { MachineFields } from './MachineFields';
import { SearchFields } from './SearchFields';
import './settings.css';
import { StructureList } from './StructureList';

export function SettingsPanel(): ReactElement {
  return (
    <>
      <div className="settings">
        <StructureList />
        <ArcFields />
        <CalibrationFields />
        <MachineFields />
        <SearchFields />
      </div>
      <RunBar />
    </>
  );
}
