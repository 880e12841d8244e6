import { join } from 'node:path';
import { writeDoseJson } from '../../core/io/results/dose-files';
import { describeGamma } from '../../core/io/results/engine-wording';
import { warningsOfResults } from '../../core/io/results/plan-result';
import { LIMITS } from '../../core/limits';
import { RESEARCH_NOTICE } from '../../core/product';
import { exportRecomputed } from '../../library/export';
import { recomputePlan } from '../../library/recompute';
import { describeDose } from '../describe-dose';
import { assertNotReplaced, loadFile, makeFolder, saveFiles } from '../files';
import { readSettings, type SettingsFlags, withCase } from '../open-case';
import { describeWritten, doseFilesOf } from '../save-dose';
import { print, printWarnings } from '../terminal';

export async function recompute(
  inputs: readonly string[],
  flags: SettingsFlags & { plan: string; against?: string; engine: string; out: string; json?: boolean },
): Promise<void> {
  const plan = await loadFile(flags.plan, LIMITS.fileBytes);
  const against = flags.against === undefined ? undefined : await loadFile(flags.against, LIMITS.fileBytes);
  const given = await readSettings(flags, inputs);
  if (against) for (const name of ['RD.dcm', 'LET.dcm']) assertNotReplaced(against.path, join(flags.out, name));
  await makeFolder(flags.out);
  await withCase(inputs, given, flags, async (bound, options) => {
    const result = await recomputePlan(bound, { plan, against, engine: flags.engine }, options);
    const json = writeDoseJson(result, result.gamma);
    const dicom = await exportRecomputed(bound.opened, result);
    const files = doseFilesOf(flags.out, { result, json, dicom }, ['RD.dcm', 'LET.dcm']);
    saveFiles(files);
    printWarnings(warningsOfResults([result]));
    if (flags.json) return void process.stdout.write(json);
    print(
      [
        `As it is, without scaling:\n${describeDose(result)}`,
        ...(result.gamma ? [`In the gamma test against ${flags.against}, ${describeGamma(result.gamma)}.`] : []),
        `${describeWritten(files, flags.out)}\n${RESEARCH_NOTICE}`,
      ].join('\n\n'),
    );
  });
}
