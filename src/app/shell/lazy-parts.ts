import { lazy } from 'react';
import { hasWebGl } from '../images/webgl';

export const Workstation = lazy(async () => ({ default: (await import('./Workstation')).Workstation }));
export const ImageViews = lazy(async () => ({ default: (await import('../images/ImageViews')).ImageViews }));
export const SceneView = lazy(async () => ({ default: (await import('../scene/SceneView')).SceneView }));

/** Fetched and started while a case is read, which leaves the page idle. A failure shows when the part is needed. */
export function preloadWorkstation(): void {
  const images = hasWebGl() && import('../images/ImageViews').then(({ sharedEngine }) => sharedEngine());
  void Promise.allSettled([import('./Workstation'), images]);
}
