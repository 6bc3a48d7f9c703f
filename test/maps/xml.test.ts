import { XmlSpecFinder } from 'crafty-di';
import { expect, test } from 'vitest';
import { errorOf, withFinder } from '../support/index.js';

const document = (body) => `<components>\n<component><name>it</name>\n${body}\n</component>\n</components>`;
const create = (text) => withFinder(XmlSpecFinder.fromString(text)).create('it');

test.each([
  ['  padded  ', '  padded  '],
  [' ', ' '],
  ['\n    text\n  ', 'text'],
  ['  \n    text\n  ', 'text'],
  ['\n  one\n    two\n\n', 'one\n    two\n'],
  ['\n  ', ''],
  ['&#10; kept&#xA;', '\n kept\n'],
  ['&lt;&gt;&amp;&quot;&apos;&#233;&#x1F600;&amp;lt;', '<>&"\'é😀&lt;'],
  ['\n  <![CDATA[\n a &amp; <b>\n]]>\n', '\n a &amp; <b>\n'],
  ['<![CDATA[]]]]><![CDATA[>]]>', ']]>'],
  ['a <![CDATA[b]]> c', 'a b c'],
  ["a<!-- <b> & -->b<?note it's here?>c", 'abc'],
  ['a<!-- last -->', 'a'],
  ['\n  <!-- why -->\n  text\n  <!-- so -->\n', 'text'],
  [`<!--a-->${'long > '.repeat(50)}`, 'long > '.repeat(50)],
])('<value>%j</value> is %j', (written, expected) => {
  expect(create(document(`<value>${written}</value>`))).toBe(expected);
});

test('a quote in an instruction hides no element', () => {
  const body = `<collection><?note it's?><value>a</value><?note it's?><value>b</value></collection>`;
  expect(create(document(body))).toEqual(['a', 'b']);
});

test('attributes are decoded, in either quotes', () => {
  const body = `<collection>\n<value\n\tkey = 'a>"&amp;&#9;\tb'/><value key="" type="int">1</value><collection key="/"/></collection>`;
  expect(create(document(body))).toEqual({ 'a>"&\t b': '', '': 1, '/': [] });
});

test.each([
  '\n  <?xml version="1.0"?>\n',
  '<?xml version="1.0" standalone="yes"?><?xml-model href="schema.xsd"?>',
  '<!DOCTYPE components SYSTEM "never-fetched.dtd"><!-- a comment -->',
])('%j may come first', (prolog) => {
  expect(create(prolog + document('<value xmlns="urn:x">1</value>') + '<!-- end -->')).toBe('1');
});

test.each([
  ['<value>&nbsp;</value>', '3:8', /unknown entity "&nbsp;"/],
  ['<value>&#0;</value>', '3:8', /not a character/],
  ['<value>&#xD800;</value>', '3:8', /not a character/],
  ['<value>a & b</value>', '3:10', /&amp;/],
  ['<env default="a&b">X</env>', '3:16', /&amp;/],
  ['<value>a < b</value>', '3:10', /&lt;/],
  ['<value>1</valeu>', '3:9', /closing tag/],
  ['<value type=int>1</value>', '3:', /not valid XML/],
  ['<value type="int" =>1</value>', '3:1', /not valid XML/],
  ['<value type="a" type="b"/>', '3:', /repeated/],
  ['<value key="a<b"/>', '3:14', /&lt;/],
  ['<value>a]]>b</value>', '3:9', /]]&gt;/],
  ['<value>a\u0001</value>', '3:9', /control character \\u0001/],
  ['<!-- a -- b -->', '3:8', /cannot hold --/],
  ['<1value/>', '3:1', /cannot be the name/],
  ['<value a:b:c="1"/>', '3:8', /cannot be the name/],
  ['<value xmlns:a=""/>', '3:8', /needs the name of a namespace/],
  ['<value/></value a="b"/>', '3:9', /a closing tag is written/],
  ['<value><?= $host ?></value>', '3:8', /template engine/],
  ['<value>http://<?php echo $host; ?>/</value>', '3:15', /template engine/],
  ['<value><? echo $host ?></value>', '3:8', /template engine/],
  ['<?php if ($debug): ?><value/><?php endif ?>', '3:1', /template engine/],
  ['<value> <?host?> </value>', '3:9', /instruction, which is no text/],
  ['<value key="<?= $a ?>"/>', '3:13', /&lt;/],
  ['<!-- never closed', '3:1', /never closed/],
  ['<value/> <constructor/>', '3:10', /no key "constructor"/],
  ['<value/>\n  <__proto__/>', '4:3', /no element <__proto__>/],
  ['<value\n  typ="int"/>', '4:3', /Did you mean "type"/],
  ['<value/>\n   oops', '4:4', /stray text/],
  ['<value/><![CDATA[oops]]>', '3:9', /stray text/],
  ['<collection><value key="a"/><value/></collection>', '3:29', /every member/],
  ['<collection><value key="a"/>\n<value key="a"/></collection>', '4:1', /line 3 and line 4/],
  ['<factory method="m">text</factory>', '3:21', /stray text/],
])('%j is an error at %s', (body, place, message) => {
  const error = errorOf(() => create('<?xml version="1.0"?>' + document(body)));
  expect(error.message).toContain(`<string>:${place}`);
  expect(error.message).toMatch(message);
});

test.each([
  ['<!DOCTYPE components [<!ENTITY a "b">]><components/>', /entity declarations are refused/],
  ['<components/><components/>', /root/],
  ['<components/>\n```', /code fence/],
  ['<components>\n<component>', /2:1: .*never closed/],
  ['<components/></components>', /1:14: .*no element to close/],
  ['<!-- only this -->', /empty/],
  ['<components><component name="it"/></components>', /Write it as an element/],
])('the document %j is refused', (text, message) => {
  expect(errorOf(() => XmlSpecFinder.fromString(text)).message).toMatch(message);
});
