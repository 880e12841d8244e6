import { type ReactElement, useEffect, useState } from 'react';
import { useErrorBoundary } from 'react-error-boundary';
import type { HuSlice } from '../../core/patient/patient';
import { isAbort } from '../../runtime/abort';
import { useOpenCase } from '../case/case-store';
import { Measured } from '../ui/Measured';
import { CtRenderer } from './ct-renderer';
import { ImageView } from './ImageView';
import { VIEW_PLANES } from './planes';
import { Readout } from './Readout';

export function ImageViews(): ReactElement {
  const { engine, patient } = useOpenCase();
  const { showBoundary } = useErrorBoundary();
  const [renderer, setRenderer] = useState<CtRenderer | null>(null);
  useEffect(() => {
    let made: CtRenderer | undefined;
    let isWanted = true;
    engine
      .ask<HuSlice>((reader) => reader.volume())
      .then((hu) => {
        if (isWanted) setRenderer((made = new CtRenderer(patient.grid, hu)));
      })
      .catch((error: unknown) => {
        if (!isAbort(error)) showBoundary(error);
      });
    return () => {
      isWanted = false;
      made?.dispose();
    };
  }, [engine, patient, showBoundary]);
  return (
    <>
      <Measured>
        {({ width, height }) => (
          <div className="image-views">
            {renderer &&
              VIEW_PLANES.map((plane) => (
                <ImageView
                  key={plane.name}
                  plane={plane}
                  renderer={renderer}
                  width={Math.floor(width / VIEW_PLANES.length) - 1}
                  height={Math.floor(height)}
                />
              ))}
          </div>
        )}
      </Measured>
      <Readout />
    </>
  );
}
