import type { LoadedFile } from '../../core/dicom/source-files';
import { InputError } from '../../core/errors';
import { PIN_LETTERS, readWorkFile, type Work, writeWorkJson } from '../../core/formats/work-file';
import { sameJson } from '../../core/same-data';
import { countOf } from '../../core/text';
import { currentCase } from '../case/case-store';
import { IMPORTED, usePins } from '../pins/pin-store';
import { followRun } from '../plan/selection-store';
import { cancelRun, showRun } from '../run/run-actions';
import { useRun } from '../run/run-store';
import { replaceSettings, useSettings } from '../settings/settings-store';
import { tell } from '../shell/message-store';
import { download } from '../ui/files';

/** Null until the settings have once been valid, before which there is no work. */
export function currentWork(): Work | null {
  const settings = useSettings.getState().valid;
  return settings && { settings, runs: useRun.getState().runs, pins: usePins.getState().pins };
}

export function setWork({ settings, runs, pins }: Omit<Work, 'settings'> & Partial<Work>): void {
  cancelRun();
  followRun(null);
  if (settings) replaceSettings(settings);
  usePins.setState({ pins });
  useRun.setState({ runs });
  showRun(runs.at(-1) ?? null);
}

export function saveWorkFile(): void {
  const work = currentWork();
  if (work) download('flexi-arc-work.json', writeWorkJson(work, currentCase().patient));
}

/** The file's runs and pins keep their names. Those already here follow them, and pins as far as there is room. */
export function loadWorkFile(file: LoadedFile): void {
  const opened = readWorkFile(file, currentCase().patient);
  const { runs, pins } = currentWork() ?? { runs: [], pins: [] };
  const lastNumber = Math.max(0, ...opened.runs.map(({ number }) => number));
  const otherRuns = runs.filter(
    (run) => !opened.runs.some(({ front, settings }) => sameJson([front, settings], [run.front, run.settings])),
  );
  const otherPins = pins.filter((pin) => !opened.pins.some(({ plan }) => sameJson(plan, pin.plan)));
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
  });
  showRun(opened.runs.at(-1) ?? useRun.getState().run);
  tell(
    'info',
    `Opened ${file.path}: its settings, ${countOf(opened.runs.length, 'run')} and ${countOf(opened.pins.length, 'pin')}.`,
  );
}
