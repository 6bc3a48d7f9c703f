import { toValue } from '../../specs/values.js';
import { MAX_VALUES } from '../../support/limits.js';
import {
  mapFault,
  MAX_TREE_DEPTH,
  tooDeep,
  tooManyValues,
  type Member,
  type Source,
  type Tree,
} from '../tree.js';

/** The tree of plain data, all of it placed at `at`. Anything else in it, such as a `Date`, is a scalar. */
export function readObject(root: unknown, source: Source, at: number): Tree {
  const ancestors = new Set<unknown>();
  let count = 0;

  function read(value: unknown, isInProxy: boolean): Tree {
    if (++count > MAX_VALUES) throw tooManyValues(source, at);
    const contents = contentsOf(value);
    if (!contents) return { kind: 'scalar', at, value };
    if (ancestors.has(value)) throw mapFault(source, at, 'a list or mapping contains itself');
    if (ancestors.add(value).size > MAX_TREE_DEPTH) throw tooDeep(source, at);
    // A reactive store wraps every part of a map, so only the outermost proxy is one that the program put there.
    const proxy = !isInProxy && isProxy(value) ? value : undefined;
    const readPart = (part: unknown): Tree => read(part, isInProxy || proxy !== undefined);
    const readMember = ([key, part]: [string, unknown]): Member => ({ key, at, value: readPart(part) });
    const tree: Tree =
      'items' in contents
        ? { kind: 'list', at, proxy, items: contents.items.map(readPart) }
        : { kind: 'mapping', at, proxy, members: contents.entries.map(readMember) };
    ancestors.delete(value);
    return tree;
  }

  return read(root, false);
}

function contentsOf(value: unknown): { items: unknown[] } | { entries: [string, unknown][] } | undefined {
  const { kind, source } = toValue(value);
  try {
    if (kind === 'list') return { items: Array.from(source) };
    return kind === 'object' ? { entries: Object.entries(source) } : undefined;
  } catch {
    return undefined; // A proxy that refuses to list its members is passed as it is.
  }
}

/** The language cannot tell a proxy from its target. Node, Bun and Deno can. */
function isProxy(value: unknown): boolean {
  const { process: node } = globalThis as { process?: NodeJS.Process };
  return node?.getBuiltinModule?.('util')?.types.isProxy(value) ?? false;
}
