import type { ReactElement } from 'react';
import { FrontPanel } from '../front/FrontPanel';
import { PlanPanel } from '../plan/PlanPanel';
import { PolarPanel } from '../polar/PolarPanel';
import { SettingsPanel } from '../settings/SettingsPanel';
import { Panel } from '../ui/Panel';
import { StatusBar } from './StatusBar';

export function Workstation(): ReactElement {
  return (
    <>
      <main className="workstation">
        <Panel name="Settings" area="settings">
          <SettingsPanel />
        </Panel>
        <Panel name="Trade-off" area="front">
          <FrontPanel />
        </Panel>
        <Panel name="Layers on the arc" area="polar">
          <PolarPanel />
        </Panel>
        <Panel name="Selected plan" area="plan">
          <PlanPanel />
        </Panel>
      </main>
      <StatusBar />
    </>
  );
}
