import fc from 'fast-check';

export function textFile(text: string, path = 'input.txt') {
  return { path, bytes: new TextEncoder().encode(text) };
}

/** The bytes with a few changed, removed or repeated, most often near the start, where the headers are. */
export function mutationsOf(
  bytes: Uint8Array,
  alphabet = fc.oneof(fc.nat(255), fc.constantFrom(0, 0xff, 0x7f, 0x39, 0x2d)),
) {
  const place = fc.noBias(fc.oneof(fc.nat(Math.min(1500, bytes.length - 1)), fc.nat(bytes.length - 1)));
  const edit = fc.record({
    at: place,
    kind: fc.constantFrom('set', 'set', 'set', 'set', 'remove', 'repeat', 'end'),
    value: alphabet,
  });
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) =>
    edits.reduce((before, { at, kind, value }) => {
      const middle = { set: [value], remove: [], repeat: [...before.subarray(at, at + 9), before[at]], end: [] }[kind];
      return new Uint8Array(
        Buffer.concat([
          before.subarray(0, at),
          Uint8Array.from(middle),
          before.subarray(kind === 'end' ? before.length : at + 1),
        ]),
      );
    }, bytes),
  );
}
