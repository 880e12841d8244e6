import { ChevronDown } from 'lucide-react';
import { Popover } from 'radix-ui';
import { type PointerEvent, type ReactElement, useMemo, useState } from 'react';
import { shareAtDose } from '../../core/evaluate/dvh';
import { type DetailedResult, hasDetail } from '../../core/io/results/plan-result';
import { maxBy } from '../../core/numbers';
import type { Scale } from '../../views/XyPlot';
import { curveColour } from '../../views/colours';
import { type DvhLine, DvhPlot } from '../../views/dose/DvhPlot';
import { LetPlot } from '../../views/dose/LetPlot';
import { useOpenCase } from '../case/case-store';
import { showStructure, useView } from '../images/view-store';
import { Measured } from '../plots/Measured';
import { SavePlotMenu } from '../plots/SavePlotMenu';
import { roleOf } from '../settings/roles';
import { EnlargeButton, Placeholder } from '../ui/Panel';
import { Segmented } from '../ui/Segmented';
import { MissingDetail } from './MissingDetail';
import { useDetailsOf } from './dose-jobs';
import { useShownDose } from './dose-store';

type Line = DvhLine & { readonly isShown: boolean };

/** By default, the DVHs of the target, the organs to spare and the structures with an NTCP endpoint are shown. */
function useLines(dose: DetailedResult | undefined): Line[] {
  const { patient } = useOpenCase();
  const visibility = useView((view) => view.visibility);
  if (!dose) return [];
  const { settings } = dose.provenance;
  const matters = (name: string): boolean =>
    ['target', 'organ'].includes(roleOf(settings, name)) ||
    settings.dose.endpoints.some(({ structure }) => structure === name);
  return dose.detail.dvhs.map((dvh) => ({
    dvh,
    caption: dvh.name,
    colour: curveColour(patient, dvh.name, settings.dose.structures),
    isShown: visibility.get(dvh.name) ?? matters(dvh.name),
  }));
}

export function DvhPanel(): ReactElement {
  const dose = useShownDose();
  useDetailsOf(useMemo(() => [dose], [dose]));
  const lines = useLines(dose && hasDetail(dose) ? dose : undefined);
  const shown = lines.filter(({ isShown }) => isShown);
  const [kind, setKind] = useState<'dose' | 'let'>('dose');
  const detail = dose?.detail;
  const letHistograms = kind === 'let' ? detail?.simulated?.letHistograms : undefined;
  return (
    <>
      <header>
        {detail?.simulated ? (
          <Segmented label="Histogram" value={kind} options={{ dose: 'DVH', let: 'LET' }} onChange={setKind} />
        ) : (
          <h2>DVH</h2>
        )}
        <span className="hint grow clip">{!letHistograms && 'Bands span all scenarios'}</span>
        {lines.length > 0 && <StructureChoice lines={lines} />}
        <SavePlotMenu name={letHistograms ? 'LET histograms' : 'DVH'} />
        <EnlargeButton />
      </header>
      {!dose && <Placeholder>The dose-volume histograms appear here.</Placeholder>}
      {dose && !dose.detail && <MissingDetail doses={[dose]} />}
      {detail && (
        <Measured>
          {(size) =>
            letHistograms ? (
              <LetPlot lines={shown} histograms={letHistograms} {...size} />
            ) : (
              <DvhPlot engine={detail.engine} lines={shown} bands {...size}>
                {(x, y) => <Ruler lines={shown} x={x} y={y} />}
              </DvhPlot>
            )
          }
        </Measured>
      )}
    </>
  );
}

function StructureChoice({ lines }: { readonly lines: readonly Line[] }): ReactElement {
  return (
    <Popover.Root>
      <Popover.Trigger className="quiet">
        Structures <ChevronDown />
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content className="floating warnings stack tight" align="end" aria-label="Structures shown">
          {lines.map(({ caption, colour, isShown }) => (
            <label key={caption} className="row">
              <input
                type="checkbox"
                checked={isShown}
                onChange={({ target }) => showStructure(caption, target.checked)}
              />
              <span className="swatch" style={{ background: colour }} /> {caption}
            </label>
          ))}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}

/** Shows the value of the curve that is nearest to the pointer. */
function Ruler({
  lines,
  x,
  y,
}: {
  readonly lines: readonly DvhLine[];
  readonly x: Scale;
  readonly y: Scale;
}): ReactElement {
  const [pointed, setPointed] = useState<{ doseGy: number; percent: number } | null>(null);
  const [[left, right], [bottom, top]] = [x.range(), y.range()];
  const point = ({ currentTarget, clientX, clientY }: PointerEvent): void => {
    const box = currentTarget.getBoundingClientRect();
    setPointed({
      doseGy: Number(x.invert(left + clientX - box.x).toFixed(1)),
      percent: y.invert(top + clientY - box.y),
    });
  };
  const readings = lines.map((line) => ({
    ...line,
    percent: 100 * shareAtDose(line.dvh.nominal, pointed?.doseGy ?? 0),
  }));
  const nearest = pointed && maxBy(readings, ({ percent }) => -Math.abs(percent - pointed.percent));
  return (
    <g data-screen-only>
      {pointed && nearest && (
        <>
          <circle cx={x(pointed.doseGy)} cy={y(nearest.percent)} r={4} fill={nearest.colour} stroke="var(--ink)" />
          <text className="halo" x={left + 8} y={top + 16}>
            {nearest.caption}: V{pointed.doseGy}Gy = {nearest.percent.toFixed(1)} %
          </text>
        </>
      )}
      <rect
        x={left}
        y={top}
        width={right - left}
        height={Math.max(0, bottom - top)}
        fill="transparent"
        onPointerMove={point}
        onPointerLeave={() => setPointed(null)}
      />
    </g>
  );
}
