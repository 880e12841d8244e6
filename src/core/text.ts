import { distance } from 'fastest-levenshtein';

/** "1 file", "1,200 files". */
export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? singular : plural}`;
}

/** Users' names in a message: quoted, with control characters escaped. */
export function quoted(...names: readonly string[]): string {
  return names.map((name) => JSON.stringify(name)).join(', ');
}

/** The candidates that are most like a name, the likeliest first. */
export function nearestNames(name: string, candidates: readonly string[], count: number): string[] {
  const wanted = name.trim().toLowerCase().slice(0, 200);
  const unlikeness = (candidate: string): number =>
    candidate.toLowerCase().includes(wanted) ? 0 : distance(wanted, candidate.toLowerCase());
  return candidates.toSorted((a, b) => unlikeness(a) - unlikeness(b)).slice(0, count);
}

/** "a, b, c and 4 more". */
export function firstFew(items: readonly string[], count = 5): string {
  return items.slice(0, count).join(', ') + (items.length > count ? ` and ${items.length - count} more` : '');
}
