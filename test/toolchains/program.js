// The program that each toolchain has to wire: one class for each way of naming a module.

/** By component: what the map calls the module, and where the module is. */
const SPELLINGS = {
  bare: { specifier: './bare', file: 'bare' },
  compiled: { specifier: './compiled.js', file: 'compiled' },
  source: { specifier: './source.ts', file: 'source' },
  folder: { specifier: './folder', file: 'folder/index' },
  alias: { specifier: '@/aliased', file: 'aliased' },
  hidden: { specifier: '#own/hidden', file: 'hidden' },
};

const classFor = (name, setup) =>
  setup.isJavaScript
    ? `export class Part { constructor(size) { this.size = size; this.name = '${name}'; } }\n`
    : `export class Part { size: number; name = '${name}'; constructor(size: number) { this.size = size; } }\n`;

/** A package with a build for each format, and one whose CommonJS has a default export. */
export const PACKAGES = {
  'dual/package.json': JSON.stringify({
    name: 'dual',
    version: '1.0.0',
    main: './index.cjs',
    types: './index.d.cts',
    exports: { import: './index.mjs', require: './index.cjs' },
  }),
  'dual/index.mjs': 'export class Part { constructor(size) { this.size = size; } }',
  'dual/index.cjs': 'exports.Part = class { constructor(size) { this.size = size; } };',
  'dual/index.d.mts': 'export class Part { size: number; constructor(size: number); }',
  'dual/index.d.cts': 'export class Part { size: number; constructor(size: number); }',
  'babel/package.json': JSON.stringify({ name: 'babel', version: '1.0.0', main: 'index.js' }),
  'babel/index.js':
    'Object.defineProperty(exports, "__esModule", { value: true }); exports.default = class { constructor(size) { this.size = size; } };',
  'babel/index.d.ts': 'export default class { size: number; constructor(size: number); }',
};

function partsFor(setup) {
  const own = Object.entries(SPELLINGS).filter(([name]) => !setup.lacks?.includes(name));
  return [
    ...own.map(([name, { specifier, file }]) => ({ name, className: `${specifier}#Part`, file })),
    { name: 'packaged', className: 'dual#Part' },
    { name: 'transpiled', className: 'babel#default' },
  ];
}

/** Each component is on a line of its own, from the second on. */
function mapFor(parts, definitionOf) {
  return [
    'components:',
    ...parts.map((part) => `  ${part.name}: ${JSON.stringify(definitionOf(part))}`),
    '',
  ].join('\n');
}

export function programFor(setup) {
  const parts = partsFor(setup);
  const own = parts.filter(({ file }) => file);
  const extension = setup.isJavaScript ? 'js' : 'ts';
  const importOf = (file) => `'./${file}${setup.ending}'`;
  // Without TypeScript only a missing module can be found.
  const faultOf = setup.isJavaScript
    ? ({ className }) => ({ className: className.replace(/(\.[jt]s)?#(\w+)$/, '-absent$1#$2') })
    : ({ className }) => ({ className, constructor: ['text'] });

  return {
    faultLines: parts.map((_, i) => i + 2),
    printed: parts.map(({ name }) => `${name} 1 true`).join(', '),
    files: {
      ...Object.fromEntries(own.map(({ name, file }) => [`src/${file}.${extension}`, classFor(name, setup)])),
      'src/wiring.yml': mapFor(parts, ({ className }) => ({ className, constructor: [1] })),
      'src/faulty.yml': mapFor(parts, faultOf),
      [`src/report.${extension}`]: [
        ...own.map(({ name, file }) => `import { Part as ${name} } from ${importOf(file)};`),
        `import { Part as packaged } from 'dual';`,
        `import { createFactory } from ${importOf('factory')};`,
        'export function report() {',
        '  const factory = createFactory();',
        '  return [',
        ...parts.map(({ name }) => {
          const isOwnClass = name === 'transpiled' ? 'true' : `factory.create('${name}') instanceof ${name}`;
          return `    ['${name}', factory.create('${name}').size.toFixed(), ${isOwnClass}].join(' '),`;
        }),
        "  ].join(', ');",
        '}',
      ].join('\n'),
      [`src/main.${extension}`]: `import { report } from ${importOf('report')};\nconsole.log(report());\n`,
    },
  };
}
