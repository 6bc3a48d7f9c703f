import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect } from 'vitest';
import { crafty, findingsOf, mapOf, NOTHING, smallProject } from './cli.js';
import { outputOf, tsc } from './index.js';

export const projectOf = (files, options) => smallProject(files, { noEmit: true, ...options });

/** A map with each component on a line of its own, from the second on, and all of them autowired. */
export const autowired = (components, root = {}) =>
  mapOf(components) +
  Object.entries({ defaults: { autowire: true, shared: true }, ...root })
    .map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`)
    .join('');

/** The components of a generated module, with each short row written out. */
export function componentsIn(text) {
  const rows = runInNewContext(`(${/^ {2}components: (.*?^ {2}])/ms.exec(text)[1]})`);
  const components = rows.map(([name, scope, className, ...needs]) => [
    name,
    className ? { className, scope, args: needs.map((componentRef) => ({ componentRef })) } : scope,
  ]);
  return JSON.parse(JSON.stringify(Object.fromEntries(components), keepUndefined));
}

const keepUndefined = (_, value) => (value === undefined ? { undefined: true } : value);

function textOf(value) {
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(textOf).join(', ')}]`;
  if (value.undefined || value.omitted) return 'undefined';
  if (JSON.stringify(value.value) === '{}') return '{}';
  if (value.export) return `export ${value.export}`;
  if (value.componentRef)
    return [...['lazy', 'provider', 'promise'].filter((key) => value[key]), value.componentRef].join(' ');
  if (!value.collection && !value.map) return JSON.stringify(value);
  const members = (value.map ?? Object.entries(value.collection)).map(
    ([key, member]) => `${key}: ${textOf(member)}`,
  );
  return `${value.map ? 'Map ' : ''}{${members.join(', ')}}`;
}

/** What `generate` writes for each component: its arguments, in short. With a compiler, all is checked and compiled too. */
export function wiringOf(dir, typescript?, map = 'map.yml') {
  const output = join(dirname(map), 'wiring.ts');
  outputOf(crafty(['generate', map, '-o', output], dir));
  if (typescript) {
    expect(findingsOf(dir, map)).toEqual(NOTHING);
    expect(outputOf(tsc([], dir, 'typescript-7'))).toBe('');
  }
  return summaryOf(readFileSync(join(dir, output), 'utf8'));
}

export function summaryOf(text) {
  return Object.fromEntries(
    Object.entries(componentsIn(text)).map(([name, it]) => [
      name,
      it.className || it.factory ? textOf(it.args ?? []).slice(1, -1) : textOf(it.is ?? it),
    ]),
  );
}
