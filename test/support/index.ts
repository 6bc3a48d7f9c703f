import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ComponentFactory, ComponentFactoryError, ObjectSpecFinder } from 'crafty-di';
import { afterAll, expect } from 'vitest';
import { hasChangedPackages, runWarm, warmJobFor } from './warm/client.js';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const fixture = (...parts) => join(root, 'fixtures', ...parts);

let scratch;
afterAll(() => scratch && rmSync(scratch, { recursive: true, force: true }));

/** A new folder outside the checkout, holding these files. It is removed after the test file. */
export function folder(files = {}) {
  scratch ??= realpathSync(mkdtempSync(join(tmpdir(), 'crafty-')));
  const dir = mkdtempSync(join(scratch, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), content);
  }
  return dir;
}

export const fileOf = (name, content) => join(folder({ [name]: content }), name);

/** Links packages into a folder's node_modules. A value is the package's name in this checkout. */
export function linkPackages(dir, packages: object = { 'crafty-di': '..' }) {
  for (const [name, source] of Object.entries(packages)) {
    mkdirSync(dirname(join(dir, 'node_modules', name)), { recursive: true });
    symlinkSync(join(root, 'node_modules', source), join(dir, 'node_modules', name), 'junction');
  }
  return dir;
}

export function run(command, args, cwd = root, env = {}) {
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
  return { status, stdout, stderr };
}

export const node = (args, cwd?, env?) => run(process.execPath, args, cwd, env);

/** The output of a command that has to succeed. */
export function outputOf({ status, stdout, stderr }) {
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

/**
 * As `node`, but `crafty` and `tsc` run in a warm process. They get a cold one if COLD is set, or if the test has
 * changed a package.json, a link or an installed file since an earlier run in its folder.
 */
export function warmNode(args, cwd = root) {
  const job = !process.env.COLD && warmJobFor(resolve(cwd, args[0]), cwd);
  if (!job) return node(args, cwd);
  const testFolder =
    scratch && cwd.startsWith(scratch) && join(scratch, relative(scratch, cwd).split(sep)[0]);
  if (testFolder && hasChangedPackages(testFolder)) return node(args, cwd);
  return runWarm(job, args.slice(1), cwd);
}

export const tsc = (args, cwd, typescript = 'typescript') =>
  warmNode([join(root, 'node_modules', typescript, 'bin/tsc'), ...args], cwd);

export function errorOf(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(ComponentFactoryError);
    return error;
  }
  return expect.unreachable('nothing was thrown');
}

export const rejectionOf = (promise) =>
  promise.then(
    () => expect.unreachable('the promise was fulfilled'),
    (error) => error,
  );

/** Keeps its arguments, and what its setters are given. */
export class Box {
  constructor(...args) {
    this.args = args;
  }
  setA(value) {
    this.a = value;
  }
  setB(value) {
    this.b = value;
  }
}

export const ref = (componentRef, options = {}) => ({ componentRef, ...options });
export const box = (args = [], rest = {}) => ({ className: 'Box', constructor: args, ...rest });
export const shared = (args = [], rest = {}) => box(args, { shared: true, ...rest });
export const scoped = (args = [], rest = {}) => box(args, { scope: 'scoped', ...rest });

export const withFinder = (finder, options?) =>
  new ComponentFactory(options).registerClasses({ Box }).registerSpecFinder('map', finder);
export const wire = (components, options?) => withFinder(new ObjectSpecFinder(components), options);

export const tick = () => new Promise((resolve) => setTimeout(resolve));

/** Enough creates for a component to be compiled. */
export const HOT = 100;

/** How a test's component is built: for the first time, or by compiled code. */
export const heats = [
  ['cold', 0],
  ['compiled', HOT],
];
