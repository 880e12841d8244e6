import type { ChosenList } from '../../core/io/results/front-file';
import type { PlanResult } from '../../core/io/results/plan-result';
import type { Suggestion } from '../../core/io/results/suggestion';
import { isDoseGuided } from '../../core/methods/comparison';
import { doseGuided, doseGuidedNearby } from '../../core/methods/dose-guided/dose-guided';
import { layersOf, type Plan } from '../../core/plan/plan';
import { comparisonEngineOf } from '../../core/settings/stage-inputs';
import { countOf } from '../../core/text';
import type { BoundCase } from '../../library/bound-case';
import { comparePlans } from '../../library/compare';
import { simulateLet } from '../../library/dose';
import { confirmInBackground } from '../dose/confirm-dose';
import {
  addArrivingDose,
  doseOnTheSide,
  finishFront,
  isPinned,
  noteFailures,
  selectDose,
  withFront,
} from '../dose/dose-actions';
import { runJob, startOnSettings } from '../dose/dose-jobs';
import { addDose, discardDoses, hasList, peersAmong, useDoses } from '../dose/dose-store';
import { selectList, useSelection } from '../plan/selection-store';
import { attempt, showMessage } from '../shell/message-store';
import { currentWorkspace } from '../shell/workspace-store';
import { showFrontView, suggestionAmong, useDoseFront } from './dose-front-store';

function currentPeers({ settings }: BoundCase): PlanResult[] {
  return peersAmong(useDoses.getState().doses, comparisonEngineOf(settings));
}

function currentSuggestion(bound: BoundCase): Suggestion | null {
  return suggestionAmong(currentPeers(bound), useDoses.getState().doses);
}

/** Returns a function that selects a plan and shows the front by dose, for as long as the user picks no plan from now on. */
function follower(): (plan: PlanResult | undefined) => void {
  let followed = useSelection.getState().choice?.list;
  let hasShown = false;
  return (plan) => {
    const { choice, isPicked } = useSelection.getState();
    if (!plan || (isPicked && choice?.list !== followed)) return;
    if (!hasShown) showFrontView('dose');
    if (!hasList(plan, choice?.list ?? null)) selectDose(plan);
    [followed, hasShown] = [useSelection.getState().choice?.list, true];
  };
}

/** Has Monte Carlo check the suggested plan in the background, and the next one for as long as the check fails. */
async function checkSuggestion(bound: BoundCase, follow: (plan: PlanResult) => void): Promise<void> {
  const tried = new Set<Plan>();
  for (let next = currentSuggestion(bound); next; next = currentSuggestion(bound)) {
    follow(next.plan);
    // A check leaves no current dose if the settings have changed meanwhile.
    if (next.checked || tried.has(next.plan.plan)) return;
    tried.add(next.plan.plan);
    await confirmInBackground(bound, next.plan);
  }
}

export function resumeCheck({ plan }: Suggestion): Promise<void> {
  return startOnSettings(layersOf(plan.plan).length, (bound) => checkSuggestion(bound, follower()));
}

/**
 * Runs everything: the front by coverage unless it is current, the search by dose, and the check of the suggested plan. The
 * first finished plan replaces the old front, except for pinned plans.
 */
export async function findDoseFront(): Promise<void> {
  const follow = follower();
  const search = async (bound: BoundCase): Promise<void> => {
    let count = 0;
    const onResult = (dose: PlanResult): void => {
      if (++count === 1) discardDoses((old) => isDoseGuided(old) && !isPinned(old));
      addArrivingDose(dose);
      follow(currentSuggestion(bound)?.plan);
    };
    const { results, failures } = await runJob('choose', (options) =>
      comparePlans(bound, { ...options, methods: [doseGuided], onResult }),
    );
    finishFront(results);
    noteFailures(failures);
  };
  showFrontView('coverage');
  await withFront(async (bound) => {
    useDoseFront.setState({ isSearching: true, lets: new Map() });
    await search(bound).finally(() => useDoseFront.setState({ isSearching: false }));
    await checkSuggestion(bound, follow);
  });
}

/** Adds a few plans near a current one of the front by dose. If an organ is named, they spare it more. */
export function findMorePlans({ list, evaluation, name }: PlanResult, organName?: string): Promise<void> {
  if (!list) throw new Error('A plan of the front by dose has a layer list.');
  return startOnSettings(2 * list.layerCount, async (bound) => {
    const knownTimesS = currentPeers(bound)
      .filter(isDoseGuided)
      .map((dose) => dose.evaluation.totalTimeS);
    const organ = organName === undefined ? undefined : bound.settings.oars.findIndex((own) => own.name === organName);
    const methods = [doseGuidedNearby({ list, timeS: evaluation.totalTimeS, knownTimesS, organ })];
    const { results, failures } = await runJob('choose', (options) =>
      comparePlans(bound, { ...options, methods, onResult: addDose }),
    );
    const found =
      results.length > 0 ? `${countOf(results.length, 'plan')} near “${name}”` : `no other plan near “${name}”`;
    const isSparing = (own: PlanResult, organOf: string): boolean =>
      own.evaluation.organMeanGy[organOf] < evaluation.organMeanGy[organOf];
    const outcome =
      organName === undefined
        ? ''
        : results.some((own) => isSparing(own, organName))
          ? ` The mean dose of ${organName} is lower in ${results.filter((own) => isSparing(own, organName)).length}.`
          : ` Other layers do not spare ${organName} more. To trade the target's dose for it, raise its objective's weight.`;
    showMessage('info', `Found ${found}.${outcome}`);
    noteFailures(failures);
    await checkSuggestion(bound, () => undefined);
  });
}

export function simulateLetOf(doses: readonly PlanResult[]): Promise<void> {
  const plans = doses.map(({ plan }) => plan);
  return startOnSettings(Math.max(...plans.map((plan) => layersOf(plan).length)), (bound) =>
    runJob(
      'simulate',
      (options) =>
        simulateLet(bound, plans, {
          ...options,
          onSimulated: (plan, byStructure) =>
            useDoseFront.setState(({ lets }) => ({ lets: new Map(lets).set(plan, byStructure) })),
        }),
      { isBackground: true },
    ),
  );
}

/** Selects a point of the front by coverage. It also gets a dose, unless the user has asked for coverage alone. */
export function clickCoveragePoint(choice: ChosenList): void {
  selectList(choice);
  const isAfterDose = useDoseFront.getState().isSearching || useDoses.getState().doses.some(isDoseGuided);
  if (isAfterDose || currentWorkspace() === 'dose') attempt(() => doseOnTheSide(choice));
}
