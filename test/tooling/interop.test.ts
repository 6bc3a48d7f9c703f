// A name in a map means one class: the program's own, through loadFactory or through a generated module.

import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { crafty, findingsOf, mapOf, NOTHING, smallProject } from '../support/cli.js';
import { node, outputOf, root } from '../support/index.js';
import { PACKAGES } from '../toolchains/program.js';

const named = (name) => `class { name = '${name}' }`;
const packages = Object.fromEntries(
  Object.entries(PACKAGES).map(([file, text]) => [`node_modules/${file}`, text]),
);
const load = { mjs: (name) => `await import('${name}')`, cjs: (name) => `require('${name}')` };

describe.each(['mjs', 'cjs'])('in a program of .%s files', (extension) => {
  test('loadFactory and the generated module take the same exports', () => {
    const modules = {
      flagged: ['./flagged.cjs', `exports.__esModule = true; exports.default = ${named('flagged')};`],
      whole: ['./whole.cjs', `module.exports = ${named('whole')};`],
      unseen: [
        './unseen.cjs#Second',
        `module.exports = { First: ${named('first')}, Second: ${named('unseen')} };`,
      ],

      typeless: [
        './lib/typeless.js#It',
        `const\nimportsKeys = { It: ${named('typeless')} }; module.exports = importsKeys;`,
      ],
      both: ['./both.mjs', `const It = ${named('both')}; export { It as default, It as 'module.exports' };`],
      beside: [
        './beside.mjs#Named',
        `export const Named = ${named('beside')}; const it = { Named }; export { it as 'module.exports' };`,
      ],
    };
    const dir = smallProject({
      ...Object.fromEntries(Object.values(modules).map(([name, text]) => [name.split('#')[0], text])),
      'lib/package.json': '{}',
      'map.yml': mapOf(
        Object.fromEntries(Object.entries(modules).map(([name, [className]]) => [name, { className }])),
      ),
      [`main.${extension}`]: `
        const [loaded, generated] = [(${load[extension]('crafty-di')}).loadFactory('map.yml'), (${load[extension](`./out.${extension}`)}).createFactory()];
        for (const name of ${JSON.stringify(Object.keys(modules))})
          console.log(loaded.create(name).name, loaded.create(name).constructor === generated.create(name).constructor);`,
    });
    expect(findingsOf(dir)).toEqual(NOTHING);
    outputOf(crafty(`generate map.yml -o out.${extension}`, dir));
    expect(outputOf(node([`main.${extension}`], dir))).toBe(
      Object.keys(modules)
        .map((name) => `${name} true\n`)
        .join(''),
    );
  });

  test('loadFactory takes the build of a package that the program has, and finds every named export', () => {
    const dir = smallProject({
      ...packages,
      'node_modules/only-esm/package.json': '{ "exports": { "import": "./main.mjs" } }',
      'node_modules/only-esm/main.mjs': `export const It = ${named('named')}; const other = () => {}; export { other as "module.exports" };`,
      'map.yml': mapOf({ dual: { className: 'dual#Part' }, esm: { className: 'only-esm#It' } }),
      [`main.${extension}`]: `const factory = (${load[extension]('crafty-di')}).loadFactory('map.yml');
        console.log(factory.create('dual') instanceof (${load[extension]('dual')}).Part, factory.create('esm').name);`,
    });
    expect(node([`main.${extension}`], dir)).toEqual({ status: 0, stdout: 'true named\n', stderr: '' });
  });
});

describe('a second copy of a class', () => {
  const files = {
    'a.ts': 'export class A { size: number = 1 }',
    'b.ts': 'export class B { size: number = 1 }',
    'map.yml': mapOf({ a: { className: './a.ts#A' }, b: { className: './b#B' } }),
    'main.ts': `import { loadFactory } from 'crafty-di'; import { A } from './a.js';
      const factory = loadFactory('map.yml'); factory.create('b'); console.log(factory.create('a') instanceof A);`,
  };
  const tsx = (dir) => node([join(root, 'node_modules/tsx/dist/cli.mjs'), 'main.ts'], dir);

  test('under tsx is warned of once, with the remedy', () => {
    const { stdout, stderr } = tsx(smallProject(files));
    expect(stdout).toBe('false\n');
    expect(stderr.match(/second copy.*crafty generate.*registerClasses/g)).toHaveLength(1);
  });

  test('is not made, nor warned of, in a CommonJS program', () => {
    expect(tsx(smallProject({ ...files, 'package.json': '{}' }))).toEqual({
      status: 0,
      stdout: 'true\n',
      stderr: '',
    });
  });

  test('under vitest is warned of', async () => {
    const { loadFactory } = await import('crafty-di');
    const dir = smallProject({
      'a.js': 'export class A {}',
      'map.yml': mapOf({ a: { className: './a#A' } }),
    });
    const warning = new Promise((resolve) => process.once('warning', resolve));
    loadFactory(join(dir, 'map.yml')).create('a');
    expect(await warning).toMatchObject({
      code: 'CRAFTY_SECOND_COPY',
      message: expect.stringContaining('vitest'),
    });
  });
});
