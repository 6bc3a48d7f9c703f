// A generated module hands its imports to the factory. It reads them late, as a class's own file may import the module.

import { readFileSync } from 'node:fs';
import { groupBy } from '../../support/lists.js';
import { constantOf } from '../code/constants.js';
import type { Binding, Imports, ResolvedMention } from '../code/imports.js';
import { accessOf, blockOf, stringOf } from '../code/syntax.js';
import type { Destination } from '../modules/destination.js';
import type { Module } from '../modules/resolution.js';

interface ImportsOfModule {
  readonly imports: Imports;
  readonly destination: Destination;
  readonly isInCycle: boolean;
}

/** Writes the members `classes` and `spellings` of the table. */
export function classMembers({ imports, destination, isInCycle }: ImportsOfModule): string[] {
  const classes = imports.bindings
    .filter(({ isType }) => !isType)
    .map((binding) => registrationOf(binding, destination, isInCycle));
  const spellings = imports.mentions.flatMap((mention) => {
    const [spelling, { name }] = [spellingOf(mention), imports.bindingOf(mention)];
    return mention.isType || spelling === name ? [] : `[${stringOf(spelling)}, ${stringOf(name)}]`;
  });
  return [
    getterOf('classes()', '{', classes, '}'),
    ...(spellings.length > 0
      ? [
          getterOf(
            `spellings()${destination.language === 'typescript' ? ': [string, string][]' : ''}`,
            '[',
            [...new Set(spellings)],
            ']',
          ),
        ]
      : []),
  ];
}

/** This needs no compiler, and finds the usual cycle of imports. */
export function makesFactory(module: Module): boolean {
  return module.kind === 'file' && readFileSync(module.path, 'utf8').includes('createFactory');
}

/** A file that makes a factory as it is loaded needs the other classes by then, so it is imported after them. */
export function importStatementsOf({ imports, destination, isInCycle }: ImportsOfModule): string[] {
  const makers = isInCycle ? imports.mentions.filter(({ module }) => makesFactory(module)) : [];
  const late = new Set(makers.map((mention) => imports.bindingOf(mention)));
  const groups = groupBy(imports.groups, (group) => group.some((binding) => late.has(binding)));
  return [...(groups.get(false) ?? []), ...(groups.get(true) ?? [])].map((group) =>
    isInCycle && group.every((binding) => isCopied(binding, destination))
      ? `require(${stringOf(group[0]!.specifier)});`
      : imports.statementFor(group),
  );
}

/** An import in CommonJS JavaScript has the value that the export had at that moment. */
function isCopied({ access, exported }: Binding, { language, format }: Destination): boolean {
  return language === 'javascript' && format === 'cjs' && access === 'direct' && exported !== 'default';
}

/** A getter for each class would slow the start, so only an export that may change or come later has one. */
function registrationOf(binding: Binding, destination: Destination, isInCycle: boolean): string {
  const { name, local, specifier, exported, isValue } = binding;
  const expression = constantOf(binding)?.expression ?? local;
  if (!isValue && !isInCycle) return name === expression ? name : `${name}: ${expression}`;
  return `get ${name}() { return ${isCopied(binding, destination) ? `require(${stringOf(specifier)})${accessOf(exported)}` : expression}; }`;
}

/** The spelling of `./db#Db.open` is `./db#Db`. */
function spellingOf({ name, source: { members } }: ResolvedMention): string {
  const path = members.slice(1).map((member) => `.${member}`);
  return name.slice(0, name.length - path.join('').length);
}

/** Each item has a line of its own, so that two branches which add a class can be merged. */
function getterOf(signature: string, open: string, items: readonly string[], close: string): string {
  return blockOf(
    `get ${signature} {`,
    [`return ${items.length > 0 ? blockOf(open, items, close) : open + close}`],
    '}',
    ';',
  );
}
