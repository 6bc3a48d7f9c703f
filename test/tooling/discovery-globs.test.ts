import { spawn } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { autowired, projectOf, summaryOf } from '../support/autowire.js';
import { bin, crafty, families, tsconfigWith } from '../support/cli.js';
import { outputOf, tsc } from '../support/index.js';
import { writeFiles } from '../toolchains/trial.js';

const APP = 'export interface Job { run(): void } export class It { constructor(...jobs: Job[]) {} }';

/** Each file gets one class, which `It` takes if the file is discovered. */
function jobs(classes, home = '.') {
  const sourceOf = (name, file) => {
    const app = posix.relative(posix.dirname(file), posix.join(home, 'main.js'));
    return `import type { Job } from './${app}'; export class ${name} implements Job { run() {} }`;
  };
  const sources = Object.entries(classes).map(([name, file]) => [file, sourceOf(name, file)]);
  return { [posix.join(home, 'main.ts')]: APP, ...Object.fromEntries(sources) };
}

const mapWith = (discover, more = {}) => autowired({ it: { className: './main#It' } }, { discover, ...more });

function link(dir, links) {
  for (const [path, target] of Object.entries(links)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    symlinkSync(join(dir, target), join(dir, path));
  }
  return dir;
}

/** Generates the map, and gives the sorted classes that `It` gets, with the warnings and the module's text. */
function run(dir, discover, { home = '.', ...more } = {}) {
  writeFiles(dir, { [join(home, 'map.yml')]: mapWith(discover, more) });
  const result = crafty(['generate', join(home, 'map.yml'), '-o', join(home, 'wiring.ts')], dir);
  outputOf(result);
  const text = readFileSync(join(dir, home, 'wiring.ts'), 'utf8');
  const classes = summaryOf(text).it.split(', ').sort().join(' ');
  return { classes, warnings: result.stderr.split('\n').filter(Boolean), text };
}

function expectJobs(dir, discover, classes, warning?, options?) {
  expect(run(dir, discover, options)).toMatchObject({
    classes,
    warnings: warning ? [expect.stringContaining(warning)] : [],
  });
}

describe('names that look like patterns', () => {
  const dir = projectOf(
    jobs({
      Group: 'app/(dev)/a.ts',
      Dev: 'app/dev/a.ts',
      Id: 'app/[id]/a.ts',
      D: 'app/d/a.ts',
      Slug: 'app/[...slug]/a.ts',
      S: 'app/s/a.ts',
      Curly: 'app/{x}/a.ts',
      Pair: 'app/{d,s}/a.ts',
      At: 'app/@(a)/a.ts',
      A: 'app/a/a.ts',
      Page: 'app/+page/a.ts',
      Bang: 'app/!x/a.ts',
      OtherD: 'web/d/a.ts',
      File: 'web/[key].ts',
      K: 'web/k.ts',
    }),
  );
  const folders = {
    '(dev)': 'Group',
    '[id]': 'Id',
    '[...slug]': 'Slug',
    '{x}': 'Curly',
    '{d,s}': 'Pair',
    '@(a)': 'At',
    '+page': 'Page',
    '!x': 'Bang',
  };
  const all = 'A At Bang Curly D Dev File Group Id K OtherD Page Pair S Slug'.split(' ');

  test.each(Object.entries(folders))('%s means that folder', (name, only) => {
    expectJobs(dir, [`./app/${name}`, `./*/${name}/*.ts`, `./**/${name}`, `{./web,./app}/${name}/*`], only);
    const rest = all.filter((each) => each !== only).join(' ');
    for (const glob of [`!./app/${name}`, `!**/${name}/**`]) expectJobs(dir, ['./**/*.ts', glob], rest);
  });

  test.each([
    [['./web/[key].ts'], 'File'],
    [['./web/[key]*'], 'File'],
    [['./web', '!./web/[key]'], 'K OtherD'],
    [['./app/{(dev),[id],{x}}/*.ts'], 'Curly Group Id'],
    [['./app/[ds]/*.ts'], 'D S'],
    [['./app/@(dev|s)'], 'Dev S'],
    [['./(app/s|web/d)/*.ts'], 'OtherD S'],
    [['./web/!({k,x}).ts'], 'File'],
    [['./**/\\(dev\\)/*.ts'], 'Group'],
    [['{./app/d,./web}/*.ts'], 'D File K'],
    [['./{app/{a,s},web/d,none}/*.{ts,tsx}'], 'A OtherD S'],
    [['./web/{../app/a,d}/'], 'A OtherD'],
  ])('%j takes %s', (discover, classes) => expectJobs(dir, discover, classes));

  test("the map's own folder may have any name", () => {
    const home = '(a)/[id]/{b,c}/!d';
    const files = jobs({ Real: `${home}/real.ts`, Fake: `${home}/fake.ts`, Up: '(a)/[id]/up.ts' }, home);
    expectJobs(projectOf(files), ['{.,../..}/*.ts', '!./fake'], 'Real Up', undefined, { home });
  });

  test('braces that multiply without end are refused', () => {
    const { stdout } = crafty(
      'check map.yml',
      projectOf({ ...jobs({}), 'map.yml': mapWith(['{a,b}'.repeat(40)]) }),
    );
    expect(stdout).toContain('has more than 1000 alternatives');
  });
});

