import { lazy } from 'react';

export const Workstation = lazy(async () => ({ default: (await import('./Workstation')).Workstation }));
export const ImageViews = lazy(async () => ({ default: (await import('../images/ImageViews')).ImageViews }));
export const SceneView = lazy(async () => ({ default: (await import('../scene/SceneView')).SceneView }));

/** Fetched while a case is read. A failure shows when the part is needed. */
export function preloadWorkstation(): void {
  void Promise.allSettled([import('./Workstation'), import('../images/ImageViews')]);
}
