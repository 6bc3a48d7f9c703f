// Runs the code of the README and the manual. On each page:
// - a block that starts with a file's name in a comment is written to that file;
// - each command of a console block is run, and has to print what follows it;
// - the other ts blocks are one program, compiled strictly, in which `value; // => expected` is asserted.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { XmlSpecFinder, YamlSpecFinder } from 'crafty-di';
import { describe, expect, test } from 'vitest';
import { bin } from '../support/cli.js';
import { codeBlocks, pages } from '../support/docs.js';
import { folder, linkPackages, node, outputOf, root, tsc, warmNode, withFinder } from '../support/index.js';

const tsconfig = JSON.stringify({
  compilerOptions: {
    strict: true,
    target: 'es2022',
    module: 'nodenext',
    types: ['node'],
    skipLibCheck: true,
  },
});

describe.each(pages)('%s', (page) => {
  const blocks = codeBlocks(page);
  const unnamed = (language) => blocks.filter((block) => block.language === language && !block.file);

  if (blocks.some(({ language }) => ['ts', 'console', 'yaml', 'xml'].includes(language))) {
    test('its code does what it says', () => {
      const files = Object.fromEntries(
        blocks.filter(({ file }) => file).map(({ file, code }) => [file, code]),
      );
      const dir = folder({ 'package.json': '{ "type": "module" }', 'tsconfig.json': tsconfig, ...files });
      linkPackages(dir, {
        'crafty-di': '..',
        typescript: 'typescript',
        '@types/node': '@types/node',
        fastify: 'fastify',
        hono: 'hono',
      });
      expect(unnamed('js')).toEqual([]);

      for (const { language, code, file } of blocks.filter(
        ({ language }) => language === 'yaml' || language === 'xml',
      )) {
        const finder = (language === 'xml' ? XmlSpecFinder : YamlSpecFinder).fromString(
          code,
          join(dir, file ?? 'map'),
        );
        expect(
          withFinder(finder)
            .validate()
            .filter(({ code, message }) => code === 'INVALID_MAP' && !message.includes('takes the compiler')),
        ).toEqual([]);
      }

      for (const [, command, expected] of unnamed('console').flatMap(({ code }) => [
        ...code.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm),
      ])) {
        const { stdout, stderr } = warmNode(
          command
            .split(' ')
            .slice(1)
            .map((word) => (word === 'crafty' ? bin : word)),
          dir,
        );
        expect(stdout + stderr, command).toBe(expected);
      }

      const program = unnamed('ts').map(({ code }) =>
        code.replace(/^( *)(.*); \/\/ => (.*)$/gm, '$1deepStrictEqual($2, $3);'),
      );
      if (files['vite.config.ts'])
        outputOf(node([join(root, 'node_modules/vite/bin/vite.js'), 'build', '--ssr', 'src/wiring.ts'], dir));
      if (!program.length) return;
      writeFileSync(
        join(dir, 'page.ts'),
        ["import { deepStrictEqual } from 'node:assert';", ...program].join('\n'),
      );
      outputOf(tsc([], dir));
      outputOf(node(['page.js'], dir));
    });
  }

  test('its links and npm scripts exist', () => {
    const text = readFileSync(join(root, page), 'utf8');
    const { scripts } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
    const links = [...text.matchAll(/\]\(([^)#]+)/g)].map(([, link]) => link);
    expect(links.filter((link) => !existsSync(join(root, dirname(page), link)))).toEqual([]);
    expect([...text.matchAll(/npm run ([\w:]+)/g)].filter(([, script]) => !scripts[script])).toEqual([]);
  });
});
