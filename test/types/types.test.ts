import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compilers } from '../support/cli.js';
import { folder, linkPackages, outputOf, tsc } from '../support/index.js';

const tsconfig = JSON.stringify({
  compilerOptions: {
    strict: true,
    target: 'es2022',
    lib: ['es2022'],
    module: 'nodenext',
    types: [],
    noEmit: true,
    // Our declarations are checked, and only TypeScript's own are not.
    skipDefaultLibCheck: true,
  },
});
const compile = (files, typescript?) =>
  outputOf(tsc([], linkPackages(folder({ 'tsconfig.json': tsconfig, ...files })), typescript));

test.each(compilers)(
  'under %s, right wiring compiles and wrong wiring does not, as ESM and as CommonJS',
  (typescript) => {
    const [source, features] = ['wiring.ts', 'features.ts'].map((name) =>
      readFileSync(new URL(name, import.meta.url), 'utf8'),
    );
    expect(compile({ 'esm.mts': source, 'cjs.cts': source, 'features.mts': features }, typescript)).toBe('');
  },
);

test('a factory of 500 typed components compiles', () => {
  const numbers = Array.from({ length: 500 }, (_, i) => i);
  const source = `
    import { ComponentFactory } from 'crafty-di/core';
    ${numbers.map((i) => `class C${i} { id = ${i} as const; constructor(readonly previous${i ? `: C${i - 1}` : '?: C0'}) {} }`).join('\n')}
    const factory = new ComponentFactory<{ ${numbers.map((i) => `c${i}: C${i}`)} }>();
    ${numbers.map((i) => `factory.setComponentSpec('c${i}', factory.newComponentSpec(C${i}, [${i ? `factory.referenceFor('c${i - 1}')` : ''}]));`).join('\n')}
    export const id: 498 = factory.create('c499').previous.id;
    // @ts-expect-error: the wrong one of 500
    factory.newComponentSpec(C499, [factory.referenceFor('c497')]);`;
  expect(compile({ 'many.mts': source })).toBe('');
});

test.each(compilers)('under %s, the error for a wrong name lists the valid ones', (typescript) => {
  const calls = [
    'create',
    'createAsync',
    'createScope().create',
    'classOf',
    'referenceFor',
    'getComponentSpec',
  ];
  const source = `
    import { ComponentFactory } from 'crafty-di/core';
    interface Components { users: string[]; port: number }
    const factory = new ComponentFactory<Components>();
    ${calls.map((call) => `factory.${call}('usres');`).join('\n')}`;
  const { stdout } = tsc(
    [],
    linkPackages(folder({ 'tsconfig.json': tsconfig, 'a.mts': source })),
    typescript,
  );
  expect(stdout.trim().split('\n')).toEqual(
    calls.map(() =>
      expect.stringMatching(/"usres".* parameter of type '("users" \| "port"|"port" \| "users")'/),
    ),
  );
});
