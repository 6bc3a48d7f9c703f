import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { ComponentFactoryError, loadFactory, XmlSpecFinder, YamlSpecFinder } from 'crafty-di';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toJson, toXml, toYaml } from '../support/formats.js';
import { Box, fileOf, fixture, wire, withFinder } from '../support/index.js';
import { runs } from '../support/random.js';

const awkward = [
  ...'<>&"\'#:-?|*!%@`\\{}[],\n\r\t \u00a0\u0085\u2028\ufeff0eE.',
  ']]>',
  '<!--',
  '&amp;',
  '---',
  'null',
  '__proto__',
  '<<',
  'componentRef:',
];
const texts = fc.string({
  unit: fc.oneof(fc.constantFrom(...awkward), fc.string({ unit: 'binary', minLength: 1, maxLength: 1 })),
});
const fitsXml = (text) => !/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.test(text);

test('any string survives each format that can hold it, as a value and as a key', () => {
  fc.assert(
    fc.property(texts, (text) => {
      const components = { it: [{ value: text }, { collection: { [text]: 1 } }] };
      const factories = [
        wire(components),
        withFinder(YamlSpecFinder.fromString(toJson(components), 'map.json')),
      ];
      // js-yaml leaves unquoted some text that we take for a slip, and ask to have quoted.
      factories.push(
        withFinder(
          YamlSpecFinder.fromString(
            toYaml(components, {
              forceQuotes: /^componentRef:|[\u1680\u2000-\u200b\u202f\u205f\u3000]/.test(text),
            }),
          ),
        ),
      );
      if (fitsXml(text)) factories.push(withFinder(XmlSpecFinder.fromString(toXml(components))));
      for (const factory of factories) {
        const [value, collection] = factory.create('it');
        expect([value, ...Object.keys(collection)]).toEqual([text, text]);
      }
    }),
    runs(2000),
  );
});

test('any string survives CDATA', () => {
  fc.assert(
    fc.property(
      texts.filter((text) => fitsXml(text) && !text.includes('\r')),
      (text) => {
        const value = `\n  <![CDATA[${text.replaceAll(']]>', ']]]]><![CDATA[>')}]]>\n`;
        expect(
          withFinder(XmlSpecFinder.fromString(toXml({ it: 'X' }).replace('X', () => value))).create('it'),
        ).toBe(text);
      },
    ),
    runs(1000),
  );
});

test.each(['xml', 'yml', 'json'])(
  'a damaged .%s map gives a result, or our error with a location',
  (extension) => {
    const original = readFileSync(fixture('valid', `everything.${extension}`));
    const file = fileOf(`map.${extension}`, '');
    const prototypeBefore = Object.getOwnPropertyDescriptors(Object.prototype);
    const insertions = fc.oneof(
      fc
        .constantFrom('', 'constructor', '*defaults', '<![CDATA[', '<?', '<a/>', '=', ...awkward)
        .map((text) => Buffer.from(text)),
      fc.uint8Array({ maxLength: 2 }),
    );
    const edits = fc.array(fc.tuple(fc.noBias(fc.nat(original.length)), fc.nat(12), insertions), {
      minLength: 1,
      maxLength: 3,
    });
    const outcomes = new Set();

    function attempt(action) {
      try {
        return action();
      } catch (error) {
        expect(error).toBeInstanceOf(ComponentFactoryError);
        expect(error.location, error.message).toEqual({
          file,
          line: expect.toSatisfy((n) => n >= 1),
          column: expect.toSatisfy((n) => n >= 1),
        });
        outcomes.add(error.code);
      }
    }

    fc.assert(
      fc.property(edits, (damage) => {
        // Some file systems flush a file that is written over, which takes longer than the test.
        rmSync(file);
        writeFileSync(
          file,
          damage.reduce(
            (bytes, [at, cut, added]) =>
              Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + cut)]),
            original,
          ),
        );
        const factory = attempt(() => loadFactory(file).registerClasses({ Box }));
        for (const name of ['reader', 'shout'])
          if (factory?.has(name) && attempt(() => factory.create(name))) outcomes.add('built');
        for (const error of factory?.validate() ?? []) expect(error.location, error.message).toBeDefined();
      }),
      runs(1500),
    );
    expect([...outcomes]).toEqual(expect.arrayContaining(['built', 'INVALID_MAP', 'UNKNOWN_COMPONENT']));
    expect(Object.getOwnPropertyDescriptors(Object.prototype)).toEqual(prototypeBefore);
  },
);
