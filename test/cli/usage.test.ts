import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { coldCrafty, crafty, project } from '../support/cli.js';
import { toYaml } from '../support/formats.js';
import { fixture, outputOf, root } from '../support/index.js';

test('--help and --version', () => {
  expect(outputOf(coldCrafty('--help', root))).toMatch(/crafty check <map>/);
  expect(outputOf(coldCrafty('--version', root)).trim()).toBe(
    JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).version,
  );
});

test.each([
  [[], /name a command/],
  ['chekc sound.yml', /Did you mean "check"/],
  ['check', /needs a map/],
  ['check sound.txt', /cannot tell the format/],
  ['check sound.yml faulty.yml', /unexpected argument/],
  ['check sound.yml --bogus', /--bogus/],
  ['graph sound.yml --watch', /graph has no option --watch/],
  ['check sound.yml --project nowhere.json', /is not a tsconfig/],
  ['generate sound.yml -o x.d.ts', /needs -o/],
  ['check sound.yml --classes nowhere.js', /not a module/],
  ['check sound.yml --pear nowhere', /not a folder/],
  ['generate sound.yml', /needs -o/],
  ['generate sound.yml -o x.ts --check --watch', /do not go together/],
  ['graph sound.yml --format png', /unknown format/],
])('%j is wrong usage', (args, message) => {
  expect(coldCrafty(args, fixture('check'))).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test.each(['check', 'graph', 'generate -o out.ts'])(
  '%s reports a missing map, and runs none of the code that a map names',
  (command) => {
    const dir = project({
      'map.yml': toYaml({ it: { className: './src/trap.js' } }),
      'src/trap.js':
        'import { writeFileSync } from "node:fs"; writeFileSync("ran", ""); export default class {}',
    });
    const { status, stdout, stderr } = crafty(`${command} nowhere.yml`, dir);
    expect([status, stdout + stderr]).toEqual([1, 'the map file "nowhere.yml" does not exist\n1 problem\n']);
    outputOf(crafty(`${command} map.yml`, dir));
    expect(existsSync(join(dir, 'ran'))).toBe(false);
  },
);
