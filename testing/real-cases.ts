import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const folder = process.env.FLEXI_ARC_CASES;

export const REAL_CASES = ['lung-small', 'lung-large', 'head-phantom', 'breast', 'thigh-feet-first'];

/** Tests on real cases skip without them, and fail if the folder that is named lacks them. */
export const hasRealCases = Boolean(folder);

export function realPath(relative: string): string {
  const path = resolve(folder ?? '', relative);
  if (!existsSync(path)) throw new Error(`FLEXI_ARC_CASES has no ${relative}.`);
  return path;
}

export function realJson(relative: string) {
  return JSON.parse(readFileSync(realPath(relative), 'utf8'));
}
