import { readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { loadFactory, XmlSpecFinder, YamlSpecFinder } from 'crafty-di';
import { describe, expect, test } from 'vitest';
import { toJson, toXml, toYaml } from '../support/formats.js';
import { Box, errorOf, fileOf, fixture, folder, ref, withFinder } from '../support/index.js';

describe.each([
  [XmlSpecFinder, 'map.xml', toXml({ a: 1 })],
  [YamlSpecFinder, 'map.yml', toYaml({ a: 1 })],
  [YamlSpecFinder, 'map.json', toJson({ a: 1 })],
])('%o with %s', (Finder, name, text) => {
  test('takes a path, a URL or text, and reads the file once', () => {
    const file = fileOf(name, text);
    const made = [
      new Finder(file),
      new Finder(pathToFileURL(file)),
      new Finder(text),
      Finder.fromFile(file),
      Finder.fromString(text),
    ];
    rmSync(file);
    expect(made.map((finder) => withFinder(finder).create('a'))).toEqual([1, 1, 1, 1, 1]);
  });

  test('reports a missing path as that', () => {
    for (const path of [name, 'wiring', 'C:\\maps\\wiring'])
      expect(errorOf(() => new Finder(path)).message).toMatch(/does not exist/);
    expect(errorOf(() => new Finder(folder())).message).toMatch(/is not a file/);
  });
});

test('a map on one line is text', () => {
  expect(withFinder(new YamlSpecFinder('components: { a: 1 }')).create('a')).toBe(1);
});

test('loadFactory needs an extension that it knows', () => {
  expect(errorOf(() => loadFactory('wiring.toml')).code).toBe('INVALID_ARGUMENT');
});

describe('files as people save them', () => {
  const db = [
    'Café Zoë €5',
    3306,
    { ssl: true, log: { args: [] } },
    'first <line> & more\nsecond line',
    '007',
    1.5,
    null,
  ];
  const reader = { args: [[{ args: db }], []], a: { args: [] }, b: { depth: [1, 2] } };
  const savers = {
    'as it is': (text) => text,
    'with a BOM and CRLF': (text) => '\ufeff' + text.replaceAll('\n', '\r\n'),
    'with CR': (text) => text.replaceAll('\n', '\r'),
    'as UTF-16LE': (text) => Buffer.from('\ufeff' + text, 'utf16le'),
    'as UTF-16BE': (text) => Buffer.from('\ufeff' + text, 'utf16le').swap16(),
  };

  describe.each(['xml', 'yml', 'json'])('everything.%s', (extension) => {
    test.each(Object.keys(savers))('%s', (how) => {
      const text = readFileSync(fixture('valid', `everything.${extension}`), 'utf8');
      const factory = loadFactory(
        fileOf(`my #1 100% 地図/MAP.${extension.toUpperCase()}`, savers[how](text)),
      ).registerClasses({ Box });
      expect([factory.create('reader'), factory.create('shout')]).toEqual([reader, 'hello!']);
    });
  });

  test.each([
    ['windows-1252.xml', 'Café €5'],
    ['shift-jis.xml', '本を読む'],
    ['utf-16-declared-only.xml', 'Café €5'],
    ['utf-16le-crlf.xml', 'Café €5'],
    ['utf-16be-no-bom.yml', 'Café €5'],
    ['bom-cr.YML', 'Café €5'],
    ['no-break-spaces.xml', 'Café €5'],
    ['comment.json', [1]],
  ])('%s gives its text', (name, text) => {
    expect(loadFactory(fixture('saved', name)).create('text')).toEqual(text);
  });

  test.each([
    ['windows-1252.yml', ':3:15: the bytes here are not UTF-8'],
    ['cp949.xml', ':5:12: the bytes here are not EUC-KR'],
    ['stale-declaration.xml', ':1:1: the file declares "ISO-8859-1", but its bytes are UTF-8'],
    ['utf-32.yml', ':1:1: the file is in UTF-32'],
    ['no-break-indent.yml', ':2:1: a no-break space'],
    ['no-break-after-key.yml', ':3:11: a no-break space'],
    ['tab-indent.yml', ':2:1: this line is indented with a tab'],
    ['code-fence.yml', ':1:1: the map starts with a Markdown code fence'],
    ['empty.xml', ':1:1: the map is empty'],
    ['windows-path.json', ':3:16: not valid JSON: \\v is an escape that JSON lacks'],
  ])('%s is refused with its cause', (name, message) => {
    expect(errorOf(() => loadFactory(fixture('saved', `refused-${name}`))).message).toContain(message);
  });
});

describe('imports', () => {
  const importing = (imports, components = {}) => JSON.stringify({ imports, components });

  test('mix formats, are relative to their file, and lose to the importer and to later ones', () => {
    const dir = folder({
      'main.json': importing(['./sub/first.xml', 'second.yml'], { a: 'main' }),
      'sub/first.xml': toXml({ a: 'first', b: 'first', c: 'first' }).replace(
        '\n',
        '<import>../base.yml</import>',
      ),
      'second.yml': 'imports: [./base.yml]\n' + toYaml({ b: 'second' }),
      'base.yml': toYaml({ c: 'base', d: 'base' }),
    });
    const factory = loadFactory(join(dir, 'main.json'));
    expect(['a', 'b', 'c', 'd'].map((name) => factory.create(name))).toEqual([
      'main',
      'second',
      'first',
      'base',
    ]);
  });

  test('errors and module paths belong to the file that holds them', () => {
    const dir = folder({
      'main.json': importing(['sub/part.yml']),
      'sub/part.yml': toYaml({ here: { factory: './where.cjs' }, broken: ref('nowhere') }),
      'sub/where.cjs': 'module.exports = () => "sub"',
      'where.cjs': 'module.exports = () => "top"',
    });
    const factory = loadFactory(join(dir, 'main.json'));
    expect(factory.create('here')).toBe('sub');
    expect(errorOf(() => factory.create('broken')).location).toEqual({
      file: join(dir, 'sub/part.yml'),
      line: 5,
      column: 19,
    });
  });

  test('a file reached by many routes is read once', () => {
    const files = Array.from({ length: 60 }, (_, i) => [
      `${i}.json`,
      i < 59 ? importing([`${i + 1}.json`, `./${i + 1}.json`]) : toJson({ a: 1 }),
    ]);
    expect(loadFactory(join(folder(Object.fromEntries(files)), '0.json')).create('a')).toBe(1);
  });

  test('a cycle is an error, even through a link', () => {
    const dir = folder({ 'a.json': importing(['b.json']), 'b.json': importing(['link.json']) });
    symlinkSync('a.json', join(dir, 'link.json'));
    const error = errorOf(() => loadFactory(join(dir, 'a.json')));
    expect(error.message.replaceAll(dir + '/', '')).toBe(
      'b.json:1:13: import cycle: a.json -> b.json -> link.json',
    );
  });

  test('may be written with backslashes, unless a file has that very name', () => {
    const dir = folder({
      'app/main.yml': String.raw`imports: [.\a.yml, ..\b.yml, sub\c.yml, maps\d.yml, odd\e.yml]`,
      'app/a.yml': toYaml({ a: 1 }),
      'b.yml': toYaml({ b: 2 }),
      'app/sub/c.yml': toYaml({ c: 3 }),
      'node_modules/maps/package.json': '{ "name": "maps" }',
      'node_modules/maps/d.yml': toYaml({ d: 4 }),
      'app/odd/e.yml': toYaml({ e: 'in the folder' }),
      'app/odd\\e.yml': toYaml({ e: 5 }),
    });
    const factory = loadFactory(join(dir, 'app/main.yml'));
    expect([...'abcde'].map((name) => factory.create(name))).toEqual([1, 2, 3, 4, 5]);
  });

  test.each([
    ['a link to the map', 'real/maps/main.yml', 'app/link', 'app/link', './base.yml', 'real/maps/base.yml'],
    ['a link to its folder', 'real/maps', 'app/link', 'app/link/main.yml', '../base.yml', 'real/base.yml'],
    [
      'a link that leads there too',
      'real/maps',
      'app/link',
      'app/link/main.yml',
      './base.yml',
      'app/link/base.yml',
    ],
  ])('through %s are named by the path that was tried', (_, target, link, map, written, tried) => {
    const dir = folder({ 'real/maps/main.yml': `imports: [${written}]`, 'app/base.yml': toYaml({ a: 1 }) });
    symlinkSync(join(dir, target), join(dir, link));
    const message = () => errorOf(() => new YamlSpecFinder(join(dir, map))).message;
    expect(message()).toContain(`the map file "${join(dir, tried)}" does not exist`);
    writeFileSync(join(dir, tried), 'components: 1');
    expect(message()).toContain(`${join(dir, tried)}:1:13: `);
  });

  test('text imports from the file that it is said to be', () => {
    const dir = folder({ 'base.yml': toYaml({ a: 1 }) });
    expect(
      withFinder(YamlSpecFinder.fromString('imports: [base.yml]', join(dir, 'virtual.yml'))).create('a'),
    ).toBe(1);
  });
});