describe('exclusions', () => {
  const dir = projectOf(
    jobs({
      Real: 'parts/real.ts',
      Fake: 'parts/fake.ts',
      Spec: 'parts/real.test.ts',
      Mock: 'parts/__mocks__/deep/mock.ts',
      Deep: 'test/deep/deep.ts',
      Hidden: '.hidden/fake.ts',
    }),
  );

  test.each([
    ['!./parts/fake', 'Deep Mock Real Spec'],
    ['!./parts/fake.js', 'Deep Mock Real Spec'],
    ['!./parts/fake.{ts,tsx}', 'Deep Mock Real Spec'],
    ['!**/fake', 'Deep Mock Real Spec'],
    ['!./**/*.test', 'Deep Fake Mock Real'],
    ['!./**/*.test.js', 'Deep Fake Mock Real'],
    ['!./**/__mocks__', 'Deep Fake Real Spec'],
    ['!./test/**', 'Fake Mock Real Spec'],
    ['!./test/', 'Fake Mock Real Spec'],
    ['!./parts/*/', 'Deep Fake Real Spec'],
    ['!{./test,./parts/fake}', 'Mock Real Spec'],
    ['!./parts/!(real.ts)', 'Deep Real'],
    ['!./**/*.js', 'Deep Fake Mock Real Spec'],
    ['!./**/*.d.ts', 'Deep Fake Mock Real Spec'],
    ['!./**/*.stories.ts', 'Deep Fake Mock Real Spec'],
  ])('%s leaves %s', (glob, classes) => expectJobs(dir, ['./**/*.ts', glob], classes));

  test.each(['!./parts/fkae.ts', '!fake.ts', '!./parts/fake/', '!./(prats)'])('%s is a warning', (glob) =>
    expectJobs(dir, ['./parts/*.ts', glob], 'Fake Real Spec', `"${glob}" matches nothing`),
  );

  test.each(['!*.test.ts', '!__mocks__/**'])('%s holds in one folder only, which is a warning', (glob) =>
    expectJobs(dir, ['./parts', glob], 'Fake Mock Real Spec', "holds only in the map's folder"),
  );

  test('a star at the end takes no folder, which is a warning', () => {
    expectJobs(dir, ['./**/*.ts', '!./test/*'], 'Deep Fake Mock Real Spec', '"!./test/*" takes no folders');
    expectJobs(dir, ['./**/*.ts', '!./test/*.ts'], 'Deep Fake Mock Real Spec');
  });

  test('a mistake in one alternative is a warning, which check lists', () => {
    expectJobs(dir, ['./parts/*.ts', '!./parts/{fake,stbu}.ts'], 'Real Spec', 'as "./parts/stbu.ts"');
    const report = JSON.parse(outputOf(crafty('check map.yml --json', dir)));
    expect(report).toMatchObject({ problems: [], warnings: [{ line: 4 }] });
  });

  test('a wildcard includes no dot folder, and excludes in one', () => {
    expectJobs(dir, ['./.hidden', './test'], 'Deep Hidden');
    expectJobs(dir, ['./.hidden', './test', '!./**/fake.ts'], 'Deep');
  });

  test('no other glob brings a file back', () => {
    expectJobs(dir, ['!./parts/fake', './parts/{real,fake}.ts', './parts/../parts/fake.js'], 'Real');
    expectJobs(dir, ['./parts/real.ts', './test/deep/deep.ts', '!**/test/**'], 'Real');
  });

  test('a folder is meant before a file of its name, with a warning', () => {
    const both = projectOf(jobs({ File: 'fake.ts', Inner: 'fake/a.ts', Real: 'real.ts' }));
    for (const glob of ['!./fake', '!**/fake'])
      expectJobs(both, ['.', glob], 'File Real', '"./fake.ts" is still discovered');
    expectJobs(both, ['.', '!./fake/'], 'File Real');
    expectJobs(both, ['.', '!./fake.js'], 'Inner Real');
    expectJobs(both, ['.', '!./fake', '!./fake.ts'], 'Real');
  });

  test('a barrel does not bring a class back, even if no glob includes its file', () => {
    const files = jobs({ Real: 'lib/real.ts', Fake: 'other/fake.ts' }, 'src');
    const barrel = projectOf({
      ...files,
      'lib/index.ts': `export * from './real.js'; export * from '../other/fake.js';`,
    });
    for (const glob of ['!../other/fake', '!../other', '!**/fake.ts'])
      expectJobs(barrel, ['../lib/index.ts', glob], 'Real', undefined, { home: 'src' });
  });

  test('the folders above the map do not match **', () => {
    const files = jobs({ Near: 'test/src/near.ts', Far: 'test/lib/far.ts' }, 'test/src');
    expectJobs(projectOf(files), ['.', '../lib', '!**/test/**'], 'Far Near', undefined, { home: 'test/src' });
  });

  test.each([
    [['./parts/*.ts'], ['!./parts/fake'], 'Real Spec'],
    [['./parts/*.ts'], ['!**/*.test.ts'], 'Fake Real'],
    [['./parts/*.ts'], ['./main.ts', '!./parts/fake.ts'], 'Real Spec'],
    [
      ['./parts/*.ts'],
      ['./parts/*.ts', '!./parts/fake.ts'],
      'Fake Real Spec',
      'does not hold for "base.yml"',
    ],
    [['./parts/*.ts', '!./parts/fake'], ['./parts/*.ts'], 'Fake Real Spec', 'does not hold for "map.yml"'],
    [['./parts/*.ts', '!./parts/fake'], ['./parts/fake.ts'], 'Fake Real Spec'],
    [['./test'], ['./test', './parts/real.ts', '!./test'], 'Deep Real'],
    [['./**/*.test.ts'], ['./parts/*.ts', '!./**/*.test.ts'], 'Fake Real Spec'],
  ])('an imported %j and its importer %j give %s', (imported, discover, classes, warning?) => {
    writeFiles(dir, { 'base.yml': `defaults: { shared: true }\ndiscover: ${JSON.stringify(imported)}` });
    expectJobs(dir, discover, classes, warning, { imports: ['base.yml'] });
  });
});

