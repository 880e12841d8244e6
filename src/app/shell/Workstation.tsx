import type { ReactElement } from 'react';
import { ComparePanel } from '../compare/ComparePanel';
import { CompareSettings } from '../compare/CompareSettings';
import { useCoverageOfSelection } from '../coverage/coverage-store';
import { useBackgroundTrace } from '../depths/depths-store';
import { DoseSettingsPanel } from '../dose-settings/DoseSettingsPanel';
import { DosePanel } from '../dose/DosePanel';
import { DvhPanel } from '../dose/DvhPanel';
import { GridOffer } from '../dose/GridOffer';
import { FrontPanel } from '../front/FrontPanel';
import { AnatomyPanel } from '../images/AnatomyPanel';
import { PlanPanel } from '../plan/PlanPanel';
import { PlanView, PolarPanel } from '../polar/PolarPanel';
import { SettingsPanel } from '../settings/SettingsPanel';
import { Panel } from '../ui/Panel';
import { StatusBar } from './StatusBar';
import { useWorkspace, type Workspace } from './workspace-store';

const ANATOMY = (
  <Panel key="anatomy" name="Anatomy" area="anatomy" central>
    <AnatomyPanel />
  </Panel>
);

const FRONT = (
  <Panel key="front" name="Trade-off" area="front" central>
    <FrontPanel />
  </Panel>
);

/** A panel that two workspaces share has the same key in both, so that React keeps it mounted. */
const PANELS: Record<Workspace, ReactElement[]> = {
  layers: [
    <Panel key="settings" name="Settings" area="settings">
      <SettingsPanel />
    </Panel>,
    ANATOMY,
    FRONT,
    <Panel key="polar" name="Arc" area="polar" central>
      <PolarPanel />
    </Panel>,
    <Panel key="plan" name="Selected plan" area="plan">
      <PlanPanel />
    </Panel>,
  ],
  dose: [
    <Panel key="dose settings" name="Dose settings" area="settings">
      <DoseSettingsPanel />
    </Panel>,
    ANATOMY,
    FRONT,
    <Panel key="dvh" name="DVH" area="dvh" central>
      <DvhPanel />
    </Panel>,
    <Panel key="dose" name="Dose of the plan" area="plan">
      <DosePanel />
    </Panel>,
    <Panel key="layers" name="Layers of the plan" area="polar">
      <PlanView unit="mm" />
    </Panel>,
  ],
  compare: [
    <Panel key="compare settings" name="Comparison settings" area="settings">
      <CompareSettings />
    </Panel>,
    <Panel key="compare" name="Comparison" area="comparison">
      <ComparePanel />
    </Panel>,
  ],
};

export function Workstation(): ReactElement {
  useBackgroundTrace();
  useCoverageOfSelection();

  const workspace = useWorkspace();
  return (
    <>
      <main className="workstation" data-workspace={workspace}>
        {PANELS[workspace]}
      </main>
      <StatusBar />
      <GridOffer />
    </>
  );
}
