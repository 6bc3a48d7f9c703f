// Reads the advice of a warning or a fault as a user does, and pastes it into a map.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { load } from 'js-yaml';
import { expect } from 'vitest';
import { autowired, summaryOf } from './autowire.js';
import { crafty } from './cli.js';

/** All that `check` says, as messages. */
export function messagesOf(dir, map = 'map.yml') {
  const { stdout, stderr } = crafty(`check ${map} --json`, dir);
  expect(stderr).toBe('');
  const { problems, warnings, unchecked } = JSON.parse(stdout);
  const textsOf = (all) => all.map(({ message }) => message);
  return { problems: textsOf(problems), warnings: textsOf(warnings), unchecked };
}

export const SILENT = { problems: [], warnings: [], unchecked: [] };

const PURPOSE = / (?=To [a-z]|For [ao]|If the |Write )/;

/** The advice of a message, by its purpose, such as "To keep that". Only advice that has a whole line is listed. */
export function linesIn(message) {
  const lines = message.split(PURPOSE).flatMap((sentence) => {
    const [, purpose = 'Write', holder, isInPlace, snippet] =
      /^(?:(.+?), w|W)rite (?:the one to use, as in )?(?:in "([^"]+)"([^:]*): |)(.*[^.\s])\s*$/.exec(
        sentence,
      ) ?? [];
    if (!snippet || snippet.includes('...')) return [];
    if (snippet.startsWith('in its place '))
      return [[purpose, { every: load(snippet.slice(13)), holder: /^[^:]+/.exec(message)[0] }]];
    return [[purpose, { holder, isInPlace: Boolean(isInPlace), keys: load(`{ ${snippet} }`) }]];
  });
  return Object.fromEntries(lines);
}

/** Gives the components with one line added. Arguments by name join those that a component has. */
export function pasted(components, { holder, every, isInPlace, keys }) {
  if (every) return { ...components, [holder]: every };
  if (holder === undefined) return { ...components, ...keys };
  const [[key, args]] = Object.entries(keys);
  const own = Object.hasOwn(components[holder], key) && !isInPlace ? components[holder][key] : undefined;
  return {
    ...components,
    [holder]: { ...components[holder], ...keys, [key]: own ? { ...own, ...args } : args },
  };
}

/** Like `outcomeOf`, in one run that checks no types. */
export function generatedFrom(dir, components, root) {
  writeFileSync(join(dir, 'map.yml'), autowired(components, root));
  const { status, stderr } = crafty('generate map.yml -o wiring.ts', dir);
  expect(status, stderr).toBe(0);
  const warnings = stderr
    .split('\n')
    .filter(Boolean)
    .map((line) => line.replace(/^\S+ warning: /, ''));
  return { warnings, wiring: summaryOf(readFileSync(join(dir, 'wiring.ts'), 'utf8')) };
}

/** Writes a map, and gives what `check` says of it and the wiring that `generate` writes. */
export function outcomeOf(dir, components, root) {
  writeFileSync(join(dir, 'map.yml'), autowired(components, root));
  const messages = messagesOf(dir);
  if (messages.problems.length > 0) return { messages };
  expect(crafty('generate map.yml -o wiring.ts', dir).status).toBe(0);
  return { messages, wiring: summaryOf(readFileSync(join(dir, 'wiring.ts'), 'utf8')) };
}
