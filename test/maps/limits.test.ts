import { join } from 'node:path';
import { loadFactory, XmlSpecFinder, YamlSpecFinder } from 'crafty-di';
import { describe, expect, test } from 'vitest';
import { finders, toJson, writers } from '../support/formats.js';
import { box, errorOf, fileOf, folder, wire, withFinder } from '../support/index.js';

const nest = (depth, wrap) => Array.from({ length: depth }).reduce(wrap, 1);
const expectRefusal = (action) => expect(errorOf(action).code).toBe('LIMIT_EXCEEDED');

test.each(Object.keys(writers))('a .%s file may be 16 MiB, and no more', (extension) => {
  const text = writers[extension]({ it: 'TEXT' });
  const length = 16 * 2 ** 20 - text.length + 4;
  const fileWith = (extra) => fileOf(`map.${extension}`, text.replace('TEXT', 'x'.repeat(length + extra)));
  expect(loadFactory(fileWith(0)).create('it')).toHaveLength(length);
  expectRefusal(() => loadFactory(fileWith(1)));
});

test('text has the same limit as a file', () => {
  expectRefusal(() => YamlSpecFinder.fromString('é'.repeat(8 * 2 ** 20 + 1)));
});

describe.each(Object.keys(finders))('nesting in %s', (format) => {
  test.each(
    Object.entries({
      lists: (depth) => nest(depth, (inner) => [inner]),
      'keyed collections': (depth) => nest(depth, (inner) => ({ collection: { k: inner } })),
      'a literal': (depth) => ({ value: nest(depth, (inner) => ({ k: inner })) }),
    }),
  )('%s may be 32 deep, and no more', (_, valueOf) => {
    const create = (depth) => withFinder(finders[format]({ it: box([valueOf(depth)]) })).create('it');
    expect(JSON.stringify(create(32).args[0]).match(/[[{]/g)).toHaveLength(32);
    expectRefusal(() => create(33));
  });
});

test('nesting that would overflow the stack is refused', () => {
  const depth = 200_000;
  const brackets = '['.repeat(depth) + ']'.repeat(depth);
  const xml = (value) => `<components><component><name>it</name>${value}</component></components>`;
  expectRefusal(() => new YamlSpecFinder(`components: { it: ${brackets} }`));
  expectRefusal(() => new XmlSpecFinder(xml('<collection>'.repeat(depth) + '</collection>'.repeat(depth))));
  expectRefusal(() =>
    withFinder(new XmlSpecFinder(xml(`<value type="json">${brackets}</value>`))).create('it'),
  );
  expectRefusal(() => wire({ it: nest(depth, (inner) => [inner]) }).create('it'));
  const aliases = Array.from({ length: 1500 }, (_, i) => `x-${i + 1}: &a${i + 1} [*a${i}]`).join('\n');
  expectRefusal(() =>
    withFinder(new YamlSpecFinder(`x-0: &a0 1\n${aliases}\ncomponents: { it: *a1500 }`)).create('it'),
  );
});

describe('values', () => {
  // The root, components and the outer list are 3. The anchor and each alias are 1,000.
  const withValues = (total) => {
    const aliases = Math.floor((total - 3) / 1000) - 1;
    const rest = total - 3 - (aliases + 1) * 1000;
    return `components:\n  it: [&a [${'1,'.repeat(999)}], ${'*a,'.repeat(aliases)} ${'1,'.repeat(rest)}]`;
  };

  test('may be 2,000,000 with aliases expanded, and no more', () => {
    expect(
      withFinder(new YamlSpecFinder(withValues(2_000_000)))
        .create('it')
        .flat(),
    ).toHaveLength(1999 * 999 + 997);
    expectRefusal(() => new YamlSpecFinder(withValues(2_000_001)));
  });

  test('are counted over the imports', () => {
    const dir = folder({
      'a.yml': withValues(1_500_000),
      'b.yml': `imports: [a.yml]\n${withValues(1_500_000)}`,
    });
    expectRefusal(() => loadFactory(join(dir, 'b.yml')));
  });

  test('are refused when written out, before they are all parsed', () => {
    // Only a parser that was stopped early would miss the syntax error at the end.
    expectRefusal(() => new YamlSpecFinder(`components:\n  it: [${'1,'.repeat(2_100_000)} }`));
    expectRefusal(() => new XmlSpecFinder(`<components>${'<a/>'.repeat(2_000_000)}</wrong>`));
  });

  test('are not confused with punctuation in text', () => {
    const text = '1,'.repeat(2_100_000);
    expect(withFinder(new YamlSpecFinder(toJson({ it: text }))).create('it')).toBe(text);
  });

  test('are refused in an object that repeats itself, and a cycle in one is a fault', () => {
    expectRefusal(() => wire({ it: nest(9, (inner) => Array(9).fill(inner)) }).create('it'));
    const list = [];
    list.push(list);
    expect(errorOf(() => wire({ list }).create('list')).code).toBe('INVALID_MAP');
  });
});

test('an XML tag may be 1 MiB, and no more', () => {
  const withTag = (length) => new XmlSpecFinder(`<components xmlns="${'x'.repeat(length - 22)}"/>`);
  expect([...withTag(2 ** 20).componentNames()]).toEqual([]);
  expectRefusal(() => withTag(2 ** 20 + 1));
});

test('a chain of imports may be 1,000 files, and no more', () => {
  const files = Array.from({ length: 1001 }, (_, i) => [
    `${i}.yml`,
    i ? `imports: [${i - 1}.yml]` : 'components: { it: 1 }',
  ]);
  const dir = folder(Object.fromEntries(files));
  expect(loadFactory(join(dir, '999.yml')).create('it')).toBe(1);
  expectRefusal(() => loadFactory(join(dir, '1000.yml')));
});
