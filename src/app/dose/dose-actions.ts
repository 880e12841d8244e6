import { QUICK_ENGINE } from '../../core/engines/engines';
import type { ChosenList, Front } from '../../core/io/results/front-file';
import type { DetailedResult, PlanResult } from '../../core/io/results/plan-result';
import { isListStale } from '../../core/io/results/staleness';
import { isOfUnfinishedFront, withFrontFinished } from '../../core/io/results/suggestion';
import { defaultChoice, isDoseGuided } from '../../core/methods/comparison';
import { doseGuided } from '../../core/methods/dose-guided/dose-guided';
import { flexiArc } from '../../core/methods/flexi-arc/flexi-arc';
import { BUILT_IN_METHODS, builtInMethodOf, IMPORTED_KIND } from '../../core/methods/methods';
import { arcAngles } from '../../core/plan/arc';
import { comparisonEngineOf } from '../../core/settings/stage-inputs';
import { arcProvenanceOf, type BoundCase } from '../../library/bound-case';
import { comparePlans } from '../../library/compare';
import { type DoseOptions, dosePlan } from '../../library/dose';
import { type AddedPlan, placeOnArc } from '../../library/place-layers';
import type { Phase } from '../../runtime/progress';
import { IMPORTED, usePins } from '../pins/pin-store';
import { isSameList, selectList } from '../plan/selection-store';
import { startSearch } from '../run/run-actions';
import { isRunStale, useRun } from '../run/run-store';
import { faultlessSettings, useSettings } from '../settings/settings-store';
import { showMessage } from '../shell/message-store';
import { goTo } from '../shell/workspace-store';
import { confirmInBackground } from './confirm-dose';
import { type JobOptions, runJob, startOnSettings } from './dose-jobs';
import { addDose, discardDoses, hasList, peersAmong, updateDoses, useDoses } from './dose-store';

export function selectDose(dose: PlanResult): void {
  const { list, provenance } = withFrontFinished(dose, true);
  if (list) selectList({ list, provenance });
}

/** Converts a picked or pinned layer list into the library's input. The list may come from earlier settings. */
function addedPlanOf({ list }: ChosenList): AddedPlan {
  const { run } = useRun.getState();
  const pin = usePins.getState().pins.find((own) => isSameList(own.list, list));
  const known = useDoses.getState().doses.find((dose) => hasList(dose, list));
  const place = run?.front.findIndex((own) => isSameList(own, list)) ?? -1;
  const ownName = run && place >= 0 ? `Run ${run.number}, plan ${place + 1}` : `${list.layerCount} layers`;
  // A name such as "Suggested" is not kept, since the method might propose other layers under the current settings.
  const name = known && !known.isProposed ? known.name : pin ? `Pin ${pin.letter}` : ownName;
  const isOurs = pin?.origin !== IMPORTED && (!known || builtInMethodOf(known.kind)?.isBaseline === false);
  return {
    name,
    kind: isOurs ? flexiArc.kind : IMPORTED_KIND,
    source: { input: list, label: name },
    warnings: pin?.origin === IMPORTED ? pin.provenance.warnings : [],
  };
}

/** Runs a job that gives doses, and then confirms the one that it returns by Monte Carlo. */
async function runAndConfirm(
  bound: BoundCase,
  phase: Phase,
  work: (options: JobOptions) => Promise<PlanResult | undefined>,
): Promise<void> {
  const chosen = await runJob(phase, work);
  if (chosen) await confirmInBackground(bound, chosen);
}

function currentDoseOf({ list }: ChosenList): PlanResult | undefined {
  return useDoses.getState().doses.find((dose) => !dose.isStale && hasList(dose, list));
}

/** Gives a layer list the pencil beam's dose, which comes first since it is quicker than Monte Carlo. */
async function addQuickDose(
  bound: BoundCase,
  choice: ChosenList,
  options: DoseOptions & JobOptions,
): Promise<DetailedResult> {
  const added = addedPlanOf(choice);
  const { placed, depths } = await placeOnArc(bound, added, options);
  options.signal.throwIfAborted();
  const { list } = placed;
  if (list && isListStale(choice, bound.settings))
    selectList({ list, provenance: arcProvenanceOf(bound, depths, list.rangeShifterMm, placed.warnings) });
  const dose = await dosePlan(bound, added, placed, { ...options, engine: QUICK_ENGINE.name }, depths);
  addDose(dose);
  return dose;
}

