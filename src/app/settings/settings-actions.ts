import type { LoadedFile } from '../../core/dicom/source-files';
import { InputError, isInputError } from '../../core/errors';
import { bindSettings } from '../../core/formats/bind-settings';
import { writeSettingsJson } from '../../core/formats/results';
import { DEFAULT_BLOCKING_MM, parseSettings, type Settings, settingsIn } from '../../core/formats/settings';
import { suggestRoles } from '../../core/patient/roles';
import type { PatientSummary } from '../../core/patient/summary';
import { currentCase } from '../case/case-store';
import { tell } from '../shell/message-store';
import { download } from '../ui/files';
import { changeSettings, DEFAULT_SETTINGS, useSettings } from './settings-store';

/** For a case that has just been read: its own settings if it has any, else suggested roles. */
export function startSettings(patient: PatientSummary, own?: object): void {
  const { target, body, oars } = suggestRoles(patient.structures);
  changeSettings(
    own
      ? bindSettings(parseSettings(own, 'The built-in settings'), patient).settings
      : {
          ...DEFAULT_SETTINGS,
          target: target ?? '',
          body,
          oars: oars.map((name) => ({ name, blockingMm: DEFAULT_BLOCKING_MM })),
        },
  );
}

export function loadSettingsFile(file: LoadedFile): void {
  const given = parseSettings(settingsIn(file), file.path);
  try {
    changeSettings(bindSettings(given, currentCase().patient).settings);
  } catch (error) {
    throw isInputError(error) ? new InputError(`${file.path} does not fit this case. ${error.message}`) : error;
  }
  tell('info', `The settings are now those of ${file.path}.`);
}

export function saveSettingsFile(): void {
  download('settings.json', writeSettingsJson(useSettings.getState().draft));
}

export type Role = 'none' | 'target' | 'body' | 'organ' | 'override';

/** An override goes with any other role, so that one shows first. */
export function roleOf({ target, body, oars, overrides }: Settings, name: string): Role {
  if (name === target) return 'target';
  if (name === body) return 'body';
  if (oars.some((organ) => organ.name === name)) return 'organ';
  return overrides.some((override) => override.name === name) ? 'override' : 'none';
}

/** The structure gives up whatever it was, and a target or body that it replaces is left with no role. */
export function assignRole(name: string, role: Role): void {
  const { target, body, oars, overrides } = useSettings.getState().draft;
  changeSettings({
    target: role === 'target' ? name : target === name ? '' : target,
    body: role === 'body' ? name : body === name ? null : body,
    oars: [
      ...oars.filter((organ) => organ.name !== name),
      ...(role === 'organ' ? [{ name, blockingMm: DEFAULT_BLOCKING_MM }] : []),
    ],
    overrides: [
      ...overrides.filter((override) => override.name !== name),
      ...(role === 'override' ? [{ name, rsp: 1 }] : []),
    ],
  });
}
