import type { ReactElement } from 'react';
import { useCoverageOfSelection } from '../coverage/coverage-store';
import { useBackgroundTrace } from '../depths/depths-store';
import { FrontPanel } from '../front/FrontPanel';
import { AnatomyPanel } from '../images/AnatomyPanel';
import { PlanPanel } from '../plan/PlanPanel';
import { PolarPanel } from '../polar/PolarPanel';
import { SettingsPanel } from '../settings/SettingsPanel';
import { Panel } from '../ui/Panel';
import { StatusBar } from './StatusBar';

export function Workstation(): ReactElement {
  useBackgroundTrace();
  useCoverageOfSelection();
  return (
    <>
      <main className="workstation">
        <Panel name="Settings" area="settings">
          <SettingsPanel />
        </Panel>
        <Panel name="Anatomy" area="anatomy" central>
          <AnatomyPanel />
        </Panel>
        <Panel name="Trade-off" area="front" central>
          <FrontPanel />
        </Panel>
        <Panel name="Arc" area="polar" central>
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
