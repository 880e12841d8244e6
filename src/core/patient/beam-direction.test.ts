import { expect, test } from 'vitest';
import { towardSource } from './beam-direction';

test("the paper's brain beams come from right and left, anterior and superior", () => {
  expect(towardSource(70, 220, 'HFS').map(Math.sign)).toEqual([-1, -1, 1]);
  expect(towardSource(70, 320, 'HFS').map(Math.sign)).toEqual([1, -1, 1]);
});

test.each([
  ['HFS', 1],
  ['HFP', 1],
  ['FFS', -1],
  ['FFP', -1],
] as const)(
  'with the couch at 270 and the gantry at 90, the source faces the leading end of a %s patient',
  (position, z) => {
    expect(towardSource(90, 270, position)[2]).toBeCloseTo(z);
  },
);
