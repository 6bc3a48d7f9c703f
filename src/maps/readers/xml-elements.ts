// The tree of fast-xml-parser, with a position for each node. Text is as written: no reference is decoded yet.

import { describeThrown } from '../../errors/text.js';
import { loadXmlParser } from '../../support/lazy-packages.js';
import type { TextSource } from '../files/text-source.js';
import { MAX_TREE_DEPTH } from '../tree.js';
import { markupOf, nextMarkup, notValidXml } from './xml-markup.js';
import { decodeReferences } from './xml-text.js';

export interface XmlAttribute {
  readonly name: string;
  readonly value: string;
  readonly at: number;
}

export interface XmlElement {
  readonly kind: 'element';
  readonly name: string;
  readonly at: number;
  readonly end: number;
  readonly attributes: readonly XmlAttribute[];
  /** What the parser found inside. `contentOf` gives it positions. */
  readonly parsed: readonly ParsedNode[];
}

export interface XmlText {
  readonly kind: 'text' | 'cdata' | 'comment' | 'instruction';
  readonly at: number;
  readonly end: number;
  readonly text: string;
}

export type XmlNode = XmlElement | XmlText;

/** A node as the parser's option `preserveOrder` gives it: its one key is its name, beside that of its attributes. */
type ParsedNode = Readonly<Record<PropertyKey, unknown>>;

/** The parser throws on an element named `constructor`, so every name gets a prefix. No XML name starts with it. */
const PREFIX = '-';
const ATTRIBUTES = ':@';
const NO_ATTRIBUTES: readonly XmlAttribute[] = [];

/** The root element of a document that has passed the screening. */
export function parseXml(source: TextSource): XmlElement {
  const parser = new (loadXmlParser().XMLParser)({
    preserveOrder: true,
    captureMetaData: true,
    ignoreAttributes: false,
    attributeNamePrefix: PREFIX,
    cdataPropName: '#cdata',
    commentPropName: '#comment',
    parseTagValue: false,
    trimValues: false,
    processEntities: false,
    jPath: false,
    maxNestedTags: MAX_TREE_DEPTH,
    // The parser calls this twice for a self-closing tag.
    transformTagName: (name) => (name.startsWith(PREFIX) ? name : PREFIX + name),
  });
  let nodes: ParsedNode[];
  try {
    nodes = parser.parse(withBlankInstructions(source)) as ParsedNode[];
  } catch (error) {
    throw notValidXml(source, 0, describeThrown(error));
  }
  const root = nodes.find((node) => nameOf(node).startsWith(PREFIX))!;
  return toNode(source, root, 0) as XmlElement;
}

/**
 * The parser reads an instruction as if it had attributes, so an apostrophe in one would make it skip elements.
 * A map takes nothing from an instruction or a DOCTYPE, so their insides become spaces. No position changes.
 */
function withBlankInstructions(source: TextSource): string {
  const { text } = source;
  const pieces: string[] = [];
  let copied = 0;
  for (const { kind, start, end } of markupOf(source)) {
    if (kind !== 'instruction' && kind !== 'doctype') continue;
    pieces.push(text.slice(copied, start), `${'<?'.padEnd(end - start - 2)}?>`);
    copied = end;
  }
  return pieces.join('') + text.slice(copied);
}

/** The nodes inside an element. They are made on demand, so that only one level at a time takes memory. */
export function contentOf(source: TextSource, element: XmlElement): XmlNode[] {
  if (element.parsed.length === 0) return [];
  let position = nextMarkup(source, element.at)!.end;
  return element.parsed.map((parsed) => {
    const node = toNode(source, parsed, position);
    position = node.end;
    return node;
  });
}

/** The parser has positions only for elements and instructions. Any other node starts at `at`, where the last ended. */
function toNode(source: TextSource, node: ParsedNode, at: number): XmlNode {
  const name = nameOf(node);
  if (name === '#text') {
    const text = node[name] as string;
    return { kind: 'text', at, end: at + text.length, text };
  }
  if (!name.startsWith(PREFIX)) {
    const { kind, end } = nextMarkup(source, at)!;
    const text = kind === 'cdata' ? (node[name] as [{ '#text': string }])[0]['#text'] : '';
    return { kind: kind as XmlText['kind'], at, end, text };
  }
  const metaData = loadXmlParser().XMLParser.getMetaDataSymbol() as symbol;
  const { startIndex: start, endIndex: end } = node[metaData] as { startIndex: number; endIndex: number };
  const attributes = attributesOf(source, node, start + name.length);
  const parsed = node[name] as ParsedNode[];
  return { kind: 'element', name: name.slice(PREFIX.length), at: start, end, attributes, parsed };
}

function nameOf(node: ParsedNode): string {
  return Object.keys(node).find((key) => key !== ATTRIBUTES)!;
}

/** The parser has no positions for attributes. They are in the order written, so each is found after the last. */
function attributesOf(source: TextSource, node: ParsedNode, from: number): readonly XmlAttribute[] {
  if (node[ATTRIBUTES] === undefined) return NO_ATTRIBUTES;
  return Object.entries(node[ATTRIBUTES] as Record<string, string>).map(([key, written]) => {
    const name = key.slice(PREFIX.length);
    const at = source.text.indexOf(name, from);
    from = source.text.indexOf('=', at) + 1;
    while (!`"'`.includes(source.text[from]!)) from++;
    from += written.length + 2;
    source.noteRange(at, from);
    // XML reads a tab or a line break in an attribute as a space.
    return { name, at, value: decodeReferences(written.replace(/[\t\n]/g, ' ')) };
  });
}
