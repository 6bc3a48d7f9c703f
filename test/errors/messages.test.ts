import { XmlSpecFinder, YamlSpecFinder } from 'crafty-di';
import { expect, test } from 'vitest';
import { Box, errorOf, withFinder, box, ref, wire } from '../support/index.js';

class Broken {
  constructor() {
    throw new Error('no disk');
  }
}
class Mailer {
  setTransport() {
    throw 'not an Error';
  }
}

const yaml = (lines) => () =>
  withFinder(YamlSpecFinder.fromString(`components:\n  fine: { className: Box }\n${lines}`, 'wiring.yml'), {
    env: { WORD: 'x' },
  }).registerClasses({
    Broken,
    Mailer,
    open: async () => 1,
  });
const needing = (definition) =>
  yaml(
    `  app:\n    className: Box\n    constructor: [{ componentRef: part }]\n  part: ${definition}\n  db: 1`,
  );

const faults = {
  'an unknown component': needing('{ componentRef: bd }'),
  'an unknown class': needing('{ className: Mailr }'),
  'an unknown key': needing('{ className: Box, shard: true }'),
  'a missing setter': needing('{ className: Mailer, properties: { trasnport: 1 } }'),
  'a missing init method': needing('{ className: Box, init: start }'),
  'a cycle of constructors': needing('[{ componentRef: app }]'),
  'a cycle of transients': needing('{ className: Box, properties: { a: { componentRef: app } } }'),
  'a throwing constructor': needing('{ className: Broken }'),
  'a throwing setter': needing('{ className: Mailer, properties: { transport: 1 } }'),
  'an asynchronous part': needing('{ factory: open }'),
  'a scoped part': needing('{ className: Box, scope: scoped }'),
  'a captive part': yaml(
    '  app: { className: Box, shared: true, constructor: [{ componentRef: part }] }\n  part: { className: Box, scope: scoped }',
  ),
  'a part that was not provided': needing('{ provided: true }'),
  'an unset variable': needing('{ env: PORT }'),
  'a variable of the wrong type': needing('{ env: WORD, type: int }'),
  'a disposed transient': needing('{ className: Box, dispose: close }'),
  'deep nesting': needing('['.repeat(33) + ']'.repeat(33)),
  'a long chain': yaml(
    Array.from({ length: 1001 }, (_, i) => `  ${i ? `c${i}` : 'app'}: { componentRef: c${i + 1} }`).join(
      '\n',
    ),
  ),
  'control characters': needing('{ componentRef: "a\\nb\\e[31m\\u202e" }'),
};

const faultsOfFiles = {
  'a missing file': () => new XmlSpecFinder('nowhere/wiring.xml'),
  'a missing import': () => YamlSpecFinder.fromString('imports: [./nowhere.yml]', 'wiring.yml'),
  'malformed XML': () => XmlSpecFinder.fromString('<components>\n  <component>\n</components>', 'wiring.xml'),
  'malformed YAML': () => YamlSpecFinder.fromString('components:\n  a: [1\n  b: 2', 'wiring.yml'),
  'a name defined twice': () => YamlSpecFinder.fromString('components:\n  a: 1\n  a: 2', 'wiring.yml'),
  'an invalid argument': () => yaml('')().create('fine', 'text'),
  'a disposed factory': () => {
    const factory = yaml('')();
    factory.dispose();
    factory.create('fine');
  },
};

test('each error has its message, and leaves the factory usable', async () => {
  const errors = Object.entries(faults).map(([title, makeFactory]) => {
    const factory = makeFactory();
    const error = errorOf(() => factory.create('app'));
    expect(factory.create('fine')).toBeInstanceOf(Box);
    expect(factory.setComponentSpec('app', factory.newComponentSpec(Box)).create('app')).toBeInstanceOf(Box);
    return [title, error];
  });
  errors.push(...Object.entries(faultsOfFiles).map(([title, action]) => [title, errorOf(action)]));
  expect(new Set(errors.map(([, { code }]) => code)).size).toBe(14);
  await expect(
    errors.map(([title, { code, message }]) => `# ${title}: ${code}\n${message}\n`).join('\n'),
  ).toMatchFileSnapshot('golden/messages.txt');
});

test('an error carries its parts, and wraps its cause once', () => {
  const error = errorOf(() => faults['a throwing constructor']().create('app'));
  expect(error).toMatchObject({
    name: 'ComponentFactoryError',
    path: ['app', 'part'],
    location: { file: 'wiring.yml', line: 6, column: 22 },
  });
  expect(error.cause).toEqual(new Error('no disk'));
  expect(errorOf(() => faults['a throwing setter']().create('app')).cause).toBe('not an Error');
});

test('the lines of a cause are indented, and stay printable', () => {
  const fail = () => {
    throw new Error('bad config:\r\n\tport is \u001b[31mmissing\n');
  };
  expect(errorOf(() => wire({ app: box([ref('db')]), db: { factory: fail } }).create('app')).message).toBe(
    'constructing "db" failed: bad config:\n      port is \\u001b[31mmissing\n  while creating app -> db',
  );
});
