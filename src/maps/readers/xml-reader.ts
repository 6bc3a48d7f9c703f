import { COST } from '../../errors/budget.js';
import { advise } from '../../errors/diagnostic.js';
import { didYouMean } from '../../errors/text.js';
import { DEFAULT_KEYS } from '../definitions/lifetimes.js';
import { VALUE_KEYS, type ValueKind } from '../definitions/values.js';
import type { TextSource } from '../files/text-source.js';
import { mapFault, spend, type Mapping, type Member, type Scalar, type Tree } from '../tree.js';
import {
  contentOf,
  parseXml,
  type XmlAttribute,
  type XmlElement,
  type XmlNode,
  type XmlText,
} from './xml-elements.js';
import { screen } from './xml-screening.js';
import { decodeReferences, joinText } from './xml-text.js';

const VALUE_ELEMENTS = [...Object.keys(VALUE_KEYS), 'cases'];
const TEXT_FIELDS = ['className', 'as', 'init', 'dispose', ...DEFAULT_KEYS, 'provided', 'decorates', 'async'];
const COMPONENT_ELEMENTS = [
  'name',
  ...TEXT_FIELDS,
  'constructor',
  'factory',
  'args',
  'properties',
  'calls',
  'tags',
  ...VALUE_ELEMENTS,
];

const MISTAKEN_FOR_ATTRIBUTES = new Map([
  ['component', COMPONENT_ELEMENTS],
  ['defaults', DEFAULT_KEYS],
  ['property', ['key']],
  ['every', ['except']],
]);

/** The tree of an XML map, in the shape of the YAML that says the same. */
export function readXml(source: TextSource): Mapping {
  screen(source);
  const root = parseXml(source);
  if (root.name !== 'components')
    throw mapFault(source, root.at, `the root element is <${root.name}>, and must be <components>`);
  return new XmlTranslator(source).root(root);
}

/** Reports the errors of XML's own syntax. What the elements mean is checked later, as for every other format. */
class XmlTranslator {
  /** The errors of the component being translated, or else of the root. */
  #errors: Member[] = [];

  constructor(private readonly source: TextSource) {}

