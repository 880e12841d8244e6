import { join } from 'node:path';
import { readLayerFile } from '../../core/io/layers/layer-file';
import { writeCompareJson } from '../../core/io/results/dose-files';
import { describeConfirmed } from '../../core/io/results/engine-wording';
import { warningsOfResults } from '../../core/io/results/plan-result';
import { isDoseGuided, outcomeOf, withFewDoseGuided } from '../../core/methods/comparison';
import { IMPORTED_KIND } from '../../core/methods/methods';
import { RESEARCH_NOTICE } from '../../core/product';
import { chooseMethods } from '../../library/choose-methods';
import { comparePlans, confirmChoice, importedName } from '../../library/compare';
import { assertSameCouch } from '../../library/place-layers';
import { assertSomeResult } from '../../library/plan-queue';
import { describeResults } from '../describe-results';
import { loadFile, makeFolder, saveFiles } from '../files';
import { readSettings, type SettingsFlags, withCase } from '../open-case';
import { print, printWarnings } from '../terminal';

interface CompareFlags extends SettingsFlags {
  readonly methods: string;
  readonly layers?: readonly string[];
  readonly out: string;
  readonly namePatient?: boolean;
  readonly json?: boolean;
}

export async function compare(inputs: readonly string[], flags: CompareFlags): Promise<void> {
  const methods = chooseMethods(flags.methods.split(',').map((kind) => kind.trim()));
  const files = await Promise.all((flags.layers ?? []).map(async (path) => readLayerFile(await loadFile(path))));
  const given = await readSettings(flags, inputs);
  for (const file of files) assertSameCouch(file, given);
  await makeFolder(flags.out);

  await withCase(inputs, given, flags, async (bound, options) => {
    const { opened } = bound;
    const { doseGy } = bound.settings.prescription;
    const added = files.map((file, at) => ({ name: importedName(at), kind: IMPORTED_KIND, source: { file } }));
    const outcomes = await comparePlans(bound, { ...options, methods, added });
    assertSomeResult(outcomes);
    const { front, failures } = outcomes;
    const results = withFewDoseGuided(outcomes.results, doseGy);
    const confirmed = await confirmChoice(bound, results, options);

    const { writeReport } = await import('../../views/report/write-report');
    const identity = flags.namePatient ? await opened.ask((reader) => reader.identity()) : undefined;
    const report = await writeReport(
      {
        patient: opened.summary,
        identity,
        front,
        doses: results,
        confirmed,
        doseFront: outcomes.results.filter(isDoseGuided),
        failures,
      },
      (...where) => opened.ask((reader) => reader.slice(...where)),
    );
    const json = writeCompareJson(results, failures, confirmed);
    const [jsonPath, reportPath] = [join(flags.out, 'compare.json'), join(flags.out, 'report.html')];
    saveFiles([
      { path: jsonPath, bytes: json },
      { path: reportPath, bytes: report },
    ]);

    printWarnings([...warningsOfResults(results), ...failures]);
    const outcome = [...outcomeOf(results, doseGy), ...(confirmed ? [describeConfirmed(confirmed)] : [])].join('\n');
    if (flags.json) process.stdout.write(json);
    else print(`${describeResults(results)}\n\n${outcome}\nWrote ${jsonPath} and ${reportPath}.\n${RESEARCH_NOTICE}`);
  });
}
