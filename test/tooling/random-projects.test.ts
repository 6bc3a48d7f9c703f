// One fault is planted in a random sound project. It is found, or listed as not checked; and what passes, builds.

import { posix } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compilers, crafty, mapOf, smallProject, tsconfigWith } from '../support/cli.js';
import { node, outputOf, ref, tsc } from '../support/index.js';
import { runs } from '../support/random.js';

const LAYOUTS = {
  esm: { type: 'module', options: {}, ending: '.js' },
  commonjs: { type: 'commonjs', options: {}, ending: '' },
  bundler: { type: 'module', options: { module: 'esnext', moduleResolution: 'bundler' }, ending: '.js' },
  loose: { type: 'commonjs', options: { strict: false }, ending: '' },
};

const classes = fc.record({
  folder: fc.constantFrom('src', 'src/deep/er'),
  isIndex: fc.boolean(),
  isDefault: fc.boolean(),
  spelling: fc.constantFrom('', '.js', '.ts', 'folder', 'alias'),
  // The last is a field that is only declared, and so exists under some targets alone.
  member: fc.constantFrom('setLabel(label: string) {}', 'label = "";', 'label = "";', 'label?: string;'),
  // A type from a module that is not there hides any fault behind it.
  sizeType: fc.constantFrom('number', 'number', 'number', 'number', 'Size', 'Size', 'Size', 'Lost'),
});

const projects = fc.record({
  typescript: fc.constantFrom(...compilers, 'typescript-7', 'typescript-7.0'),
  layout: fc.constantFrom(...Object.keys(LAYOUTS)),
  target: fc.constantFrom('es2021', 'es2022'),
  isListed: fc.boolean(),
  mapFolder: fc.constantFrom('.', 'src', 'config/maps'),
  classes: fc.array(classes, { minLength: 1, maxLength: 4 }),
  victim: fc.nat(),
});

const FAULTS = {
  argument: (it) => ({ ...it, constructor: ['text', ...it.constructor.slice(1)] }),
  setter: (it) => ({ ...it, properties: { lable: 'text' } }),
  export: (it) => ({ ...it, className: it.className.replace(/#\w+$/, '#Absent') }),
  module: (it) => ({ ...it, className: it.className.replace(/\bc\d/, 'absent') }),
};

const isSound = ({ classes, target }) =>
  !classes.some(
    ({ member, sizeType }) => sizeType === 'Lost' || (member.includes('?') && target === 'es2021'),
  );

const route = (from, to) => `./${posix.relative(from, to)}`;
const stemOf = ({ folder, isIndex }, i) => `${folder}/c${i}${isIndex ? '/index' : ''}`;

function sourceOf({ layout, classes }, i) {
  const { isDefault, member, sizeType } = classes[i];
  const from = (stem) => `'${route(posix.dirname(stemOf(classes[i], i)), stem)}${LAYOUTS[layout].ending}'`;
  const previous = i > 0 && (classes[i - 1].isDefault ? 'Previous' : `{ C${i - 1} as Previous }`);
  return [
    sizeType === 'number'
      ? ''
      : `import type { ${sizeType} } from ${from(sizeType === 'Size' ? 'src/size' : 'src/lost')};`,
    previous ? `import type ${previous} from ${from(stemOf(classes[i - 1], i - 1))};` : '',
    `export ${isDefault ? 'default ' : ''}class C${i} { ${member} constructor(size: ${sizeType}${previous ? ', previous: Previous' : ''}) {} }`,
  ].join('\n');
}

function definitionOf({ mapFolder, classes }, i) {
  const { spelling, isDefault } = classes[i];
  const stem = stemOf(classes[i], i);
  const special = { folder: route(mapFolder, stem.replace(/\/index$/, '')), alias: stem.replace('src', '@') };
  return {
    className: `${special[spelling] ?? route(mapFolder, stem) + spelling}#${isDefault ? 'default' : `C${i}`}`,
    constructor: i > 0 ? [1, ref(`c${i - 1}`)] : [1],
    properties: { label: 'text' },
  };
}

function write(project, fault) {
  const { typescript, layout, target, isListed, mapFolder, classes } = project;
  const { type, options, ending } = LAYOUTS[layout];
  const victim = project.victim % classes.length;
  const sound = Object.fromEntries(classes.map((_, i) => [`c${i}`, definitionOf(project, i)]));
  const own = { ...options, target, rootDir: 'src', outDir: 'dist', paths: { '@/*': ['./src/*'] } };
  const files = {
    'package.json': JSON.stringify({ type }),
    'tsconfig.json': '{ "files": [], "references": [{ "path": "app.json" }] }',
    [isListed ? 'app.json' : 'tsconfig.json']: tsconfigWith(own, { include: ['src'] }),
    ...Object.fromEntries(classes.map((it, i) => [`${stemOf(it, i)}.ts`, sourceOf(project, i)])),
    'src/size.ts': 'export type Size = number;',
    'src/main.ts': `import { createFactory } from './wiring${ending}'; createFactory().create('c${classes.length - 1}');`,
    [`${mapFolder}/sound.yml`]: mapOf(sound),
    [`${mapFolder}/faulty.yml`]: mapOf({ ...sound, [`c${victim}`]: FAULTS[fault](sound[`c${victim}`]) }),
  };
  return { dir: smallProject(files, { typescript }), line: victim + 2 };
}

test.each(Object.keys(FAULTS).map((fault, offset) => [fault, offset]))(
  'a wrong %s is found or listed, and what passes builds',
  (fault, offset) => {
    let built = 0;
    const tryOut = (project) => {
      const { typescript, isListed, mapFolder, classes } = project;
      const { dir, line } = write(project, fault);
      const { problems, unchecked } = JSON.parse(crafty(`check ${mapFolder}/faulty.yml --json`, dir).stdout);
      const isFound = problems.some(
        (problem) => problem.line === line && !problem.message.includes('initial value'),
      );
      const isListedAsUnchecked = unchecked.some((text) => text.includes(`faulty.yml:${line}:`));
      expect(isFound || (isListedAsUnchecked && classes[line - 2].sizeType === 'Lost')).toBe(true);

      const strict = crafty(`check ${mapFolder}/sound.yml --strict`, dir);
      expect(strict.status, strict.stdout).toBe(isSound(project) ? 0 : 1);
      if (strict.status !== 0) return;
      outputOf(crafty(`generate ${mapFolder}/sound.yml -o src/wiring.ts`, dir));
      outputOf(tsc(['-p', isListed ? 'app.json' : 'tsconfig.json'], dir, typescript));
      outputOf(node(['dist/main.js'], dir));
      built++;
    };
    const { seed, numRuns } = runs(6);
    const parameters = { seed: seed + offset, numRuns, endOnFailure: true };
    fc.assert(fc.property(projects, tryOut), parameters);
    // Some seeds draw no sound project in so few runs.
    if (built === 0) fc.assert(fc.property(projects.filter(isSound), tryOut), { ...parameters, numRuns: 1 });
    expect(built).toBeGreaterThan(0);
  },
  0,
);
