import type { Event, MappingEvent, ScalarEvent, SequenceEvent } from 'js-yaml';
import { quote, suggest } from '../../errors/text.js';
import { MAX_VALUES } from '../../support/limits.js';
import { isNothing, textOf } from '../definitions/fields.js';
import type { TextSource } from '../files/text-source.js';
import { mapFault, tooManyValues, type Mapping, type Member, type Tally, type Tree } from '../tree.js';
import { loadYaml } from '../../support/lazy-packages.js';
import { parseEvents } from './yaml-events.js';
import { readScalar, tagOf, unsupportedTag } from './yaml-scalars.js';

interface Anchor {
  /** Not set until the anchored node has ended. */
  tree?: Tree;
  /** How many values it stands for. */
  size: number;
}

/**
 * The tree of a YAML or JSON map, made from js-yaml's events, since only they have positions. An alias
 * shares its anchor's tree, and adds to the tally what a copy would.
 */
export function readYaml(source: TextSource, format: 'yaml' | 'json', tally: Tally): Mapping {
  const yaml = loadYaml();
  const { SCALAR, ALIAS, SEQUENCE, POP } = yaml.EVENT_ID;
  const { text } = source;
  // Taken from the end, so that each event is garbage as soon as it is read.
  const events = parseEvents(source, format).reverse();
  const anchors = new Map<string, Anchor>();
  let lastAt = 0;

  /** Takes the event that ends a collection or a document, if it comes next. */
  function takeEnd(): boolean {
    const isEnd = events.at(-1)!.type === POP;
    if (isEnd) events.pop();
    return isEnd;
  }

  function count(values: number): void {
    tally.values += values;
    if (tally.values > MAX_VALUES) throw tooManyValues(source, lastAt);
  }

  function readNode(weight: number = 1): Tree {
    const event = events.pop() as Exclude<Event, { type: typeof POP | 1 }>;
    const name = event.anchorStart < 0 ? undefined : text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === ALIAS) return readAlias(name!, event.anchorStart - 1);
    const anchor: Anchor | undefined = name === undefined ? undefined : { size: tally.values };
    if (anchor) anchors.set(name!, anchor);
    count(weight);
    const tree = event.type === SCALAR ? readText(event) : readCollection(event);
    if (anchor) Object.assign(anchor, { tree, size: Math.max(1, tally.values - anchor.size) });
    return tree;
  }

  function readText(event: ScalarEvent): Tree {
    const scalar = readScalar(yaml, source, event, format === 'json', lastAt);
    lastAt = scalar.at;
    return scalar;
  }

  function readAlias(name: string, at: number): Tree {
    lastAt = at;
    const anchor = anchors.get(name);
    if (!anchor)
      throw mapFault(
        source,
        at,
        `no anchor ${quote(name)} stands before this alias.${suggest(name, anchors.keys())}`,
      );
    if (!anchor.tree)
      throw mapFault(source, at, `the alias ${quote(name)} is inside its own anchor, so it would never end`);
    count(anchor.size);
    return anchor.tree;
  }

  function readCollection(event: SequenceEvent | MappingEvent): Tree {
    const at = event.start;
    lastAt = at;
    let tree: Tree;
    if (event.type === SEQUENCE) {
      const items: Tree[] = [];
      while (!takeEnd()) items.push(readNode());
      tree = { kind: 'list', at, items: items.slice() }; // A copy has no spare capacity.
    } else {
      tree = { kind: 'mapping', at, members: readMembers() };
    }
    const tag = tagOf(text, event);
    return !tag || tag === (tree.kind === 'list' ? '!!seq' : '!!map') ? tree : unsupportedTag(tag, at);
  }

  function readMembers(): Member[] {
    const members: Member[] = [];
    const merges = new Set<Member>();
    while (!takeEnd()) {
      const keyTree = readNode(0);
      const { at } = keyTree;
      const key = textOf(keyTree);
      if (key === undefined)
        throw mapFault(
          source,
          at,
          keyTree.kind === 'flaw' ? keyTree.reason : 'a key must be text, not a list or a mapping',
        );
      const member = { key, at, value: swallowedByComment(key, at) ?? readNode() };
      members.push(member);
      if (key === '<<' && text[at] === '<') merges.add(member);
    }
    return merges.size > 0 ? merged(members, merges) : members.slice();
  }

  /** `value: #fff` is a comment and a null, which no one means. */
  function swallowedByComment(key: string, at: number): Tree | undefined {
    if (key !== 'value' || !/^value: +#\S/.test(text.slice(at, at + 40))) return undefined;
    const tree = readNode();
    if (textOf(tree) !== '' || !isNothing(tree)) return tree;
    return { kind: 'flaw', at, reason: 'a # starts a comment, so this value is empty. Quote it.' };
  }

  /** A mapping's own keys win over merged ones, and an earlier merge over a later. */
  function merged(members: Member[], merges: Set<Member>): Member[] {
    const taken = new Set(members.filter((member) => !merges.has(member)).map(({ key }) => key));
    return members.flatMap((member) => {
      if (!merges.has(member)) return member;
      return (member.value.kind === 'list' ? member.value.items : [member.value]).flatMap((base) => {
        if (base.kind !== 'mapping')
          throw mapFault(source, member.at, '<< merges a mapping, or a list of mappings');
        const inherited = base.members.filter(({ key }) => !taken.has(key));
        for (const { key } of inherited) taken.add(key);
        return inherited;
      });
    });
  }

  let root: Tree | undefined;
  while (events.pop()) {
    if (takeEnd()) continue;
    const document = readNode();
    takeEnd();
    if (isNothing(document)) continue;
    if (root)
      throw mapFault(
        source,
        document.at,
        'a second YAML document starts here. A map is one document: join them, or use imports.',
      );
    root = document;
  }
  if (!root) throw mapFault(source, 0, 'the map is empty');
  if (root.kind !== 'mapping')
    throw mapFault(source, root.at, 'a map is a mapping with the key "components"');
  return root;
}
