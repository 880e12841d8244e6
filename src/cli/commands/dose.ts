import { readLayerFile } from '../../core/io/layers/layer-file';
import { doseReportOf, writeDoseJson } from '../../core/io/results/dose-files';
import { describePrescription } from '../../core/io/results/dose-wording';
import { IMPORTED_KIND } from '../../core/methods/methods';
import { RESEARCH_NOTICE } from '../../core/product';
import { dosePlan } from '../../library/dose';
import { exportDicom } from '../../library/export';
import { placePlan, withCouchOf } from '../../library/place-layers';
import { describeDose } from '../describe-dose';
import { loadFile, makeFolder, saveFiles } from '../files';
import { readSettings, type SettingsFlags, withCase } from '../open-case';
import { describeWritten, doseFilesOf } from '../save-dose';
import { print, printWarnings } from '../terminal';

export async function dose(
  inputs: readonly string[],
  flags: SettingsFlags & { layers: string; out: string; staticBeams?: boolean; json?: boolean },
): Promise<void> {
  const file = readLayerFile(await loadFile(flags.layers));
  const given = await readSettings(flags, inputs);
  await makeFolder(flags.out);
  await withCase(inputs, given, flags, async (stated, options) => {
    const bound = withCouchOf(stated, { file });
    const { opened, settings } = bound;
    const result = await dosePlan(
      bound,
      { name: 'Imported', kind: IMPORTED_KIND },
      await placePlan(bound, { file }, options),
      options,
    );
    const json = writeDoseJson(result);

    const dicom = await exportDicom(opened, result, flags.staticBeams ?? false);
    const files = doseFilesOf(flags.out, { result, json, dicom });
    saveFiles(files);
    printWarnings(doseReportOf(result).warnings);
    if (flags.json) process.stdout.write(json);
    else
      print(
        `For ${describePrescription(settings)}:\n${describeDose(result)}\n\n` +
          `${describeWritten(files, flags.out)}\n${RESEARCH_NOTICE}`,
      );
  });
}
