import { toValue } from '../../specs/values.js';
import { MAX_VALUES } from '../../support/limits.js';
import { mapFault, MAX_TREE_DEPTH, tooDeep, tooManyValues, type Source, type Tree } from '../tree.js';

/** The tree of plain data, all of it placed at `at`. Anything else in it, such as a `Date`, is a scalar. */
export function readObject(root: unknown, source: Source, at: number): Tree {
  const ancestors = new Set<unknown>();
  let count = 0;

  function read(value: unknown): Tree {
    if (++count > MAX_VALUES) throw tooManyValues(source, at);
    const entries = entriesOf(value);
    if (!entries) return { kind: 'scalar', at, value };
    if (ancestors.has(value)) throw mapFault(source, at, 'a list or mapping contains itself');
    if (ancestors.add(value).size > MAX_TREE_DEPTH) throw tooDeep(source, at);
    const tree: Tree = Array.isArray(value)
      ? { kind: 'list', at, items: entries.map(([, item]) => read(item)) }
      : { kind: 'mapping', at, members: entries.map(([key, member]) => ({ key, at, value: read(member) })) };
    ancestors.delete(value);
    return tree;
  }

  return read(root);
}

function entriesOf(value: unknown): [string, unknown][] | undefined {
  const { kind, source } = toValue(value);
  try {
    if (kind === 'list') return Array.from(source, (item) => ['', item]);
    return kind === 'object' ? Object.entries(source) : undefined;
  } catch {
    return undefined; // A proxy that refuses to list its members is passed as it is.
  }
}