/** A list that has a current dose keeps it, and so its place on the front by dose. It is only confirmed. */
export function doseChosenList(choice: ChosenList): Promise<void> {
  return startOnSettings(choice.list.layerCount, (bound) =>
    runAndConfirm(bound, 'spots', (options) => {
      goTo('dose');
      selectList(choice);
      const known = currentDoseOf(choice);
      return known ? Promise.resolve(known) : addQuickDose(bound, choice, options);
    }),
  );
}

/** Gives a current layer list a dose if it has none, without stopping any other job. */
export async function doseOnTheSide(choice: ChosenList): Promise<void> {
  const { job } = useDoses.getState();
  const settings = faultlessSettings(useSettings.getState());
  if (!settings || isListStale(choice, settings) || currentDoseOf(choice)) return;
  await startOnSettings(choice.list.layerCount, async (bound) => {
    await runJob('spots', (options) => addQuickDose(bound, choice, { ...options, usesOneWorker: job !== null }), {
      slot: 'sideJob',
    });
  });
}

/** Runs `work` with the front of the current settings, after a new search if the shown run is stale or unfinished. */
export function withFront(work: (bound: BoundCase, front: Front) => Promise<void>): Promise<void> {
  const { valid } = useSettings.getState();
  // The memory check assumes the largest possible plan, with a layer at every angle.
  return startOnSettings(valid ? arcAngles(valid.arc).length : 0, async (bound) => {
    const finished = (): Front | null => {
      const { run } = useRun.getState();
      return run?.finished && !isRunStale(run, bound.settings) ? run : null;
    };
    if (!finished()) await startSearch(bound.settings);
    const front = finished();
    if (front) await work(bound, front);
  });
}

export function noteFailures(failures: readonly string[]): void {
  useDoses.setState({ failures });
  if (failures.length > 0) showMessage('warning', failures.join(' '));
}

export function isPinned(dose: PlanResult): boolean {
  return usePins.getState().pins.some(({ list }) => hasList(dose, list));
}

/** Adds a plan of a search that is still running. */
export function addArrivingDose(dose: PlanResult): void {
  addDose(withFrontFinished(dose, false));
}

/** Records that the search which found these plans has ended. */
export function finishFront(found: readonly PlanResult[]): void {
  const isFound = (dose: PlanResult): boolean => found.some(({ list }) => hasList(dose, list));
  updateDoses((doses) => doses.map((dose) => (isFound(dose) ? withFrontFinished(dose, true) : dose)));
}

/** Compares the built-in methods and every pinned list. Doses that are still current are reused. */
export function compareAll(includesDoseGuided: boolean): Promise<void> {
  return withFront((bound, front) =>
    runAndConfirm(bound, 'plans', async (options) => {
      const known = useDoses.getState().doses;
      const engine = comparisonEngineOf(bound.settings);
      const current = known.filter(({ isStale, evaluation }) => !isStale && evaluation.engine === engine);
      const searchesByDose =
        includesDoseGuided && !current.some((dose) => isDoseGuided(dose) && !isOfUnfinishedFront(dose));
      const methods = BUILT_IN_METHODS.filter((method) => method !== doseGuided || searchesByDose);
      const added = usePins
        .getState()
        .pins.filter(({ list }) => !current.some((dose) => hasList(dose, list)))
        .map((pin) => ({ ...addedPlanOf(pin), isOptional: true }));

      const { results, failures } = await comparePlans(bound, {
        ...options,
        methods,
        added,
        front,
        known,
        onResult: addArrivingDose,
      });
      finishFront(results);
      const isSuperseded = (dose: PlanResult): boolean =>
        known.some(({ plan, inputsKey }) => plan === dose.plan && inputsKey === dose.inputsKey) &&
        dose.isStale === true &&
        dose.isProposed &&
        methods.some(({ kind }) => kind === dose.kind);
      discardDoses((dose) => isSuperseded(dose) && !isPinned(dose));
      noteFailures(failures);
      return defaultChoice(peersAmong(useDoses.getState().doses, engine));
    }),
  );
}
