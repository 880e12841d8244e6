import { type ReactElement, useState } from 'react';
import { describeStale, describeUnconverged } from '../../core/io/results/dose-wording';
import { isDoseGuided } from '../../core/methods/comparison';
import { DoseFrontPlot, qualitiesOf } from '../../views/dose/DoseFrontPlot';
import { ParetoPlot } from '../front/ParetoPlot';
import { Measured } from '../plots/Measured';
import { SavePlotMenu } from '../plots/SavePlotMenu';
import { useIsRunStale, useRun } from '../run/run-store';
import { Notice } from '../ui/Notice';
import { EnlargeButton, Placeholder } from '../ui/Panel';
import { Segmented } from '../ui/Segmented';
import { Select } from '../ui/Select';
import { selectDose } from './dose-actions';
import { useDoses, usePeerDoses, useShownPeer } from './dose-store';

const VIEWS = { coverage: 'By coverage', dose: 'By dose' };
type View = keyof typeof VIEWS;

/** Switches to the dose-guided front as soon as its search starts. */
function useFrontView(): [View, (view: View) => void] {
  const hasFront = useDoses(({ doses, job }) => job?.progress.phase === 'choose' || doses.some(isDoseGuided));
  const [chosen, setChosen] = useState<{ view: View; hasFront: boolean } | null>(null);
  return [
    chosen?.hasFront === hasFront ? chosen.view : hasFront ? 'dose' : 'coverage',
    (view) => setChosen({ view, hasFront }),
  ];
}

export function DoseFrontPanel(): ReactElement {
  const [view, setView] = useFrontView();
  return (
    <>
      <header>
        <Segmented label="Trade-off" value={view} options={VIEWS} onChange={setView} />
        <span className="grow" />
        <SavePlotMenu name={`front by ${view}`} />
        <EnlargeButton />
      </header>
      {view === 'dose' ? <ByDose /> : <ByCoverage />}
    </>
  );
}

function ByCoverage(): ReactElement {
  const run = useRun((state) => state.run);
  const isStale = useIsRunStale(run);
  if (!run)
    return <Placeholder>Find the front under “Layers” to pick a plan, or press “Optimise by dose”.</Placeholder>;
  return (
    <>
      {isStale && <Notice tone="warning">Stale: the settings have changed since this front was found.</Notice>}
      <Measured>
        {(size) => <ParetoPlot run={run} plans={run.front} metric="coverageMin" timeMetric="idealTimeS" {...size} />}
      </Measured>
    </>
  );
}

function ByDose(): ReactElement {
  const [doses, selected] = [usePeerDoses(), useShownPeer()];
  const [wanted, setWanted] = useState('');

  if (doses.length === 0)
    return (
      <Placeholder>
        “Optimise by dose” draws finished plans here as they are found, each by its delivery time and its dose. That
        takes a few minutes.
      </Placeholder>
    );
  const qualities = qualitiesOf(doses[0].provenance.settings);
  const unconverged = describeUnconverged(doses);
  const titles = Object.keys(qualities);
  const title = titles.includes(wanted) ? wanted : titles[0];
  return (
    <>
      {doses.some(({ isStale }) => isStale) && <Notice tone="warning">{describeStale(doses)}</Notice>}
      {unconverged && <Notice tone="warning">{unconverged}</Notice>}
      <Measured>
        {(size) => (
          <DoseFrontPlot
            doses={doses}
            title={title}
            quality={qualities[title]}
            selected={selected}
            onSelect={selectDose}
            {...size}
          />
        )}
      </Measured>
      <div className="plot-controls row">
        <Select
          label="Quality shown"
          value={title}
          options={Object.fromEntries(titles.map((own) => [own, own]))}
          onChange={setWanted}
        />
        <span className="grow" />
      </div>
    </>
  );
}
