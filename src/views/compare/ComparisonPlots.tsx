import type { ReactElement } from 'react';
import { type DetailedResult, type PlanResult, settingsOfResults } from '../../core/io/results/plan-result';
import { impt } from '../../core/methods/impt/impt';
import { describeFields } from '../../core/methods/impt/suggest-fields';
import { builtInMethodOf } from '../../core/methods/methods';
import { listOf } from '../../core/plan/plan';
import { seriesColour } from '../colours';
import { type DvhLine, DvhPlot, lineStyle } from '../dose/DvhPlot';
import { PlanPlot, wetsOf } from '../polar/PlanPlot';

const DVH_SIZE = { width: 340, height: 220 };
const POLAR_SIZE = { width: 300, height: 320 };
/** The target's dose axis begins at this fraction of the prescription, so that its curves can be told apart. */
const TARGET_FROM = 0.9;

function styleOf({ name, kind }: PlanResult, place: number): Omit<DvhLine, 'dvh'> {
  return { caption: name, colour: seriesColour(place), dashed: builtInMethodOf(kind)?.isBaseline };
}

export function PlanLegend({ doses }: { readonly doses: readonly PlanResult[] }): ReactElement {
  return (
    <p className="plan-legend">
      {doses.map((dose, at) => (
        <span key={at}>
          <svg width={18} height={8} aria-hidden>
            <path d="M0 4h18" {...lineStyle(styleOf(dose, at))} strokeWidth={3} />
          </svg>
          {dose.name}
        </span>
      ))}
    </p>
  );
}

/** Draws one DVH plot for the target, each organ and each endpoint's structure, with every plan's nominal curve. */
export function OverlaidDvhs({ doses }: { readonly doses: readonly DetailedResult[] }): ReactElement {
  const { target, oars, dose, prescription } = settingsOfResults(doses);
  const names = new Set([target, ...oars.map(({ name }) => name), ...dose.endpoints.map(({ structure }) => structure)]);
  return (
    <div className="gallery wide">
      {[...names].map((name) => (
        <figure key={name}>
          <figcaption>{name}</figcaption>
          <DvhPlot
            {...DVH_SIZE}
            engine={doses[0].detail.engine}
            hidesLegend
            fromGy={name === target ? TARGET_FROM * prescription.doseGy : 0}
            lines={doses.flatMap((own, at) =>
              own.detail.dvhs.filter((dvh) => dvh.name === name).map((dvh) => ({ ...styleOf(own, at), dvh })),
            )}
          />
        </figure>
      ))}
    </div>
  );
}

/** Draws each arc's layers that kept a spot, on a common radial scale. Static beams are only listed. */
export function PolarPlots({ doses }: { readonly doses: readonly PlanResult[] }): ReactElement {
  const arcs = doses.flatMap(({ name, plan, provenance }) => {
    const list = listOf(plan);
    return list ? [{ name, list, provenance }] : [];
  });
  const { imptFields } = settingsOfResults(doses);
  return (
    <>
      <div className="gallery">
        {arcs.map((arc, at) => (
          <figure key={at}>
            <figcaption>{arc.name}</figcaption>
            <PlanPlot choice={arc} unit="mm" wetsMm={arcs.flatMap(wetsOf)} {...POLAR_SIZE} />
          </figure>
        ))}
      </div>
      {imptFields && doses.some(({ kind }) => kind === impt.kind) && (
        <p className="hint">IMPT has fixed fields: {describeFields(imptFields)}.</p>
      )}
    </>
  );
}
