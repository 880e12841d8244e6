export function textFile(text: string, path = 'input.txt') {
  return { path, bytes: new TextEncoder().encode(text) };
}
