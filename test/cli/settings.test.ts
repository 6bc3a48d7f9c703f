import { existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { crafty, mapOf, smallProject } from '../support/cli.js';
import { outputOf, tsc } from '../support/index.js';
import { mapWith, ordersWith, SETTINGS, SHOP } from '../toolchains/shop.js';
import { writeFiles } from '../toolchains/trial.js';

const manifestWith = (settings) => JSON.stringify({ type: 'module', crafty: settings });
const shop = (settings = SETTINGS, files = {}) =>
  smallProject({ ...SHOP, 'package.json': manifestWith(settings), ...files });
const read = (dir, name = 'src/wiring.ts') => readFileSync(join(dir, name), 'utf8');
const OPTIONAL_CLOCK = {
  'src/orders.ts': ordersWith('store: Store, clock: Clock = null!').replace('plugins: Plugin[]', '$& = []'),
};

test('a bare check reports a missing or stale module, and a bare generate mends it, from any folder', () => {
  const dir = shop();
  const missing = 'src/wiring.ts:1:1: the module is missing. Run crafty generate.\n1 problem\n';
  expect(crafty('check', dir)).toEqual({ status: 1, stdout: missing, stderr: '' });
  expect(outputOf(crafty('generate', join(dir, 'src')))).toBe('Wrote wiring.ts\n');
  expect(outputOf(crafty('check', dir))).toBe('No problems\n');

  writeFiles(dir, { 'src/orders.ts': ordersWith('clock: Clock, store: Store') });
  expect(JSON.parse(crafty('check --json', dir).stdout).problems).toMatchObject([
    { file: 'src/wiring.ts', code: 'STALE_MODULE' },
  ]);
  expect(crafty('generate --check', dir).status).toBe(1);
  expect(outputOf(crafty('check src/wiring.yml', dir)), 'a command with a map ignores the settings').toBe(
    'No problems\n',
  );
});

test('a bare check warns of the module that is left when its map is renamed too', () => {
  const dir = shop();
  outputOf(crafty('generate', dir));
  renameSync(join(dir, 'src/wiring.yml'), join(dir, 'src/app.yml'));
  writeFiles(dir, {
    'package.json': manifestWith({ modules: [{ map: 'src/app.yml', output: 'src/app.ts' }] }),
  });
  crafty('generate', dir);
  expect(crafty('check', dir).stdout).toMatch(/^src\/wiring.ts:1:1: warning: no settings list this module/);
});

test.each([true, false])(
  'with strict %s, the bare commands warn of the module that a renamed output leaves behind',
  (strict) => {
    const dir = shop();
    outputOf(crafty('generate', dir));
    const modules = ['src/di.ts', 'src/second.js'].map((output) => ({ map: 'src/wiring.yml', output }));
    writeFiles(dir, { 'package.json': manifestWith({ strict, modules }) });
    const warning = expect.stringMatching(/^src\/wiring.ts:1:1: warning: no settings list this module/m);
    expect(crafty('generate', dir)).toMatchObject({ status: strict ? 1 : 0, stderr: warning });
    expect(crafty('check', dir)).toMatchObject({ status: strict ? 1 : 0, stdout: warning });
    rmSync(join(dir, 'src/wiring.ts'));
    expect(outputOf(crafty('check', dir))).toBe('No problems\n');
  },
);

test.each([
  ['the setting', SETTINGS, 'generate'],
  ['the flag', { ...SETTINGS, strict: false }, 'generate --strict'],
  ['the flag with a map', SETTINGS, 'generate src/wiring.yml -o src/wiring.ts --strict'],
])('with %s, a warning or a wrong argument keeps the module from being written', (_, settings, command) => {
  for (const files of [OPTIONAL_CLOCK, { 'src/wiring.yml': mapWith(', constructor: { clock: 1 }') }]) {
    const dir = shop(settings, files);
    expect(crafty(command, dir)).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/warning|needs Clock/),
    });
    expect(existsSync(join(dir, 'src/wiring.ts'))).toBe(false);
    outputOf(crafty('generate src/wiring.yml -o src/wiring.ts', dir));
  }
});

