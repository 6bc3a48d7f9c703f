// These functions read what a definition leaves to autowiring, and write what autowiring decides.

import { COMMON_KEYS } from '../../maps/definitions/component.js';
import { dirname, join, resolve } from 'node:path';
import { SCRIPT_EXTENSION } from '../../classes/module-files.js';
import { baseOf, isPath, parseModuleName } from '../../classes/module-names.js';
import { FileDefinition, type Definition } from '../../maps/definitions/definition.js';
import { FieldReader, textOf } from '../../maps/definitions/fields.js';
import { isProvided } from '../../maps/passes/decoration.js';
import { memberOf, type Mapping, type Tree } from '../../maps/tree.js';

export function scalar(value: unknown, at: number): Tree {
  return { kind: 'scalar', at, value };
}

export function list(items: readonly Tree[], at: number): Tree {
  return { kind: 'list', at, items };
}

export function mapping(members: Iterable<readonly [string, Tree]>, at: number): Mapping {
  return { kind: 'mapping', at, members: Array.from(members, ([key, value]) => ({ key, at, value })) };
}

/** Makes a mapping of scalars. */
export function record(members: Readonly<Record<string, unknown>>, at: number): Mapping {
  const entries = Object.entries(members).map(([key, value]) => [key, scalar(value, at)] as const);
  return mapping(entries, at);
}

/** No map names this variable, as it has spaces. */
export const UNDECIDED = 'not decided by autowiring';

/** This value stands where nothing has been decided. Its type is `any`, so no second fault follows from it. */
export function undecided(at: number): Mapping {
  return record({ env: UNDECIDED, type: 'json' }, at);
}

/** Gives the name that a value refers to, if it is a reference. */
export function targetOf(value: Tree | undefined): string | undefined {
  const name = memberOf(value, 'componentRef');
  return name && textOf(name.value)?.trim();
}

/** Lists the values in a component that are mappings, such as references, choices and `every`, outermost first. */
export function valuesIn(component: Tree): Mapping[] {
  const found: Mapping[] = [];
  rewriteValues(component, (every) => ({ ...every, members: [] }), found);
  return found;
}

/** Only a component that is made by a class or a function has a key for arguments. */
export function argumentsKeyOf(definition: Definition): 'constructor' | 'args' | undefined {
  if (isProvided(definition)) return undefined;
  if (definition.peek('className')) return 'constructor';
  return definition.peek('factory') && 'args';
}

export function isAutowired(definition: Definition): boolean {
  const own = definition.peek('autowire');
  const flag = own ? new FieldReader(definition.source).flag(own) : definition.defaults.autowire;
  return flag === true && argumentsKeyOf(definition) !== undefined;
}

/** Copies a definition with another tree. The copy is not autowired. */
export function rewritten(definition: Definition, value: Tree): Definition {
  const { name, source, defaults } = definition;
  return new FileDefinition(name, { ...definition.read(), value }, source, { ...defaults, autowire: false });
}

/** Gives the tree of an autowired component, with `args` for its arguments. */
export function withArguments(definition: Definition, args: Tree): Tree {
  const tree = definition.read().value as Mapping;
  const key = argumentsKeyOf(definition)!;
  const others = tree.members.filter(
    (member) => member.key !== 'autowire' && member !== definition.peek(key),
  );
  return { ...tree, members: [...others, { key, at: args.at, value: args }] };
}

/**
 * Rewrites the tree of a component. `replaceEvery` gives the keys that take the place of each `every` and its
 * options, and `found` collects the values that are mappings. A literal is not looked into.
 */
export function rewriteValues(
  component: Tree,
  replaceEvery: (every: Mapping) => Mapping,
  found?: Mapping[],
): Tree {
  function value(tree: Tree): Tree {
    if (tree.kind !== 'mapping') return parts(tree);
    found?.push(tree);
    if (!memberOf(tree, 'every')) return under(tree, { collection: parts, cases: parts });
    const others = tree.members.filter(({ key }) => COMMON_KEYS.includes(key));
    return { ...tree, members: [...replaceEvery(tree).members, ...others] };
  }

  /** Rewrites each value of a list, or of a mapping with any keys. */
  function parts(tree: Tree): Tree {
    if (tree.kind === 'list') return { ...tree, items: tree.items.map(value) };
    if (tree.kind !== 'mapping') return tree;
    return { ...tree, members: tree.members.map((member) => ({ ...member, value: value(member.value) })) };
  }

  function calls(tree: Tree): Tree {
    return tree.kind === 'list'
      ? { ...tree, items: tree.items.map((call) => under(call, { args: parts })) }
      : tree;
  }

  if (!memberOf(component, 'className') && !memberOf(component, 'factory')) return value(component);
  return under(component, { factory: value, constructor: parts, args: parts, properties: parts, calls });
}

function under(tree: Tree, rewriters: Readonly<Record<string, (tree: Tree) => Tree>>): Tree {
  if (tree.kind !== 'mapping') return tree;
  const members = tree.members.map((member) =>
    Object.hasOwn(rewriters, member.key)
      ? { ...member, value: rewriters[member.key]!(member.value) }
      : member,
  );
  return { ...tree, members };
}

/** Lists the components that are cases of a choice, or members of a case that is a list. */
export function casesOf(choice: Mapping): string[] {
  const cases = memberOf(choice, 'cases')!.value;
  const targetsOf = (value: Tree): string[] => {
    const list = memberOf(value, 'collection')?.value ?? value;
    if (list.kind === 'list') return list.items.flatMap(targetsOf);
    const target = memberOf(value, 'property') ? undefined : targetOf(value);
    return target === undefined ? [] : [target];
  };
  return cases.kind === 'mapping' ? cases.members.flatMap(({ value }) => targetsOf(value)) : [];
}

/** A replaced definition is never linked, so its text has to tell which file it names. The paths have no extension. */
export function makerOfReplaced(
  definition: Definition,
): { paths: string[]; members: readonly string[] } | undefined {
  const written = (definition.peek('className') ?? definition.peek('factory'))?.value;
  const name = written && parseModuleName(textOf(written)?.trim() ?? '');
  if (!name || !isPath(name.specifier)) return undefined;
  const module = resolve(dirname(baseOf(definition.source.from)), name.specifier);
  return { paths: [module, join(module, 'index')].map(withoutExtension), members: name.members };
}

export function withoutExtension(path: string): string {
  return resolve(path).replace(SCRIPT_EXTENSION, '');
}