describe('links', () => {
  const dir = link(projectOf(jobs({ Real: 'real/real.ts', Fake: 'real/fake.ts' })), {
    alias: 'real',
    'files/copy.ts': 'real/fake.ts',
    'real/self': 'real',
    'real/up': '.',
    'ping/to': 'pong',
    'pong/to': 'ping',
    'real/broken.ts': 'nowhere.ts',
  });

  test('a file counts once, by its real path', () => {
    const { classes, text } = run(dir, ['./**/*.ts']);
    expect(classes).toBe('Fake Real');
    expect(text).not.toMatch(/alias|copy/);
  });

  test.each([
    [['./alias'], 'Fake Real'],
    [['.', '!./real/fake'], 'Real'],
    [['.', '!./alias/fake.ts'], 'Real'],
    [['./alias', './files', '!./real/fake.ts'], 'Real'],
    [['./real', './main.ts', '!./alias'], ''],
    [['.', '!./alias'], 'Fake Real', 'removes only a link'],
  ])('%j takes %j', (discover, classes, warning?) => expectJobs(dir, discover, classes, warning));

  test.each(families)(
    'a file is discovered through the link that the program imports it by, with %s',
    (typescript) => {
      const files = {
        'main.ts': `import type { Log } from './via/log.js'; export class It { constructor(log: Log) {} }`,
        'real/log.ts': 'export interface Log { log(): void }',
        'real/file.ts': `import type { Log } from './log.js'; export class FileLog implements Log { log() {} }`,
      };
      expectJobs(link(projectOf(files, { typescript }), { via: 'real' }), ['./**/*.ts'], 'FileLog');
    },
  );
});

