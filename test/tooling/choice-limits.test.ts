import { expect, test } from 'vitest';
import { findingsOf, mapOf, NOTHING, smallProject } from '../support/cli.js';
import { ref } from '../support/index.js';

/** Each level has two components, and `valueOf` joins the two of the next level. */
function ladder(length, valueOf) {
  const levels = [...Array(length).keys()].flatMap((i) =>
    ['a', 'b'].map((side) => [side + i, valueOf(ref(`a${i + 1}`), ref(`b${i + 1}`), i)]),
  );
  const ends = ['a', 'b'].map((side) => [side + length, { className: './part#Part' }]);
  const map = mapOf(Object.fromEntries([...levels, ...ends]));
  return smallProject({ 'part.ts': 'export class Part {}', 'map.yml': map });
}

test.for([20, 990])('%i choices in a chain build one case each, and so pass', (length) => {
  expect(findingsOf(ladder(length, (a, b, i) => ({ env: `E${i}`, cases: { a, b } })))).toEqual(NOTHING);
});

test('one case that builds too many objects is still refused', () => {
  const dir = ladder(21, (a, b, i) => ({ env: `E${i}`, cases: { both: { collection: [a, b] }, one: a } }));
  expect(findingsOf(dir).problems[0]).toMatch(/more than 1000000 objects|too large for the memory/);
});
