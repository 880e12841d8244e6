import { readLayerFile } from '../../core/io/layers/layer-file';
import { FORMAT_VERSION, toJson } from '../../core/io/text-file';
import { scoreLayers, withCouchOf } from '../../library/place-layers';
import { loadFile } from '../files';
import { readSettings, type SettingsFlags, withCase } from '../open-case';
import { print, printWarnings } from '../terminal';

export async function score(
  inputs: readonly string[],
  flags: SettingsFlags & { layers: string; json?: boolean },
): Promise<void> {
  const file = readLayerFile(await loadFile(flags.layers));
  const result = await withCase(inputs, await readSettings(flags, inputs), flags, async (stated, options) => {
    const bound = withCouchOf(stated, { file });
    const { list, warnings } = await scoreLayers(bound, file, options);
    return { formatVersion: FORMAT_VERSION, ...list, warnings: [...bound.warnings, ...warnings] };
  });

  printWarnings(result.warnings);
  if (flags.json) {
    process.stdout.write(toJson(result));
    return;
  }
  print(`Estimated time   ${result.idealTimeS.toFixed(1)} s`);
  print(`Time proxy       ${result.timeProxyS.toFixed(1)} s`);
  print(`Min. coverage    ${result.coverageMin.toFixed(2)}`);
  print(`10th percentile  ${result.coverageLow.toFixed(2)}`);
  print(`Mean coverage    ${result.coverageMean.toFixed(2)}`);
  print(`Worst-case min.  ${result.worstCoverageMin.toFixed(2)}`);
  print(`Worst-case 10th  ${result.worstCoverageLow.toFixed(2)}`);
  print(`Layers           ${result.layerCount}`);
  print(`Sectors          ${result.sectorCount}`);
}
