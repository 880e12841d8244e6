import { join } from 'node:path';
import { writeLayerCsv } from '../../core/io/layers/layer-file';
import { writeDoseFrontJson, writeDoseJson } from '../../core/io/results/dose-files';
import { describeConfirmed } from '../../core/io/results/engine-wording';
import { warningsOfResults } from '../../core/io/results/plan-result';
import { suggestedByDose } from '../../core/methods/comparison';
import { doseGuided } from '../../core/methods/dose-guided/dose-guided';
import { listOf } from '../../core/plan/plan';
import { RESEARCH_NOTICE } from '../../core/product';
import { comparePlans } from '../../library/compare';
import { confirmPlan } from '../../library/dose';
import { exportDicom } from '../../library/export';
import { assertSomeResult } from '../../library/plan-queue';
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
    const suggested = suggestedByDose(results);
    const result = suggested && (await confirmPlan(bound, suggested, options));
    const dose = result && {
      result,
      json: writeDoseJson(result),
      dicom: await exportDicom(bound.opened, result, false),
    };

    const json = writeDoseFrontJson(results, failures);
    const list = suggested && listOf(suggested.plan);
    const files = [
      ...Object.entries({ 'dose-front.json': json, 'dose-layers.csv': list ? writeLayerCsv(list) : null }).map(
        ([name, bytes]) => ({ name, path: join(flags.out, name), bytes }),
      ),
      ...doseFilesOf(flags.out, dose ?? null),
    ];
    saveFiles(files);
    printWarnings([...warningsOfResults(results), ...failures]);
    const verdict = [
      suggested
        ? `“${suggested.name}” is the quickest that meets every goal.`
        : 'No plan meets every goal, so none is suggested.',
      ...(result && result !== suggested ? [describeConfirmed(result)] : []),
    ].join(' ');
    if (flags.json) process.stdout.write(json);
    else print(`${describeResults(results)}\n\n${verdict}\n${describeWritten(files, flags.out)}\n${RESEARCH_NOTICE}`);
  });
}
