import { join } from 'node:path';
import { writeLayerCsv } from '../../core/io/layers/layer-file';
import { type Front, writeFrontJson } from '../../core/io/results/front-file';
import type { FrontEntry } from '../../core/methods/flexi-arc/scoring';
import { RESEARCH_NOTICE } from '../../core/product';
import { findFront } from '../../library/select-layers';
import { makeFolder, saveFiles } from '../files';
import { readSettings, type SettingsFlags, withCase } from '../open-case';
import { formatTable, print, printWarnings } from '../terminal';

export async function plan(
  inputs: readonly string[],
  flags: SettingsFlags & { out: string; json?: boolean },
): Promise<void> {
  const given = await readSettings(flags, inputs);
  await makeFolder(flags.out);
  const result = await withCase(inputs, given, flags, findFront);
  const [frontPath, layersPath] = [join(flags.out, 'front.json'), join(flags.out, 'layers.csv')];
  const json = writeFrontJson(result);
  const suggested = result.front.filter((entry) => entry.suggested);
  saveFiles([
    { path: frontPath, bytes: json },
    ...suggested.map((pick) => ({ path: layersPath, bytes: writeLayerCsv(pick) })),
  ]);

  printWarnings(result.warnings);
  if (flags.json) process.stdout.write(json);
  else
    print(`${describeFront(result)}\nWrote ${frontPath}, and the suggested plan to ${layersPath}.\n${RESEARCH_NOTICE}`);
}

function describeFront({ front, rangeShifterMm }: Front): string {
  const row = (plan: FrontEntry): string[] => [
    plan.idealTimeS.toFixed(1),
    plan.timeProxyS.toFixed(1),
    plan.coverageMin.toFixed(2),
    plan.coverageLow.toFixed(2),
    String(plan.layerCount),
    String(plan.sectorCount),
    plan.suggested ? 'suggested' : plan.realistic ? 'short, covering' : '',
  ];
  const table = formatTable(
    ['Estimated time (s)', 'Proxy (s)', 'Min. coverage', '10th percentile', 'Layers', 'Sectors', ''],
    front.map(row),
  );
  return `${table}\n\nRange shifter: ${rangeShifterMm > 0 ? `${rangeShifterMm} mm WET` : 'none'}.`;
}
