// `crafty init` in projects as their own tools make them.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from './trial.js';

/** `make` are the arguments of npx that write the folder `app`. `formats` are the arguments of npm that rewrite its sources. */
export const TEMPLATES = {
  "Vite's template": {
    make: ['create-vite@9', 'app', '--template', 'react-ts', '--no-interactive'],
    ending: '',
  },
  'what nest new makes': {
    make: ['@nestjs/cli@11', 'new', 'app', '--skip-git', '--skip-install', '--package-manager', 'npm'],
    formats: [['run', 'format']],
    ending: '.js',
  },
  'a package with Biome': {
    files: {
      'package.json': '{ "type": "module", "scripts": { "build": "tsc" } }',
      'tsconfig.json': '{ "compilerOptions": { "module": "nodenext", "strict": true, "noEmit": true } }',
    },
    needs: ['typescript@7.1', '@biomejs/biome@2'],
    formats: [['exec', '--', 'biome', 'check', '--write', 'src']],
    ending: '.js',
  },
};

export function tryInit({ make, files, needs = [], formats = [], ending }, parent, tarball, run) {
  const dir = join(parent, 'app');
  writeFiles(parent, { '.keep': '' });
  if (make) run('npx', ['--yes', ...make], parent);
  else writeFiles(dir, files);
  const npm = (...args) => run('npm', args, dir);
  npm('install', '--no-audit', '--prefer-offline', tarball, ...needs);
  assert.match(npm('exec', '--', 'crafty', 'init'), /Wrote src\/wiring\.ts/);
  assert.match(npm('run', 'wiring:check'), /^No problems$/m);
  npm('run', 'build');

  // The next step is followed as it is printed. The build then has to generate by itself.
  const map = readFileSync(join(dir, 'src/wiring.yml'), 'utf8');
  writeFiles(dir, {
    'src/wiring.yml': map.replace('# app: { className: ./app#App }', 'shop: { className: ./shop#Shop }'),
    'src/shop.ts':
      'export class Till {\n  total = 0;\n}\nexport class Shop {\n  till: Till;\n  constructor(till: Till) {\n    this.till = till;\n  }\n}\n',
    'src/use.ts': `import { createFactory } from './wiring${ending}';\nexport const total: number = createFactory().create('shop').till.total;\n`,
  });
  npm('run', 'build');
  for (const args of formats) npm(...args);
  assert.match(npm('run', 'wiring:check'), /^No problems$/m);
}