describe('the output of a build', () => {
  const files = jobs({ One: 'src/one.ts', Two: 'src/deep/two.ts', Gone: 'src/gone.ts' });
  const emitting = { noEmit: false, declaration: true };
  const build = (dir, args = []) => outputOf(tsc(args, dir, 'typescript-7'));

  test.each([
    ['an outDir', { outDir: 'dist' }],
    ['a declarationDir', { outDir: 'out/js', declarationDir: 'out/types' }],
    ['output beside the source', { sourceMap: true }],
  ])('%s changes nothing, even if it is stale', (_, options) => {
    const dir = projectOf(files, { ...emitting, ...options });
    const globs = [['./**/*.ts'], ['./**/*'], ['./**/*.js'], ['.', '!./src/one']];
    const before = globs.map((discover) => run(dir, discover));
    expect(before.map(({ classes }) => classes)).toEqual([...Array(3).fill('Gone One Two'), 'Gone Two']);
    build(dir);
    expect(globs.map((discover) => run(dir, discover))).toEqual(before);
    rmSync(join(dir, 'src/gone.ts'));
    for (const glob of ['./**/*.ts', './**/*']) expectJobs(dir, [glob], 'One Two');
  });

  test('what may be stale output beside the sources is a warning', () => {
    const dir = projectOf(files, emitting);
    build(dir);
    rmSync(join(dir, 'src/gone.ts'));
    expectJobs(dir, ['./**/*.ts'], 'Gone One Two', '"./src/gone.js", which may be the output');
  });

  test('the outDir of another tsconfig is skipped, and may be excluded before it exists', () => {
    const config = tsconfigWith(
      { declaration: true, rootDir: '..', outDir: '../lib' },
      { include: ['../src'] },
    );
    const dir = projectOf({ ...files, 'config/tsconfig.build.json': config });
    expectJobs(dir, ['./**/*.ts', '!./lib'], 'Gone One Two');
    build(dir, ['-p', 'config/tsconfig.build.json']);
    expectJobs(dir, ['./**/*.ts'], 'Gone One Two');
  });

  test('a map may name the output, and then the exclusion of a source holds for it', () => {
    const dir = projectOf(files, { ...emitting, outDir: 'dist' });
    build(dir);
    expectJobs(dir, ['./src', './dist/src'], 'Gone One Two');
    const map = autowired(
      { it: { className: './dist/main.js#It' } },
      { discover: ['./dist', '!./src/gone'] },
    );
    writeFiles(dir, { 'map.yml': map });
    outputOf(crafty('generate map.yml -o wiring.ts', dir));
    expect(summaryOf(readFileSync(join(dir, 'wiring.ts'), 'utf8')).it).toBe('Two, One');
  });

  describe.each(['typescript-5.4', 'typescript-7'])('a workspace package, with %s', (typescript) => {
    const workspace = (exports, options, references, more) =>
      link(
        projectOf(
          {
            'core/package.json': JSON.stringify({ name: '@x/core', type: 'module', exports }),
            'core/tsconfig.json': tsconfigWith(options),
            'core/tsconfig.build.json': tsconfigWith(options),
            'core/src/index.ts': `export * from './log.js'; export * from './fake.js';`,
            'core/src/log.ts':
              'export interface Log { log(): void } export class FileLog implements Log { log() {} }',
            'core/src/fake.ts': `import type { Log } from './log.js'; export class Fake implements Log { log() {} }`,
            'app/tsconfig.json': tsconfigWith({ noEmit: true }, { references }),
            'app/main.ts': `import type { Log } from '@x/core'; export class It { constructor(...all: Log[]) {} }`,
            ...more,
          },
          { typescript },
        ),
        { 'node_modules/@x/core': 'core' },
      );
    const built = { composite: true, rootDir: 'src', outDir: 'dist' };
    const globs = [
      ['../core/**/*.ts', '!../core/src/fake'],
      ['../node_modules/@x/core', '!**/fake.ts'],
    ];

    test.each([
      ['referenced', './dist/index.js', built, [{ path: '../core' }]],
      ['not referenced', './dist/index.js', built, []],
      [
        'built by a second tsconfig',
        './dist/index.js',
        built,
        [],
        { 'core/tsconfig.json': tsconfigWith({ noEmit: true }) },
      ],
      ['built beside its source', './src/index.js', { composite: true }, [{ path: '../core' }]],
      ['run from its source', './src/index.ts', { noEmit: true }, []],
    ])('that is %s is imported by its name, built or not', (_, exports, options, references, more?) => {
      const dir = workspace(exports, options, references, more);
      const texts = () => globs.map((discover) => run(dir, discover, { home: 'app' }).text);
      const before = texts();
      for (const text of before) {
        expect(text).toContain('import { FileLog } from "@x/core";');
        expect(summaryOf(text).it).toBe('FileLog');
      }
      build(dir, ['-p', 'core/tsconfig.build.json']);
      expect(texts()).toEqual(before);
    });
  });
});

