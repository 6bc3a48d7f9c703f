import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { autowired, componentsIn, projectOf } from '../support/autowire.js';
import { crafty } from '../support/cli.js';
import { doubtfulPrograms, writeDoubtfulPrograms } from '../support/doubtful-programs.js';
import { batchesOf } from '../support/random.js';
import { linesIn, messagesOf, pasted, SILENT } from '../support/warnings.js';

const MAX_PASTES = 8;

/** Says which of a parameter's implementations a name stands for. */
function roleOf(name, components) {
  const { className, factory, cases, componentRef } = components[name] ?? {};
  if (componentRef) return roleOf(componentRef, components);
  return cases ? 'choice' : /real|stub|wrong|twin/i.exec(className ?? factory ?? name)?.[0].toLowerCase();
}

const namesIn = (value) =>
  [...JSON.stringify(value ?? {}).matchAll(/"componentRef":"([^"]+)"/g)].map(([, name]) => name);

/** Gives the line of a message that a user who knows the wiring would paste. */
function lineFor(message, { known, maker }, got, components) {
  const [[key, made]] = Object.entries(maker);
  const lines = Object.entries(linesIn(message.replace(/(className|factory): \.\.\./g, `${key}: ${made}`)));
  const isKnown = (roles) => roles.toSorted().join() === known.toSorted().join();
  const find = (test) => lines.find(([purpose, line]) => test(purpose, line))?.[1];
  if (got && isKnown(got)) return find((purpose) => purpose === 'To keep that');
  if (known.length === 0) return find((_, { keys }) => JSON.stringify(keys).includes('omitted'));
  const roleIn = (purpose) => roleOf(/"(.+?)"/.exec(purpose)?.[1] ?? '', components);
  return (
    find((purpose) => purpose.startsWith('To take') && known.includes(roleIn(purpose))) ??
    find((purpose) => purpose.startsWith('To leave out') && !known.includes(roleIn(purpose))) ??
    find((purpose) => /^To (use|add) "/.test(purpose) && known.includes(roleIn(purpose))) ??
    find((purpose) => /^(Write|To use it|To give it one|For one)/.test(purpose))
  );
}

test.for(batchesOf(doubtfulPrograms, 60).map((samples) => [samples]))(
  'batch %#: a parameter gets what is known, or is named, and the advice leads to what is known',
  ([samples]) => {
    const { source, needs, ...written } = writeDoubtfulPrograms(samples);
    const dir = projectOf({ 'app.ts': source }, {});
    let { components } = written;

    /** A component with a fault has no wiring, so it is left out of the map that is generated. */
    function look() {
      const write = (all) => writeFileSync(join(dir, 'map.yml'), autowired(all, { discover: ['./app.ts'] }));
      write(components);
      const messages = messagesOf(dir);
      const about = ({ name, port }, texts) =>
        texts.find((text) =>
          [`"${name}" (`, `"${name}" of`, `: every ${port} is`].some((part) =>
            text.split(', but')[0].includes(part),
          ),
        );
      const faulty = new Set(
        needs.filter((need) => about(need, messages.problems)).map(({ holder }) => holder),
      );
      write(Object.fromEntries(Object.entries(components).filter(([name]) => !faulty.has(name))));
      expect(crafty('generate map.yml -o wiring.ts', dir).status, messages.problems.join('\n')).toBe(0);
      const wiring = componentsIn(readFileSync(join(dir, 'wiring.ts'), 'utf8'));
      const findings = needs.map((need) => {
        const args = wiring[need.holder] && (wiring[need.holder].args ?? []);
        const got = args && namesIn(args[need.position]).map((name) => roleOf(name, components));
        return {
          need,
          got,
          message: about(need, messages.problems) ?? (got && about(need, messages.warnings)),
        };
      });
      const silent = findings.filter(
        ({ need, got, message }) => got && !message && got.toSorted().join() !== need.known.toSorted().join(),
      );
      expect(silent.map((each) => JSON.stringify([each, components[each.need.holder]]))).toEqual([]);
      return { messages, named: findings.filter(({ message }) => message) };
    }

    let { messages, named } = look();
    expect(named.length).toBeGreaterThan(needs.length / 5);
    expect(named.length).toBeLessThan(needs.length);
    for (let count = 0; named.length > 0 && count < MAX_PASTES; count++) {
      for (const { need, got, message } of named) {
        const line = lineFor(message, need, got, components);
        expect(line, message).toBeDefined();
        const every = line.every && {
          holder: need.holder,
          keys: { constructor: { [need.name]: line.every } },
        };
        components = pasted(components, every ?? line);
      }
      ({ messages, named } = look());
    }
    expect(messages).toEqual(SILENT);
  },
);
