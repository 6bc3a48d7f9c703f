// Projects as their tools make them. `ending` is how their own imports end, `needs` what they install beside
// TypeScript, and `run` the arguments of Node that print the program's report. `lacks` lists the spellings that
// the project's own imports could not use either.

const json = JSON.stringify;
const common = { strict: true, skipLibCheck: true, target: 'es2022', paths: { '@/*': ['./src/*'] } };
const emitting = { ...common, rootDir: 'src', outDir: 'dist' };
const bundled = { ...common, module: 'esnext', moduleResolution: 'bundler', noEmit: true };
const toOutput = { '#own/*': './dist/*.js' };
const toSource = { '#own/*': './src/*.ts' };

const tsconfig = (compilerOptions, rest) => json({ compilerOptions, include: ['src'], ...rest });
const tsc = (...args) => ['node_modules/typescript/bin/tsc', ...args];

/** What `nest new` writes. */
const nest = {
  ending: '',
  manifest: { imports: toSource },
  files: {
    'tsconfig.json': tsconfig({
      ...emitting,
      module: 'nodenext',
      isolatedModules: true,
      declaration: true,
      esModuleInterop: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      types: [],
    }),
  },
  typescript: '5.9',
  compile: [tsc('--noEmit')],
};

const jest = (transform) => ({
  ...nest,
  files: {
    ...nest.files,
    'jest.config.json': json({ transform: { '\\.ts$': transform }, testRegex: 'spec\\.js$' }),
    'report.spec.js': `
      const { loadFactory } = require('crafty-di');
      test('report', () => process.stdout.write(require('./src/report').report() + '\\n') && undefined);
      test('loadFactory gives the classes that the test has', () => {
        const factory = loadFactory('src/wiring.yml');
        for (const name of ['bare', 'compiled', 'source', 'folder'])
          expect(factory.create(name)).toBeInstanceOf(require('./src/' + name).Part);
        expect(factory.create('packaged')).toBeInstanceOf(require('dual').Part);
      });`,
  },
  run: [['node_modules/jest/bin/jest.js']],
});