test('an installed package that a glob names is discovered', () => {
  const dir = projectOf({
    ...jobs({ Own: 'own.ts', Installed: 'node_modules/jobs/dist/job.ts' }),
    'node_modules/jobs/package.json': '{ "name": "jobs", "type": "module" }',
  });
  expectJobs(dir, ['./**/*.ts'], 'Own');
  expectJobs(dir, ['./node_modules/jobs/dist', '!**/node_modules/**', '!**/dist/**'], 'Installed');
  expectJobs(dir, ['./own.ts', './node_modules/jobs', '!**/job.ts'], 'Own');
});

test('watch mode notices a file that changes what a glob means', async () => {
  const dir = projectOf({ ...jobs({ D: 'a/b/c/d/a.ts' }), 'map.yml': mapWith(['./**/[id]/*.ts']) });
  const child = spawn(process.execPath, [bin, 'generate', 'map.yml', '-o', 'out.ts', '--watch'], {
    cwd: dir,
  });
  onTestFinished(() => void child.kill());
  const until = (classes) =>
    vi.waitFor(() => expect(summaryOf(readFileSync(join(dir, 'out.ts'), 'utf8')).it).toBe(classes), {
      timeout: 30_000,
    });
  await until('D');
  const file = 'x/y/z/[id]/a.ts';
  writeFiles(dir, { [file]: jobs({ Id: file })[file] });
  await until('Id');
});

test('two stars that are joined to a name are reported if they miss a file', () => {
  const dir = projectOf(jobs({ Top: 'a.job.ts', Deep: 'lib/b.job.ts' }));
  expectJobs(dir, ['./**.job.ts'], 'Top', 'Write "./**/*.job.ts"');
  expectJobs(dir, ['./**/*.ts', '!./**.job.ts'], 'Deep', 'does not reach "./lib/b.job.ts"');
  expectJobs(dir, ['./lib/**.ts'], 'Deep');
});

test('an exclusion is reported if it starts in the wrong folder', () => {
  const dir = projectOf(
    jobs({ Real: 'src/a.ts', Tested: 'src/a.test.ts', Mock: 'src/mocks/a.ts' }, 'config'),
  );
  const expectFor = (globs, classes, warning?) =>
    expectJobs(dir, ['../src', ...globs], classes, warning, { home: 'config' });
  expectFor(['!./**/*.test.ts'], 'Mock Real Tested', 'Write "!**/*.test.ts"');
  expectFor(['!./**/*.test.ts', '../src/a.test.ts'], 'Mock Real Tested');
  expectFor(['!./mocks/**'], 'Mock Real Tested', 'Did you mean "../src/mocks"?');
  expectFor(['!../src/mock/*.ts'], 'Mock Real Tested', 'Did you mean "../src/mocks"?');
  expectFor(['!../**/Mock/**'], 'Mock Real Tested', 'Did you mean "../src/mocks"?');
  expectFor(['!../**/src/*'], 'Mock', 'takes no folders');
  expectFor(['!**/*.test.ts', '!../coverage/**'], 'Mock Real');
});

test('an alternative is reported if it nearly names a folder that is not searched', () => {
  const dir = projectOf(jobs({ Mail: 'mail/a.ts', Infra: 'infra/a.ts' }));
  expectJobs(dir, ['./{infra,mails}/*.ts'], 'Infra', 'Did you mean "mail"?');
  expectJobs(dir, ['./{infra,mail,mails,later}/*.ts'], 'Infra Mail');
});
