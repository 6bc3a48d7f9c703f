import { describeThrown } from '../../errors/text.js';
import type { TextSource } from '../files/text-source.js';
import { mapFault, MAX_TREE_DEPTH, type Tally } from '../tree.js';
import { loadXmlParser, loadXmlValidator } from '../../support/lazy-packages.js';
import { nextMarkup } from './xml-markup.js';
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
  /** Made on demand, so that a whole second tree never stands beside the parser's. */
  children(): Element[];
}

type ParsedNode = Record<string | symbol, unknown>;

/** The parser throws on an element named `constructor`, so every name gets a prefix. No XML name starts with it. */
const PREFIX = '-';

/** The root element of a well-formed document. */
export function parseXml(source: TextSource, tally: Tally): Element {
  const { forValidator, forParser, unclosed } = screen(source, tally);
  validate(source, forValidator, unclosed);
  const { XMLParser } = loadXmlParser();
  const metadata = XMLParser.getMetaDataSymbol() as symbol;
  const parser = new XMLParser({
    preserveOrder: true,
    captureMetaData: true,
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
  });

  function elementsOf(nodes: ParsedNode[]): Element[] {
    return nodes.filter((node) => node[metadata] !== undefined).map(elementOf);
  }

  function elementOf(node: ParsedNode): Element {
    const key = Object.keys(node)[0]!;
    const { startIndex: at, endIndex: end } = node[metadata] as { startIndex: number; endIndex: number };
    const contentStart = nextMarkup(source, at, end)!.end;
    return {
      name: key.slice(1),
      at,
      end,
      contentStart,
      contentEnd: Math.max(contentStart, source.text.lastIndexOf('<', end - 1)),
      attributes: attributesOf(source, node[':@'] as Record<string, string> | undefined, at + key.length),
      children: () => elementsOf(node[key] as ParsedNode[]),
    };
  }

  try {
    return elementsOf(parser.parse(forParser) as ParsedNode[])[0]!;
  } catch (error) {
    throw mapFault(source, 0, `not valid XML: ${describeThrown(error)}`);
  }
}

function attributesOf(
  source: TextSource,
  parsed: Record<string, string> | undefined,
  from: number,
): Attribute[] {
  return Object.entries(parsed ?? {}).map(([key, written]) => {
    const name = key.slice(1);
    const at = source.text.indexOf(name, from);
    from = at + name.length + written.length + 3;
    // XML reads a tab or a line break in an attribute as a space.
    return { name, at, value: decodeReferences(written.replace(/[\t\n]/g, ' ')) };
  });
}

function validate(source: TextSource, text: string, unclosed: number | undefined): void {
  try {
    loadXmlValidator().SyntaxValidator.validate(text, {
      multipleRoots: false,
      invalidCharSequence: { comment: true, tagValue: true, attrLt: true },
    });
  } catch (error) {
    const { message, line = 1, col = 1 } = error as Error & { line?: number; col?: number };
    if (unclosed !== undefined && /^(Unclosed tag|Invalid '\[)/.test(message)) {
      throw mapFault(source, unclosed, 'not valid XML: this element is never closed');
    }
    const reason =
      message === 'Start tag expected.' ? 'the map is empty' : `not valid XML: ${message.slice(0, 300)}`;
    throw mapFault(source, source.offsetOf(line, col), reason);
  }
}
