/** "1 file", "1,200 files". */
export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? singular : plural}`;
}

/** Users' names in a message: quoted, with control characters escaped. */
export function quoted(...names: readonly string[]): string {
  return names.map((name) => JSON.stringify(name)).join(', ');
}
