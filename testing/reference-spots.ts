import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { realPath } from './real-cases';

/** The depth past the peak at which a curve falls to 80 % of it. */
export function distal80Mm(curve: readonly number[], binMm: number): number {
  const level = 0.8 * Math.max(...curve);
  const last = curve.findLastIndex((own) => own >= level);
  return binMm * (last + 0.5 + (curve[last] - level) / (curve[last] - curve[last + 1]));
}

/** Reads a table of MCsquare's results. */
export function referenceTable(name: string): Record<string, number>[] {
  const text = readFileSync(realPath(`expected/monte-carlo/${name}.csv`), 'utf8');
  return Papa.parse<Record<string, number>>(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
}
