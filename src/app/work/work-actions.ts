import { InputError } from '../../core/errors';
import { PIN_LETTERS, readWorkFile, type Work, writeWorkJson } from '../../core/io/results/work-file';
import type { LoadedFile } from '../../core/io/source-files';
import { sameJson } from '../../core/same-data';
import { countOf } from '../../core/text';
import { currentCase } from '../case/case-store';
import { resetDoseFront } from '../dose-front/dose-front-store';
import { cancelJobs } from '../dose/dose-jobs';
import { hasList, updateDoses, useDoses } from '../dose/dose-store';
import { IMPORTED, usePins } from '../pins/pin-store';
import { followRun } from '../plan/selection-store';
import { cancelRun, showRun } from '../run/run-actions';
import { useRun } from '../run/run-store';
import { replaceSettings, useSettings } from '../settings/settings-store';
import { showMessage } from '../shell/message-store';
import { download } from '../ui/files';

/** Returns the work to save, or null if the settings have never been valid. */
export function currentWork(): Work | null {
  const settings = useSettings.getState().valid;
  return (
    settings && {
      settings,
      runs: useRun.getState().runs,
      pins: usePins.getState().pins,
      doses: useDoses.getState().doses,
    }
  );
}

export function setWork({ settings, runs, pins, doses }: Omit<Work, 'settings'> & Partial<Work>): void {
  cancelRun();
  cancelJobs();
  resetDoseFront();
  followRun(null);
  if (settings) replaceSettings(settings);
  usePins.setState({ pins });
  useDoses.setState({ failures: [] });
  updateDoses(() => doses);
  useRun.setState({ runs });
  showRun(runs.at(-1) ?? null);
}

export function saveWorkFile(): void {
  const work = currentWork();
  if (work) download('flexi-arc-work.json', writeWorkJson(work, currentCase().patient));
}

/**
 * Merges a work file into the current work. The file's runs, pins and doses keep their names, and the existing ones are
 * renamed as needed. Throws if there would be too many pins.
 */
export function loadWorkFile(file: LoadedFile): void {
  const opened = readWorkFile(file, currentCase().patient);
  const { runs, pins, doses } = currentWork() ?? { runs: [], pins: [], doses: [] };
  const lastNumber = Math.max(0, ...opened.runs.map(({ number }) => number));
  const otherRuns = runs.filter(
    (run) => !opened.runs.some(({ front, settings }) => sameJson([front, settings], [run.front, run.settings])),
  );
  const otherPins = pins.filter((pin) => !opened.pins.some(({ list }) => sameJson(list, pin.list)));
  const otherDoses = doses
    .filter(
      (dose) =>
        !opened.doses.some(
          (own) =>
            (hasList(own, dose.list) && own.evaluation.engine === dose.evaluation.engine) ||
            sameJson(own.plan, dose.plan),
        ),
    )
    .map((dose) =>
      opened.doses.some(({ name }) => name === dose.name) ? { ...dose, name: `${dose.name} (earlier)` } : dose,
    );
  const letters = PIN_LETTERS.filter((letter) => opened.pins.every((pin) => pin.letter !== letter));
  if (otherPins.length > letters.length) {
    throw new InputError(
      `${file.path} brings ${countOf(opened.pins.length, 'pin')}, and ${PIN_LETTERS.length} are the most. Unpin some first.`,
    );
  }
  setWork({
    settings: opened.settings,
    runs: [...opened.runs, ...otherRuns.map((run, at) => ({ ...run, number: lastNumber + at + 1 }))],
    pins: [
      ...opened.pins,
      ...otherPins.map((pin, at) => ({
        ...pin,
        letter: letters[at],
        origin: pin.origin === IMPORTED ? IMPORTED : 'An earlier run',
      })),
    ],
    doses: [...otherDoses, ...opened.doses],
  });
  showRun(opened.runs.at(-1) ?? useRun.getState().run);
  showMessage(
    'info',
    `Opened ${file.path}: its settings, ${countOf(opened.runs.length, 'run')}, ${countOf(opened.pins.length, 'pin')} ` +
      `and ${countOf(opened.doses.length, 'dose')}.`,
  );
}
