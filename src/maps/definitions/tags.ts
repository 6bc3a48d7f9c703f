import type { TagOptions, Tags } from '../../specs/tags.js';
import { convert } from '../../specs/value-types.js';
import type { Member, Tree } from '../tree.js';
import type { Definition } from './definition.js';
import { FieldReader, isNothing, textOf } from './fields.js';

/** Even where they are written wrongly, the result has every tag that was meant. */
export function readTags(reader: FieldReader, member: Member | undefined): Tags | undefined {
  const tree = member?.value;
  if (!tree || isNothing(tree)) return undefined;
  if (tree.kind !== 'list' && tree.kind !== 'mapping')
    reader.reject(tree, 'tags must be a list of names, or a mapping of names to options');

  const members =
    tree.kind === 'mapping' ? tree.members : itemsOf(tree).flatMap((item) => membersOf(reader, item));
  const named = reader.members({ kind: 'mapping', at: tree.at, members }, 'tag');
  return new Map([...named].map(([name, { value }]) => [name, readOptions(reader, value)]));
}

/** Reads only the tags of a definition. A fault in it then stops only those who ask for one of these tags. */
export function tagsOf(definition: Definition): Tags | undefined {
  const member = definition.peek('tags') ?? definition.peek('tag');
  return member && readTags(new FieldReader(definition.source), member);
}

function itemsOf(tree: Tree): readonly Tree[] {
  return tree.kind === 'list' ? tree.items : [tree];
}

function membersOf(reader: FieldReader, item: Tree): readonly Member[] {
  const { at } = item;
  if (item.kind === 'mapping') {
    reader.fail(at, 'a list of tags holds only names. With options, write tags: { name: { priority: 1 } }.');
    return item.members;
  }
  const key = reader.name({ key: 'a tag', at, value: item });
  return key === undefined ? [] : [{ key, at, value: { kind: 'scalar', at, value: null } }];
}

function readOptions(reader: FieldReader, tree: Tree): TagOptions {
  if (isNothing(tree)) return {};
  if (tree.kind !== 'mapping') return reader.reject(tree, 'the options of a tag are { priority, key }') ?? {};
  const fields = reader.fields(tree);
  reader.allow(fields, ['priority', 'key'], 'a tag');
  const key = reader.name(fields.get('key'));
  const priority = readPriority(reader, fields.get('priority')?.value);
  return { ...(priority !== undefined && { priority }), ...(key !== undefined && { key }) };
}

function readPriority(reader: FieldReader, tree: Tree | undefined): number | undefined {
  if (!tree) return undefined;
  const priority =
    tree.kind === 'error' ? undefined : (convert(textOf(tree) ?? '', 'float') as number | undefined);
  return priority ?? reader.reject(tree, 'priority must be a number');
}
