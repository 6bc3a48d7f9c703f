import { ComponentFactoryError } from '../../errors/component-factory-error.js';
import { describeThrown } from '../../errors/text.js';
import { loadXmlParser } from '../../support/lazy-packages.js';
import type { TextSource } from '../files/text-source.js';
import { mapFault, MAX_TREE_DEPTH, requireHeap, watchHeap, type Tally } from '../tree.js';
import type { Outline } from './xml-outline.js';
import { screen } from './xml-screening.js';
import { decodeReferences } from './xml-text.js';

export interface Attribute {
  readonly name: string;
  readonly value: string;
  readonly at: number;
}

export interface Element {
  readonly name: string;
  readonly at: number;
  readonly end: number;
  /** The range between its tags. */
  readonly contentStart: number;
  readonly contentEnd: number;
  readonly attributes: readonly Attribute[];
  /** Made on demand, so that no tree of elements stands beside the tree of the map. */
  children(): Element[];
}

/** The elements of a document, by their index in the outline. */
interface Document {
  readonly source: TextSource;
  readonly outline: Outline;
  readonly names: string[];
  readonly attributes: (readonly Attribute[])[];
}

/** The parser throws on an element named `constructor`, so every name gets a prefix. No XML name starts with it. */
const PREFIX = '-';

/** The parser has a table of the different names too, and both tables double at once when they are full. */
const BYTES_PER_NAME = 120;
const NAMES_PER_LOOK = 2 ** 16;

const NO_ATTRIBUTES: readonly Attribute[] = [];

/** The root element of a well-formed document. */
export function parseXml(source: TextSource, tally: Tally): Element {
  const { outline, forParser } = screen(source, tally);
  const document: Document = { source, outline, names: [], attributes: [] };
  const sharedNames = new Map<string, string>();

  function addElement(prefixed: string, parsed: Record<string, string> | undefined): void {
    const at = outline.get(document.names.length, 'at');
    const attributes = attributesOf(source, parsed, at + prefixed.length);
    watchHeap(source, at, 1 + attributes.length);
    if (!sharedNames.has(prefixed)) {
      sharedNames.set(prefixed, prefixed.slice(PREFIX.length));
      if (sharedNames.size % NAMES_PER_LOOK === 0) requireHeap(source, at, sharedNames.size * BYTES_PER_NAME);
    }
    document.names.push(sharedNames.get(prefixed)!);
    document.attributes.push(attributes);
  }

  const parser = new (loadXmlParser().XMLParser)({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: PREFIX,
    parseTagValue: false,
    trimValues: false,
    processEntities: false,
    jPath: false,
    maxNestedTags: MAX_TREE_DEPTH,
    // Called twice for a self-closing tag.
    transformTagName: (name) => (name.startsWith(PREFIX) ? name : PREFIX + name),
    // Text is read from the source by position, so the parser need not keep it.
    tagValueProcessor: () => '',
    // Each element is taken as it is met, and dropped: the parser's own tree is larger than that of the map.
    updateTag: (name, _path, attributes) => {
      addElement(name, attributes);
      return false;
    },
  });
  try {
    parser.parse(forParser);
  } catch (error) {
    if (error instanceof ComponentFactoryError) throw error;
    throw mapFault(source, 0, `not valid XML: ${describeThrown(error)}`);
  }
  return new ElementView(document, 0);
}

function attributesOf(
  source: TextSource,
  parsed: Record<string, string> | undefined,
  from: number,
): readonly Attribute[] {
  const entries = Object.entries(parsed ?? {});
  if (entries.length === 0) return NO_ATTRIBUTES;
  return entries.map(([key, written]) => {
    const name = key.slice(PREFIX.length);
    const at = source.text.indexOf(name, from);
    from = at + name.length + written.length + 3;
    // XML reads a tab or a line break in an attribute as a space.
    return { name, at, value: decodeReferences(written.replace(/[\t\n]/g, ' ')) };
  });
}

/** Holds no data of its own, as one element may have two million children. */
class ElementView implements Element {
  readonly #document: Document;
  readonly #index: number;

  constructor(document: Document, index: number) {
    this.#document = document;
    this.#index = index;
  }

  get name(): string {
    return this.#document.names[this.#index]!;
  }

  get at(): number {
    return this.#document.outline.get(this.#index, 'at');
  }

  get end(): number {
    return this.#document.outline.get(this.#index, 'end');
  }

  get contentStart(): number {
    return this.#document.outline.get(this.#index, 'contentStart');
  }

  get contentEnd(): number {
    return this.#document.outline.get(this.#index, 'contentEnd');
  }

  get attributes(): readonly Attribute[] {
    const attributes = this.#document.attributes[this.#index]!;
    // Whoever asks is building the tree, which is how the heap is watched while that grows.
    watchHeap(this.#document.source, this.at, 1 + attributes.length);
    return attributes;
  }

  children(): Element[] {
    const { source, outline } = this.#document;
    const children: Element[] = [];
    const end = outline.get(this.#index, 'next');
    for (let index = this.#index + 1; index < end; index = outline.get(index, 'next')) {
      watchHeap(source, outline.get(index, 'at'));
      children.push(new ElementView(this.#document, index));
    }
    return children;
  }
}
