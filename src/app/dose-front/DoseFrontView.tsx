import { ChevronDown } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import { describeStale, describeUnconverged } from '../../core/io/results/dose-wording';
import type { PlanResult } from '../../core/io/results/plan-result';
import { isOfUnfinishedFront } from '../../core/io/results/suggestion';
import { isDoseGuided } from '../../core/methods/comparison';
import type { Plan } from '../../core/plan/plan';
import { DoseFrontPlot } from '../../views/dose/DoseFrontPlot';
import { letQualitiesOf, qualitiesOf } from '../../views/dose/qualities';
import { selectDose } from '../dose/dose-actions';
import { useDoses, usePeerDoses, useShownPeer } from '../dose/dose-store';
import { Measured } from '../plots/Measured';
import { attempt } from '../shell/message-store';
import { currentWorkspace, goTo } from '../shell/workspace-store';
import { Menu, MenuItem } from '../ui/Menu';
import { Notice } from '../ui/Notice';
import { Placeholder } from '../ui/Panel';
import { Select } from '../ui/Select';
import { findMorePlans, simulateLetOf } from './dose-front-actions';
import { useDoseFront, useSuggestion } from './dose-front-store';
import { SuggestionNote } from './SuggestionNote';

/** The main Pareto plot: finished plans, by their delivery time and a figure of their dose. */
export function DoseFrontView(): ReactElement {
  const doses = usePeerDoses();
  if (doses.length > 0) return <FinishedPlans doses={doses} />;
  return (
    <Placeholder>
      After “Find the front”, finished plans arrive here, each by its delivery time and its dose.
    </Placeholder>
  );
}

function showDose(dose: PlanResult): void {
  selectDose(dose);
  if (currentWorkspace() !== 'dose') goTo('dose');
}

function FinishedPlans({ doses }: { readonly doses: readonly PlanResult[] }): ReactElement {
  const [selected, suggestion, lets] = [useShownPeer(), useSuggestion(), useDoseFront((state) => state.lets)];
  const [wanted, setWanted] = useState('');
  const { settings } = doses[0].provenance;
  const ofLet = letQualitiesOf(settings, ({ plan, evaluation }) => evaluation.let ?? lets.get(plan));
  const qualities = { ...qualitiesOf(settings), ...ofLet };
  const titles = Object.keys(qualities);
  const title = titles.includes(wanted) ? wanted : titles[0];
  const lackingLet =
    title in ofLet ? doses.filter((dose) => !dose.isStale && !dose.evaluation.let && !lets.has(dose.plan)) : [];
  const unconverged = describeUnconverged(doses);
  return (
    <>
      {doses.some(({ isStale }) => isStale) && <Notice tone="warning">{describeStale(doses)}</Notice>}
      {unconverged && <Notice tone="warning">{unconverged}</Notice>}
      <Measured>
        {(size) => (
          <DoseFrontPlot
            doses={doses}
            suggestion={suggestion}
            title={title}
            quality={qualities[title]}
            note={title in ofLet ? 'LET by Monte Carlo' : undefined}
            selected={selected}
            onSelect={showDose}
            {...size}
          />
        )}
      </Measured>
      <div className="plot-notes" tabIndex={0} data-testid="suggestion">
        {lackingLet.length > 0 ? (
          <LetNote doses={lackingLet} />
        ) : (
          suggestion && <SuggestionNote suggestion={suggestion} doses={doses} />
        )}
      </div>
      <div className="plot-controls one-line row">
        <Select
          label="Quality shown"
          value={title}
          options={Object.fromEntries(titles.map((own) => [own, own]))}
          onChange={setWanted}
        />
        <span className="grow" />
        <MorePlansMenu near={selected} />
      </div>
    </>
  );
}

/** The plans whose LET has been asked for, so that a failed or cancelled simulation does not restart by itself. */
const requested = new WeakSet<Plan>();

/** Simulates the LET of these plans as soon as no other job is running, and says so. */
function LetNote({ doses }: { readonly doses: readonly PlanResult[] }): ReactElement {
  const isIdle = useDoses(({ job }) => job === null);
  useEffect(() => {
    const fresh = doses.filter(({ plan }) => !requested.has(plan));
    if (!isIdle || fresh.length === 0) return;
    for (const { plan } of fresh) requested.add(plan);
    attempt(() => simulateLetOf(fresh));
  }, [doses, isIdle]);
  return (
    <Notice tone="info">
      <span className="grow">Each plan appears once a brief simulation has given its LET.</span>
      {isIdle && <button onClick={() => attempt(() => simulateLetOf(doses))}>Simulate</button>}
    </Notice>
  );
}

function MorePlansMenu({ near }: { readonly near: PlanResult | undefined }): ReactElement {
  const isFree = useDoses(({ job }) => job === null || job.isBackground);
  const start = isFree && near && isDoseGuided(near) && !near.isStale && !isOfUnfinishedFront(near) ? near : null;
  return (
    <Menu
      trigger={
        <button disabled={!start} title="Adds plans near the selected one of the front, and keeps those that are there">
          More plans <ChevronDown />
        </button>
      }
    >
      {start && <MenuItem onSelect={() => attempt(() => findMorePlans(start))}>Near “{start.name}”</MenuItem>}
      {start?.provenance.settings.oars.map(({ name }) => (
        <MenuItem key={name} onSelect={() => attempt(() => findMorePlans(start, name))}>
          With more sparing of {name}
        </MenuItem>
      ))}
    </Menu>
  );
}
