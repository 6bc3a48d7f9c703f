import type { Event, MappingEvent, ScalarEvent, SequenceEvent } from 'js-yaml';
import { didYouMean, quote } from '../../errors/text.js';
import { loadYaml } from '../../support/lazy-packages.js';
import { isNothing, textOf } from '../definitions/fields.js';
import type { TextSource } from '../files/text-source.js';
import { countValues, mapFault, spend, type Mapping, type Member, type Tree } from '../tree.js';
import { Cursor, EMPTY_AFTER_HASH } from './yaml-comments.js';
import { parseEvents } from './yaml-events.js';
import { readScalar, tagOf, unsupportedTag } from './yaml-scalars.js';
import { slipInKey, slipInText } from './yaml-slips.js';

interface Anchor {
  /** Not set until the anchored node has ended. */
  tree?: Tree;
  /** How many values the anchored node stands for. */
  size: number;
}

/** These keys take a list, a mapping or nothing, and never text. So a `#` after one of them is a real comment. */
const KEYS_WITHOUT_TEXT = ['components', 'imports', 'constructor', 'args', 'properties'];

/**
 * The tree of a YAML or JSON map, made from js-yaml's events, since only they have positions. An alias
 * shares its anchor's tree, and counts as many values as a copy would.
 */
export function readYaml(source: TextSource, format: 'yaml' | 'json'): Mapping {
  const yaml = loadYaml();
  const { SCALAR, ALIAS, SEQUENCE, POP } = yaml.EVENT_ID;
  const { text } = source;
  // The events are taken from the end of the array, so that each can be collected as soon as it is read.
  const events = parseEvents(source, format).reverse();
  const anchors = new Map<string, Anchor>();
  const cursor = new Cursor(text);
  /** The keys around the node that is being read, with `-` for a list. */
  const path: string[] = [];
  let lastAt = 0;

  /** Takes the event that ends a collection or a document, if it comes next. */
  function takeEnd(): boolean {
    const isEnd = events.at(-1)!.type === POP;
    if (isEnd) events.pop();
    return isEnd;
  }

  function readNode(role: 'key' | 'value' = 'value'): Tree {
    const event = events.pop() as Exclude<Event, { type: typeof POP | 1 }>;
    cursor.pass(event);
    const name = event.anchorStart < 0 ? undefined : text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === ALIAS) return readAlias(name!, event.anchorStart - 1);
    const anchor: Anchor | undefined =
      name === undefined ? undefined : { size: source.budget.expandedValues };
    if (anchor) anchors.set(name!, anchor);
    if (role === 'value') {
      countValues(source, lastAt, 1);
      spend(source, lastAt, 1);
    }
    const tree = event.type === SCALAR ? readText(event, role) : readCollection(event);
    if (anchor)
      Object.assign(anchor, { tree, size: Math.max(1, source.budget.expandedValues - anchor.size) });
    return tree;
  }

  function readText(event: ScalarEvent, role: 'key' | 'value'): Tree {
    if (role === 'value' && event.valueStart < 0 && cursor.isBeforeHashText() && takesText()) {
      return { kind: 'error', at: lastAt, reason: EMPTY_AFTER_HASH };
    }
    const scalar = readScalar(yaml, source, event, format === 'json', lastAt);
    lastAt = scalar.at;
    const isPlainText =
      scalar.kind === 'scalar' && event.style === yaml.SCALAR_STYLE.PLAIN && event.tagStart < 0;
    if (role === 'value' && isPlainText && typeof scalar.value === 'string' && !path[0]?.startsWith('x-'))
      source.noteSlip(scalar.at, slipInText(text.slice(event.valueStart, event.valueEnd), isInLiteral()));
    return scalar;
  }

  function isInLiteral(): boolean {
    return path.includes('value', path[0] === 'components' ? 2 : 1);
  }

  function takesText(): boolean {
    if (path.length === 0) return false;
    return isInLiteral() || !KEYS_WITHOUT_TEXT.includes(path.at(-1)!);
  }

  function readAlias(name: string, at: number): Tree {
    lastAt = at;
    const anchor = anchors.get(name);
    if (!anchor) {
      const advice = didYouMean(name, anchors.keys()) ?? 'If it is text, quote it.';
      throw mapFault(source, at, `no anchor ${quote(name)} stands before this alias.`, advice);
    }
    if (!anchor.tree)
      throw mapFault(source, at, `the alias ${quote(name)} is inside its own anchor, so it would never end`);
    countValues(source, at, anchor.size);
    // An alias costs nothing until a component is made of it, and no component is made of an extension.
    if (!path[0]?.startsWith('x-')) spend(source, at, anchor.size);
    return anchor.tree;
  }

  function readCollection(event: SequenceEvent | MappingEvent): Tree {
    const at = event.start;
    lastAt = at;
    const tree: Tree =
      event.type === SEQUENCE
        ? { kind: 'list', at, items: readItems(event.style === yaml.COLLECTION_STYLE.BLOCK) }
        : { kind: 'mapping', at, members: readMembers() };
    const tag = tagOf(text, event);
    return !tag || tag === (tree.kind === 'list' ? '!!seq' : '!!map') ? tree : unsupportedTag(tag, at);
  }

  function readItems(hasDashes: boolean): Tree[] {
    const items: Tree[] = [];
    path.push('-');
    while (!takeEnd()) {
      if (hasDashes) lastAt = cursor.passDash();
      items.push(readNode());
    }
    path.pop();
    return items.slice(); // A copy has no spare capacity.
  }

  function readMembers(): Member[] {
    const members: Member[] = [];
    const merges = new Set<Member>();
    while (!takeEnd()) {
      const keyTree = readNode('key');
      const { at } = keyTree;
      const key = textOf(keyTree);
      if (key === undefined) {
        const reason =
          keyTree.kind === 'error' ? keyTree.reason : 'a key must be text, not a list or a mapping';
        throw mapFault(source, at, reason);
      }
      cursor.passColon();
      path.push(key);
      const member = { key, at, value: readNode() };
      path.pop();
      members.push(member);
      if (textOf(member.value) === '' && isNothing(member.value) && text.startsWith(key, at))
        source.noteSlip(at, slipInKey(key));
      if (key === '<<' && text[at] === '<') merges.add(member);
    }
    return merges.size > 0 ? merged(members, merges) : members.slice();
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
    if (root) {
      const advice = 'A map is one document: join them, or use imports.';
      throw mapFault(source, document.at, 'a second YAML document starts here.', advice);
    }
    root = document;
  }
  if (!root) throw mapFault(source, 0, 'the map is empty');
  if (root.kind !== 'mapping')
    throw mapFault(source, root.at, 'a map is a mapping with the key "components"');
  return root;
}
