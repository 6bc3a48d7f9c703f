import { XmlSpecFinder } from 'crafty-di';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { validateXML } from 'xmllint-wasm';
import { runs } from '../support/random.js';

// It has no declaration or instruction, whose insides are not read.
const SOUND = `<!-- a -->
<components xmlns="urn:a"><component ><name>it</name ><collection>
<value key='a' type="int">1</value><!-- b --><value key="b">x &amp; <![CDATA[<y>]]></value><collection key="c"/>
</collection></component></components>`;

const PIECES = [
  ...'<>/"\'= \n\t&;a1.é×\u0001',
  ...['', '- -', '-- ', ']]>', '<!--', '<![CDATA[', '<!', '<a>', '</a>', '<a/>', '</a/>', '&#1;', '&#65;'],
  ...[' a="1"', ' key="1"', ' a="<"', ' xmlns:a=""', '</components>', '<components/>'],
];

function isTakenForXml(text) {
  try {
    XmlSpecFinder.fromString(text);
    return true;
  } catch (error) {
    expect(error.code).toBe('INVALID_MAP');
    return !/not valid XML|is empty/.test(error.message);
  }
}

test('a damaged document is taken for XML exactly when libxml2 takes it', async () => {
  const edit = fc.tuple(fc.nat(SOUND.length), fc.nat(3), fc.constantFrom(...PIECES));
  const documents = fc
    .sample(edit, { ...runs(1500, 1), unbiased: true })
    .map(([at, removed, piece]) => SOUND.slice(0, at) + piece + SOUND.slice(at + removed))
    // A comment may end in three dashes, and the name of a namespace need not be a URI.
    .filter((text) => !text.includes('--->') && text.includes('"urn:a"'));
  const malformed = new Set();
  for (let start = 0; start < documents.length; start += 500) {
    const xml = documents
      .slice(start, start + 500)
      .map((contents, i) => ({ fileName: `${start + i}.xml`, contents }));
    const report = await validateXML({ xml, normalization: 'format' }).then(
      ({ rawOutput }) => rawOutput,
      ({ message }) => message,
    );
    for (const [, index] of report.matchAll(/^(\d+)\.xml:\d+: (parser|namespace) error/gm))
      malformed.add(Number(index));
  }
  expect(documents.filter((text, i) => isTakenForXml(text) === malformed.has(i))).toEqual([]);
  expect(Math.min(malformed.size, documents.length - malformed.size)).toBeGreaterThan(100);
});
