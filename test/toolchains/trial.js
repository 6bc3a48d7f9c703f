import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { programFor } from './program.js';

export function writeFiles(dir, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), text);
  }
}

const start = (command, args, cwd) => spawnSync(command, args, { cwd, encoding: 'utf8' });

/**
 * The main job, in a folder that has the set-up's package.json and packages. Throws at the first failure.
 * `runNode` runs a script under this version of Node.
 */
export function tryOut(setup, dir, runNode = (args, cwd) => start(process.execPath, args, cwd)) {
  const program = programFor(setup);
  writeFiles(dir, { ...program.files, ...setup.files });
  appendFileSync(join(dir, 'src/wiring.yml'), setup.imports ?? '');

  function run(args, { status = 0, node } = {}) {
    const result = node ? start(resolve(dir, node), args, dir) : runNode(args, dir);
    assert.equal(result.status, status, `${args.join(' ')}\n${result.stdout}${result.stderr}`);
    return result.stdout;
  }
  const crafty = (args, status) =>
    run(['node_modules/crafty-di/dist/cli.js', ...args.split(' ')], { status });

  const sound = setup.isJavaScript
    ? /TypeScript is not installed\nNo problems found, but 1 thing/
    : /^No problems\n$/;
  assert.match(crafty('check src/wiring.yml'), sound);
  const { problems } = JSON.parse(crafty('check src/faulty.yml --json', 1));
  assert.deepEqual(
    problems.map(({ file, line }) => `${file}:${line}`),
    program.faultLines.map((line) => `${join('src', 'faulty.yml')}:${line}`),
  );
  for (const { message } of problems)
    assert.match(message, setup.isJavaScript ? /cannot find/ : /needs number/);
  crafty('graph src/wiring.yml');

  const generate = `generate src/wiring.yml -o src/factory.${setup.isJavaScript ? 'js' : 'ts'}`;
  crafty(generate);
  for (const args of setup.compile) run(args);
  const printed = setup.run.map((args) => run(args, { node: setup.node })).join('');
  assert(printed.includes(`${program.printed}\n`), printed);
  // Building changes nothing that the module depends on.
  crafty(`${generate} --check`);
}
