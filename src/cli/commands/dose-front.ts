import { join } from 'node:path';
import { writeLayerCsv } from '../../core/io/layers/layer-file';
import { missedGoalWarnings } from '../../core/io/results/cautions';
import { writeDoseFrontJson, writeDoseJson } from '../../core/io/results/dose-files';
import { describeConfirmed } from '../../core/io/results/engine-wording';
import { warningsOfResults } from '../../core/io/results/plan-result';
import { describeSuggestion } from '../../core/io/results/suggestion-wording';
import { doseGuided } from '../../core/methods/dose-guided/dose-guided';
import { listOf } from '../../core/plan/plan';
import { RESEARCH_NOTICE } from '../../core/product';
import { comparePlans } from '../../library/compare';
import { exportDicom } from '../../library/export';
import { assertSomeResult } from '../../library/plan-queue';
import { checkSuggestion } from '../../library/suggest';
import { describeResults } from '../describe-results';
import { makeFolder, saveFiles } from '../files';
import { readSettings, type SettingsFlags, withCase } from '../open-case';
import { describeWritten, doseFilesOf } from '../save-dose';
import { print, printWarnings } from '../terminal';

export async function doseFront(
  inputs: readonly string[],
  flags: SettingsFlags & { out: string; json?: boolean },
): Promise<void> {
  const given = await readSettings(flags, inputs);
  await makeFolder(flags.out);
  await withCase(inputs, given, flags, async (bound, options) => {
    const outcomes = await comparePlans(bound, { ...options, methods: [doseGuided] });
    assertSomeResult(outcomes);
    const { results, failures } = outcomes;
    const suggestion = await checkSuggestion(bound, results, options);
    const { plan, checked, meetsGoals } = suggestion;
    const dicom = await exportDicom(bound.opened, checked, false);

    const json = writeDoseFrontJson(results, failures, suggestion);
    const list = listOf(checked.plan);
    const csv = list && writeLayerCsv(list);
    // A program that reads dose-layers.csv may rely on its plan meeting every goal.
    const ofFront = {
      'dose-front.json': json,
      'dose-layers.csv': meetsGoals ? csv : null,
      'nearest-layers.csv': meetsGoals ? null : csv,
    };
    const files = [
      ...Object.entries(ofFront).map(([name, bytes]) => ({ name, path: join(flags.out, name), bytes })),
      ...doseFilesOf(flags.out, { result: checked, json: writeDoseJson(checked), dicom }),
    ];
    saveFiles(files);
    const missed = missedGoalWarnings(checked.evaluation).map((warning) => `${checked.name}: ${warning}`);
    printWarnings([
      ...new Set([...missed, ...warningsOfResults(results), ...warningsOfResults([checked]), ...failures]),
    ]);
    const verdict = [
      ...describeSuggestion(suggestion, results),
      ...(checked === plan ? [] : [describeConfirmed(checked)]),
    ].join('\n');
    if (flags.json) process.stdout.write(json);
    else print(`${describeResults(results)}\n\n${verdict}\n${describeWritten(files, flags.out)}\n${RESEARCH_NOTICE}`);
  });
}
