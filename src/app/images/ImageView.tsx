import { type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import { useErrorBoundary } from 'react-error-boundary';
import { vector3, voxelCentreMm } from '../../core/patient/grid';
import { useOpenCase } from '../case/case-store';
import type { Size } from '../ui/Measured';
import type { CtRenderer, Shot } from './ct-renderer';
import { Overlay } from './Overlay';
import type { ViewPlane } from './planes';
import { useViewControls } from './useViewControls';
import { settleView, useView, WINDOWS } from './view-store';

interface ImageViewProps extends Size {
  readonly plane: ViewPlane;
  readonly renderer: CtRenderer;
}

const SIDES = ['left', 'right', 'top', 'bottom'];

export function ImageView({ plane, renderer, width, height }: ImageViewProps): ReactElement {
  const { grid } = useOpenCase().patient;
  const { showBoundary } = useErrorBoundary();
  const [frame, canvasHolder] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  const [stage, setStage] = useState<'new' | 'attached' | 'drawn'>('new');
  const index = useView(({ crosshair }) => crosshair[plane.axis]);
  const [centreMm, fieldMm, window] = [
    useView((view) => view.centreMm),
    useView((view) => view.fieldMm),
    useView((view) => view.window),
  ];
  const levelMm = voxelCentreMm(grid, [index, index, index])[plane.axis];
  const shot = useMemo(
    (): Shot => ({
      middleMm: vector3((axis) => (axis === plane.axis ? levelMm : centreMm[axis])),
      mmPerPixel: fieldMm / Math.min(width, height),
      window: WINDOWS[window],
    }),
    [plane, levelMm, centreMm, fieldMm, width, height, window],
  );
  const controls = useViewControls(frame, plane, grid, shot);
  const isAttached = stage !== 'new';

  useEffect(() => {
    const onDrawn = (): void => {
      setStage('drawn');
      settleView();
    };
    if (canvasHolder.current)
      renderer.attach(plane, canvasHolder.current, onDrawn).then(() => setStage('attached'), showBoundary);
  }, [renderer, plane, canvasHolder, showBoundary]);
  useEffect(() => renderer.resize(), [renderer, width, height]);
  useEffect(() => {
    if (isAttached) renderer.draw(plane, shot);
  }, [renderer, plane, shot, isAttached]);

  return (
    <div
      ref={frame}
      className="image-view"
      style={{ width, height }}
      role="group"
      tabIndex={0}
      aria-label={`${plane.name} view`}
      aria-busy={stage !== 'drawn'}
      {...controls}
    >
      <div ref={canvasHolder} />
      <Overlay plane={plane} shot={shot} width={width} height={height} />
      {plane.letters.map((letter, side) => (
        <span key={letter} className={`letter ${SIDES[side]}`}>
          {letter}
        </span>
      ))}
      <span className="caption">{plane.name}</span>
      <span className="caption level">
        {'xyz'[plane.axis]} {levelMm.toFixed(1)}
      </span>
    </div>
  );
}
