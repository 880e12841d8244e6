import { Focus, ZoomIn, ZoomOut } from 'lucide-react';
import { lazy, type ReactElement, type ReactNode, Suspense, useEffect, useLayoutEffect } from 'react';
import { ErrorBoundary } from 'react-error-boundary';
import { useOpenCase } from '../case/case-store';
import { Timeline } from '../delivery/Timeline';
import { QuantityChoice } from '../dose/DoseWash';
import { SavePlotMenu } from '../plots/SavePlotMenu';
import { useWorkspace } from '../shell/workspace-store';
import { Help } from '../ui/Help';
import { EnlargeButton, Failure, Placeholder } from '../ui/Panel';
import { Segmented } from '../ui/Segmented';
import { VIEW_HELP, ZOOM_STEP } from './useViewControls';
import { frameTarget, settleView, useTarget, useView, WINDOWS, zoomBy } from './view-store';
import { hasWebGl } from './webgl';
import './images.css';

const ImageViews = lazy(async () => ({ default: (await import('./ImageViews')).ImageViews }));
const SceneView = lazy(async () => ({ default: (await import('../scene/SceneView')).SceneView }));

/** Other work waits at most this long for the first image. */
const PATIENCE_MS = 5000;

export function AnatomyPanel(): ReactElement {
  const { grid } = useOpenCase().patient;
  const target = useTarget();
  const [isDose, chosenMode] = [useWorkspace() === 'dose', useView((view) => view.mode)];
  const mode = isDose ? 'images' : chosenMode;
  useLayoutEffect(() => frameTarget(grid, target), [grid, target]);
  useEffect(() => {
    const timer = setTimeout(settleView, hasWebGl() ? PATIENCE_MS : 0);
    return () => clearTimeout(timer);
  }, []);
  return (
    <>
      <header>
        {isDose ? (
          <>
            <h2>Dose</h2>
            <QuantityChoice />
          </>
        ) : (
          <Segmented
            label="View"
            value={mode}
            options={{ images: 'Images', scene: '3D', timeline: 'Time line' }}
            onChange={(chosen) => useView.setState({ mode: chosen })}
          />
        )}
        <span className="grow" />
        {mode === 'images' && hasWebGl() && <ImageControls onRecentre={() => frameTarget(grid, target)} />}
        {mode === 'timeline' && <SavePlotMenu name="time line" />}
        <EnlargeButton />
      </header>
      {mode === 'images' && (
        <Guarded what="The images need">
          <ImageViews />
        </Guarded>
      )}
      {mode === 'timeline' && <Timeline />}
      {mode === 'scene' && (
        <Guarded what="The 3D view needs">
          <SceneView />
        </Guarded>
      )}
    </>
  );
}

function Guarded({ what, children }: { readonly what: string; readonly children: ReactNode }): ReactElement {
  if (!hasWebGl()) {
    return (
      <Placeholder>
        {what} WebGL 2, which this browser does not offer. Turn on hardware acceleration, or try another. Planning and
        export work without it.
      </Placeholder>
    );
  }
  return (
    <ErrorBoundary FallbackComponent={Failure}>
      <Suspense fallback={<Placeholder>Loading the view…</Placeholder>}>{children}</Suspense>
    </ErrorBoundary>
  );
}

function ImageControls({ onRecentre }: { readonly onRecentre: () => void }): ReactElement {
  const [window, showsWash] = [useView((view) => view.window), useView((view) => view.showsWash)];
  const wash = useWorkspace() === 'dose' ? 'Wash' : 'Coverage';
  return (
    <>
      <label className="row wash-switch">
        <input
          type="checkbox"
          checked={showsWash}
          onChange={({ target }) => useView.setState({ showsWash: target.checked })}
        />{' '}
        {wash}
      </label>
      <select
        aria-label="Window"
        value={window}
        onChange={({ target }) => useView.setState({ window: target.value as typeof window })}
      >
        {Object.keys(WINDOWS).map((name) => (
          <option key={name}>{name}</option>
        ))}
      </select>
      <button className="icon" title="Zoom out" aria-label="Zoom out" onClick={() => zoomBy(1 / ZOOM_STEP)}>
        <ZoomOut />
      </button>
      <button className="icon" title="Zoom in" aria-label="Zoom in" onClick={() => zoomBy(ZOOM_STEP)}>
        <ZoomIn />
      </button>
      <button className="icon" title="Back to the target" aria-label="Back to the target" onClick={onRecentre}>
        <Focus />
      </button>
      <Help label="How to move in the images">{VIEW_HELP}</Help>
    </>
  );
}
