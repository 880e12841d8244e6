import { create } from 'zustand';
import { restorePanels } from '../ui/Panel';

export const WORKSPACES = { layers: 'Layers', dose: 'Dose', compare: 'Compare' };
export type Workspace = keyof typeof WORKSPACES;

const useStore = create<{ workspace: Workspace }>(() => ({ workspace: 'layers' }));

export function useWorkspace(): Workspace {
  return useStore(({ workspace }) => workspace);
}

export function currentWorkspace(): Workspace {
  return useStore.getState().workspace;
}

export function goTo(workspace: Workspace): void {
  restorePanels();
  useStore.setState({ workspace });
}