export const SETUPS = {
  'compiled ESM': {
    ending: '.js',
    manifest: { type: 'module', imports: toOutput },
    files: { 'tsconfig.json': tsconfig({ ...emitting, module: 'nodenext', verbatimModuleSyntax: true }) },
    typescript: '7.1',
    compile: [tsc()],
    run: [['dist/main.js']],
  },
  'compiled ESM, with bundler resolution': {
    ending: '.js',
    manifest: { type: 'module', imports: toOutput },
    files: { 'tsconfig.json': tsconfig({ ...emitting, module: 'esnext', moduleResolution: 'bundler' }) },
    typescript: '7.0',
    compile: [tsc()],
    run: [['dist/main.js']],
  },
  'CommonJS with node resolution': {
    ending: '',
    lacks: ['hidden'],
    manifest: {},
    files: { 'tsconfig.json': tsconfig({ ...emitting, module: 'commonjs', moduleResolution: 'node' }) },
    typescript: '5.4',
    compile: [tsc()],
    run: [['dist/main.js']],
  },
  'CommonJS with nodenext resolution': {
    ending: '',
    manifest: { imports: toOutput },
    files: { 'tsconfig.json': tsconfig({ ...emitting, module: 'nodenext' }) },
    typescript: '6.0',
    compile: [tsc()],
    run: [['dist/main.js']],
  },
  'plain JavaScript with no TypeScript': {
    isJavaScript: true,
    ending: '.js',
    lacks: ['alias'],
    manifest: { type: 'module', imports: { '#own/*': './src/*.js' } },
    files: {},
    compile: [],
    run: [['src/main.js']],
  },
  'ts-node': { ...nest, needs: ['ts-node@10'], run: [['node_modules/ts-node/dist/bin.js', 'src/main.ts']] },
  tsx: {
    ending: '',
    manifest: { type: 'module', imports: toSource },
    files: { 'tsconfig.json': tsconfig(bundled) },
    typescript: '6.0',
    needs: ['tsx@4'],
    compile: [tsc()],
    run: [['node_modules/tsx/dist/cli.mjs', 'src/main.ts']],
  },
  "Node's type stripping": {
    ending: '.ts',
    manifest: { type: 'module', imports: toSource },
    files: {
      'tsconfig.json': tsconfig({
        ...common,
        module: 'nodenext',
        noEmit: true,
        rewriteRelativeImportExtensions: true,
        erasableSyntaxOnly: true,
        verbatimModuleSyntax: true,
      }),
    },
    typescript: '7.1',
    needs: ['node@24'],
    node: 'node_modules/.bin/node',
    compile: [tsc()],
    run: [['src/main.ts']],
  },
  'vitest with vi.mock': {
    ending: '',
    manifest: { type: 'module', imports: toSource },
    files: {
      'tsconfig.json': tsconfig(bundled),
      'report.test.ts': `
        import { expect, test, vi } from 'vitest';
        import { createFactory } from './src/factory';
        import { report } from './src/report';
        vi.mock('./src/compiled', () => ({ Part: class { size = 1; name = 'mocked'; } }));
        test('report', () => {
          expect(createFactory().create('compiled').name).toBe('mocked');
          process.stdout.write(report() + '\\n');
        });`,
    },
    typescript: '6.0',
    needs: ['vitest@4.1'],
    compile: [tsc()],
    run: [['node_modules/vitest/vitest.mjs', 'run']],
  },
  'jest with ts-jest': { ...jest('ts-jest'), needs: ['jest@30', 'ts-jest@29'] },
  'jest with swc': { ...jest('@swc/jest'), needs: ['jest@30', '@swc/core@1', '@swc/jest@0.2'] },
  Vite: {
    ending: '.ts',
    manifest: { type: 'module', imports: toSource },
    files: {
      'tsconfig.json': json({
        files: [],
        references: [{ path: './tsconfig.node.json' }, { path: './tsconfig.app.json' }],
      }),
      'tsconfig.node.json': json({ compilerOptions: { ...bundled, paths: {} }, include: ['vite.config.ts'] }),
      'tsconfig.app.json': tsconfig({
        ...bundled,
        allowImportingTsExtensions: true,
        verbatimModuleSyntax: true,
        noUnusedLocals: true,
        erasableSyntaxOnly: true,
      }),
      'vite.config.ts': `export default { build: { lib: { entry: 'src/main.ts', formats: ['es'], fileName: 'main' } } };`,
    },
    typescript: '5.9',
    needs: ['vite@8'],
    compile: [tsc('-b')],
    run: [['node_modules/vite/bin/vite.js', 'build'], ['dist/main.js']],
  },
  workerd: {
    ending: '',
    manifest: { type: 'module', imports: toSource },
    files: {
      'tsconfig.json': tsconfig(bundled),
      // Often enough to be compiled, which workerd forbids.
      'src/worker.ts': `import { report } from './report'; import { createFactory } from './factory';
        export default { fetch() {
          const factory = createFactory();
          for (let i = 0; i < 200; i++) factory.create('bare');
          return new Response(report());
        } };`,
      'serve.js': `import { buildSync } from 'esbuild'; import { Miniflare } from 'miniflare';
        const options = { entryPoints: ['src/worker.ts'], bundle: true, format: 'esm', write: false };
        const script = buildSync(options).outputFiles[0].text;
        const worker = new Miniflare({ modules: true, script, cf: false, host: '127.0.0.1' });
        try { console.log(await (await worker.dispatchFetch('http://localhost/')).text()); } finally { await worker.dispose(); }`,
    },
    typescript: '7.1',
    needs: ['miniflare@4', 'esbuild@0.28'],
    compile: [tsc()],
    run: [['serve.js']],
  },
};

/** The program in `app`, whose map also imports that of a library. Neither is built until `generate` has run. */
export const WORKSPACE = {
  ...SETUPS['compiled ESM'],
  typescript: '6.0',
  files: {
    'tsconfig.json': tsconfig(
      { ...emitting, module: 'nodenext', composite: true },
      { references: [{ path: '../mail' }] },
    ),
    '../mail/package.json': json({
      name: '@acme/mail',
      version: '1.0.0',
      type: 'module',
      exports: { './wiring.yml': './src/wiring.yml', './*': './dist/*.js' },
    }),
    '../mail/tsconfig.json': tsconfig({ ...emitting, module: 'nodenext', composite: true }),
    '../mail/src/port.ts': 'export type Port = number;',
    '../mail/src/smtp.ts': `import type { Port } from '@/port.js'; export class Smtp { constructor(readonly port: Port) {} }`,
    '../mail/src/wiring.yml': 'components:\n  smtp: { className: ./smtp#Smtp, constructor: [25] }\n',
    'src/mail.ts': `import { Smtp } from '@acme/mail/smtp'; import { createFactory } from './factory.js';
      const smtp: Smtp = createFactory().create('smtp');
      if (!(smtp instanceof Smtp) || smtp.port !== 25) throw new Error('a second copy of the library');`,
  },
  imports: "imports: ['@acme/mail/wiring.yml']\n",
  compile: [tsc('-b')],
  run: [['dist/mail.js'], ['dist/main.js']],
};