test('the settings make check strict', () => {
  const dir = shop({ ...SETTINGS, strict: false }, OPTIONAL_CLOCK);
  outputOf(crafty('generate', dir));
  expect(crafty('check', dir).status).toBe(0);
  writeFiles(dir, { 'package.json': manifestWith(SETTINGS) });
  expect(crafty('check', dir).status).toBe(1);
});

test('project, classes and pear are relative to the settings, and give the text that the flags give', () => {
  const module = {
    map: 'maps\\a.yml',
    output: 'src/a.ts',
    project: 'tsconfig.json',
    classes: 'src/parts.ts',
    pear: 'lib',
  };
  const dir = shop(
    { modules: [module] },
    {
      'maps/a.yml': mapOf({ store: { className: 'Store' }, fiat: { className: 'Engines_Fiat' } }),
      'lib/Engines/Fiat.ts': 'export class Fiat {}',
    },
  );
  outputOf(crafty('generate', join(dir, 'maps')));
  outputOf(crafty('generate maps/a.yml -o src/a.ts -p . --classes src/parts.ts --pear lib --check', dir));
});

test('graph takes the one map of the settings', () => {
  const dir = shop();
  expect(outputOf(crafty('graph', dir))).toMatch(/^orders/);
  expect(outputOf(crafty('graph Store', dir))).toMatch(/^Store/);
});

const TWO = { modules: [{ map: 'src/jobs.yml', output: 'src/out/jobs.ts' }, ...SETTINGS.modules] };
const JOBS = {
  'src/jobs.yml': `defaults: { autowire: true }\n${mapOf({ job: { className: './job#Job' }, orders: { provided: true, as: './orders#Orders' } })}`,
  'src/job.ts': `import type { Components } from './wiring.js'; export class Job { constructor(_: Components['orders']) {} }`,
};

test('the classes of one module may use the types of another that has never been written', () => {
  const dir = shop(TWO, JOBS);
  expect(outputOf(crafty('generate', dir))).toBe('Wrote src/out/jobs.ts\nWrote src/wiring.ts\n');
  expect(read(dir, 'src/out/jobs.ts')).toContain('new Job(orders)');
  expect([outputOf(crafty('check', dir)), outputOf(tsc(['--noEmit'], dir, 'typescript-7'))]).toEqual([
    'No problems\n',
    '',
  ]);
  expect(crafty('graph', dir)).toMatchObject({ status: 2, stderr: expect.stringContaining('have several') });
});

test('no module is written while another has a fault', () => {
  const dir = shop(TWO, { ...JOBS, 'src/jobs.yml': mapOf({ job: { componentRef: 'nowhere' } }) });
  expect([crafty('generate', dir).status, existsSync(join(dir, 'src/wiring.ts'))]).toEqual([1, false]);
});

const [MODULE] = SETTINGS.modules;

test.each([
  [
    { ...SETTINGS, strikt: true },
    /^crafty: package\.json: crafty has the unknown key "strikt"\. Did you mean "strict"/,
  ],
  [{ modules: [{ ...MODULE, out: 'a.ts' }] }, /crafty\.modules\[0] has the unknown key "out"/],
  [{ ...SETTINGS, strict: 'yes' }, /true or false/],
  ['src/wiring.yml', /crafty must be an object/],
  [{ modules: [] }, /must be a list/],
  [{ modules: [{ map: 'a.yml' }] }, /needs both/],
  [{ modules: [{ ...MODULE, map: 'a.txt' }] }, /cannot tell the format/],
  [{ modules: [{ ...MODULE, output: 'a.d.ts' }] }, /must end in/],
  [{ modules: [{ ...MODULE, pear: 1 }] }, /pear must be a path/],
  [{ modules: [MODULE, { ...MODULE, output: './src/wiring.js' }] }, /an earlier entry/],
])('the settings %j are wrong usage', (settings, message) => {
  expect(crafty('generate', shop(settings))).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('-o without a map, and a package.json that cannot be read, are wrong usage', () => {
  const dir = shop();
  expect(crafty('generate -o a.ts', dir)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('-o needs a map'),
  });
  rmSync(join(dir, 'package.json'));
  writeFiles(dir, { 'package.json': '<<<<<<< HEAD' });
  expect(crafty('check', dir)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('package.json cannot be read'),
  });
});