  root(root: XmlElement): Mapping {
    const { at } = root;
    const errors = this.#errors;
    const imports: Tree[] = [];
    const globs: Tree[] = [];
    const components: Member[] = [];
    const defaults: Member[] = [];
    for (const child of this.#children(root, ['component', 'import', 'defaults', 'discover'])) {
      this.#errors = errors;
      if (child.name === 'import') imports.push(this.#text(child));
      else if (child.name === 'discover') globs.push(this.#text(child));
      else if (child.name === 'defaults') defaults.push(this.#defaults(child));
      else for (const member of this.#component(child)) components.push(member);
    }
    return mapping(at, [
      ...errors,
      ...defaults,
      { key: 'imports', at, value: { kind: 'list', at, items: imports } },
      { key: 'discover', at, value: { kind: 'list', at, items: globs } },
      { key: 'components', at, value: mapping(at, components) },
    ]);
  }

  #defaults(element: XmlElement): Member {
    const members = this.#children(element, DEFAULT_KEYS).flatMap((child) => this.#fields(child));
    return { key: 'defaults', at: element.at, value: mapping(element.at, members) };
  }

  #component(element: XmlElement): Member[] {
    const errors: Member[] = (this.#errors = []);
    const children = this.#children(element, COMPONENT_ELEMENTS);
    const name = this.#label(element, children, 'name');
    const members = children.filter((child) => child.name !== 'name').flatMap((child) => this.#fields(child));
    // Nothing could ask for a component with no name, so its errors belong to the file.
    return name ? [{ ...name, value: mapping(element.at, [...errors, ...members]) }] : errors;
  }

  #fields(element: XmlElement): Member[] {
    const { name: key, at } = element;
    if (VALUE_ELEMENTS.includes(key)) return [...this.#value(element).members];
    return [{ key, at, value: this.#field(element) }];
  }

  #field(element: XmlElement): Tree {
    const { name, at } = element;
    if (name === 'constructor' || name === 'args') return this.#arguments(element);
    if (name === 'calls')
      return { kind: 'list', at, items: this.#children(element, ['call']).map((call) => this.#call(call)) };
    if (name === 'tags') {
      const tags = this.#children(element, ['tag']).map((tag) => this.#tag(tag));
      return mapping(at, tags);
    }
    if (name === 'properties') {
      const properties = this.#children(element, ['property']).flatMap((each) => this.#property(each));
      return mapping(at, properties);
    }
    if (name !== 'factory') return this.#text(element);
    if (!this.#hasChildren(element) && !attributeOf(element, 'method')) return this.#text(element);
    const children = this.#children(element, ['componentRef'], ['method']);
    const receivers = children.flatMap((child) => this.#value(child).members);
    return mapping(at, [...this.#options(element, ['method']), ...receivers]);
  }

  #arguments(element: XmlElement, attributes: readonly string[] = []): Tree {
    const args = this.#children(element, ['arg'], attributes);
    const names = args.map((arg) => attributeOf(arg, 'name'));
    const items = args.map((arg) => this.#onlyValue(arg, this.#children(arg, VALUE_ELEMENTS, ['name'])));
    if (!names.some(Boolean)) return { kind: 'list', at: element.at, items };
    const nameless = args[names.indexOf(undefined)];
    if (nameless)
      return { kind: 'error', at: nameless.at, reason: 'either every <arg> has a name, or none has' };
    const members = items.map((value, i) => ({ key: names[i]!.value, at: names[i]!.at, value }));
    return mapping(element.at, members);
  }

  #call(element: XmlElement): Tree {
    const args = { key: 'args', at: element.at, value: this.#arguments(element, ['method']) };
    return mapping(element.at, [...this.#options(element, ['method']), args]);
  }

  #tag(element: XmlElement): Member {
    const options = ['priority', 'key'];
    const { value: key, at } = this.#text(element, options);
    return { key, at, value: mapping(element.at, this.#options(element, options)) };
  }

  #property(element: XmlElement): Member[] {
    const children = this.#children(element, ['key', ...VALUE_ELEMENTS]);
    const key = this.#label(element, children, 'key');
    const others = children.filter((child) => child.name !== 'key');
    const value = this.#onlyValue(element, others);
    return key ? [{ ...key, value }] : [];
  }

  /** The text of the one `<name>` or `<key>` among `children`. */
  #label(parent: XmlElement, children: XmlElement[], name: string): { key: string; at: number } | undefined {
    const [first, second] = children.filter((child) => child.name === name);
    if (second) this.#fail(second.at, `<${parent.name}> has two <${name}> elements`);
    if (first) return { key: this.#text(first).value, at: first.at };
    this.#fail(parent.at, `<${parent.name}> needs a <${name}>`);
    return undefined;
  }

  #onlyValue(parent: XmlElement, [first, second]: XmlElement[]): Tree {
    if (second) {
      const advice = 'To pass both as one, put them in a <collection>.';
      this.#fail(second.at, `<${parent.name}> holds two values.`, advice);
    }
    if (first) return this.#value(first);
    // Stray text or an unknown element in it has been reported, and is the same mistake.
    const latest = this.#errors.at(-1);
    const reported = latest !== undefined && latest.at > parent.at && latest.at < parent.end;
    if (!reported)
      this.#fail(parent.at, `<${parent.name}> needs a value: one of <${VALUE_ELEMENTS.join('>, <')}>`);
    return { kind: 'scalar', at: parent.at, value: null };
  }

  #value(element: XmlElement, extra: string[] = []): Mapping {
    const { name, at } = element;
    const options = optionsOf(name);
    const members = [...this.#content(element, [...options, ...extra]), ...this.#options(element, options)];
    if (name !== 'cases' || members.some(({ key }) => key === 'env')) return mapping(at, members);
    const reason = '<cases> needs the attribute env, which names the variable';
    return mapping(at, [...members, { key: 'env', at, value: { kind: 'error', at, reason } }]);
  }

  /** What stands between the tags of a value's element. The first member names the kind of value. */
  #content(element: XmlElement, attributes: string[]): Member[] {
    const { name: key, at } = element;
    if (key === 'every') return this.#every(element, attributes);
    if (key === 'omitted') {
      const text = this.#text(element, attributes);
      return [{ key, at, value: text.value.trim() === '' ? { ...text, value: true } : text }];
    }
    const hasMembers = key === 'collection' || key === 'cases';
    const value = hasMembers ? this.#collection(element, attributes) : this.#text(element, attributes);
    return [{ key, at, value }];
  }

  /** The text of an `<every>` names the type, and each `<except>` beside that text names one component. */
  #every(element: XmlElement, attributes: string[]): Member[] {
    const content = contentOf(this.source, element);
    const exceptions = content.filter(isException);
    const rest = content.filter(
      (node) => !isException(node) && (node.kind !== 'text' || node.text.trim() !== ''),
    );
    const every = { key: 'every', at: element.at, value: this.#text(element, attributes, rest) };
    if (exceptions.length === 0) return [every];
    const { at } = exceptions[0]!;
    const items = exceptions.map((exception) => this.#text(exception));
    return [every, { key: 'except', at, value: { kind: 'list', at, items } }];
  }

  #collection(element: XmlElement, attributes: string[]): Tree {
    const children = this.#children(element, VALUE_ELEMENTS, attributes);
    const keys = children.map((child) => attributeOf(child, 'key')?.value);
    const items = children.map((child) => this.#value(child, ['key']));
    const needsKeys = element.name === 'cases' || attributeOf(element, 'type') !== undefined;
    const isKeyed = needsKeys || keys[0] !== undefined;
    const odd = keys.findIndex((key) => (key !== undefined) !== isKeyed);
    if (odd >= 0) {
      const reason = needsKeys
        ? `every member of this <${element.name}> needs a key`
        : 'either every member of a <collection> has a key, or none has';
      return { kind: 'error', at: children[odd]!.at, reason };
    }
    if (!isKeyed) return { kind: 'list', at: element.at, items };
    const members = items.map((value, i) => ({ key: keys[i]!, at: value.at, value }));
    return mapping(element.at, members);
  }

  #options(element: XmlElement, names: readonly string[]): Member[] {
    return element.attributes
      .filter(({ name }) => names.includes(name))
      .map(({ name, at, value }) => ({ key: name, at, value: { kind: 'scalar', at, value } }));
  }

  #text(
    element: XmlElement,
    attributes: readonly string[] = [],
    content: XmlNode[] = contentOf(this.source, element),
  ): Scalar & { readonly value: string } {
    this.#checkAttributes(element, attributes);
    const { name, at } = element;
    const child = content.find((node) => node.kind === 'element');
    if (child) {
      const advice =
        name === 'every' ? 'Its only element is <except>.' : 'For a < in text, write &lt; or use CDATA.';
      this.#fail(child.at, `<${name}> holds text, not <${child.name}>.`, advice);
    }
    const value = joinText(content.slice(0, child && content.indexOf(child)) as XmlText[]);
    const instruction = content.find(({ kind }) => kind === 'instruction');
    if (instruction && value.trim() === '') {
      const advice = 'Write the text, or remove it.';
      this.#fail(instruction.at, `<${name}> holds an instruction, which is no text.`, advice);
    }

    const start = content[0]?.at ?? at;
    const written = this.source.text.slice(start, content.at(-1)?.end ?? at);
    const indentation = written.search(/\S/);
    if (indentation < 0) return { kind: 'scalar', at, value };
    this.source.noteRange(start + indentation, start + written.trimEnd().length);
    return { kind: 'scalar', at: start + indentation, value };
  }

  #hasChildren(element: XmlElement): boolean {
    return contentOf(this.source, element).some(({ kind }) => kind === 'element');
  }

  /** The children with known names. Others, and text among them, are errors. */
  #children(element: XmlElement, names: readonly string[], attributes: readonly string[] = []): XmlElement[] {
    this.#checkAttributes(element, attributes);
    const expected = (): string => `It takes <${names.join('>, <')}>.`;
    const known: XmlElement[] = [];
    let hasStrayText = false;
    for (const node of contentOf(this.source, element)) {
      if (node.kind !== 'element') {
        const stray: number | undefined = hasStrayText ? undefined : strayTextIn(node);
        if (stray !== undefined) this.#fail(stray, `stray text in <${element.name}>.`, expected());
        hasStrayText ||= stray !== undefined;
        continue;
      }
      hasStrayText = false;
      if (names.includes(node.name)) {
        known.push(node);
      } else {
        const advice =
          node.name === 'case'
            ? 'A case is a value with a key, as in <value key="text">.'
            : didYouMean(node.name, names);
        this.#fail(node.at, `<${element.name}> has no element <${node.name}>.`, advice ?? expected());
      }
    }
    return known;
  }

  #checkAttributes(element: XmlElement, allowed: readonly string[]): void {
    for (const { name, at } of element.attributes) {
      if (allowed.includes(name) || /^(xmlns$|xmlns:|xsi:)/.test(name)) continue;
      const isElement = MISTAKEN_FOR_ATTRIBUTES.get(element.name)?.includes(name);
      const advice = isElement ? `Write it as an element, <${name}>.` : didYouMean(name, allowed);
      this.#fail(at, `<${element.name}> has no attribute "${name}".`, advice);
    }
  }

  #fail(at: number, message: string, advice?: string): void {
    spend(this.source, at, COST.fault);
    this.#errors.push({ key: '', at, value: { kind: 'error', at, reason: advise(message, advice) } });
  }
}

/** Where the first character that is not white space stands in a node. */
function strayTextIn({ kind, at, text }: XmlText): number | undefined {
  if (kind === 'cdata') return text.trim() ? at : undefined;
  return decodeReferences(text).trim() ? at + text.search(/\S/) : undefined;
}

/** The attributes of a value's element. A choice is `<cases>`, with the variable among its attributes. */
function optionsOf(element: string): readonly string[] {
  if (element === 'cases') return ['env', 'default', 'optional'];
  return VALUE_KEYS[element as ValueKind].slice(1).filter((key) => key !== 'cases' && key !== 'except');
}

function isException(node: XmlNode): node is XmlElement {
  return node.kind === 'element' && node.name === 'except';
}

function attributeOf({ attributes }: XmlElement, wanted: string): XmlAttribute | undefined {
  return attributes.find(({ name }) => name === wanted);
}

function mapping(at: number, members: Member[]): Mapping {
  return { kind: 'mapping', at, members };
}
