import { suggest } from '../../errors/text.js';
import { DEFAULT_KEYS } from '../definitions/lifetimes.js';
import { VALUE_KEYS, type ValueKind } from '../definitions/values.js';
import type { TextSource } from '../files/text-source.js';
import { mapFault, type Mapping, type Member, type Tally, type Tree } from '../tree.js';
import { parseXml, type Element } from './xml-elements.js';
import { strayTextBetween, textBetween } from './xml-text.js';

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
]);

/** The tree of an XML map, in the shape of the YAML that says the same. */
export function readXml(source: TextSource, tally: Tally): Mapping {
  const root = parseXml(source, tally);
  if (root.name !== 'components')
    throw mapFault(source, root.at, `the root element is <${root.name}>, and must be <components>`);
  return new Translator(source).root(root);
}

/** Notes the flaws of XML's own syntax. What the elements mean is judged with every other format. */
class Translator {
  readonly #source: TextSource;
  /** The flaws of the component being translated, or else of the root. */
  #flaws: Member[] = [];

  constructor(source: TextSource) {
    this.#source = source;
  }

  root(root: Element): Mapping {
    const { at } = root;
    const flaws = this.#flaws;
    const imports: Tree[] = [];
    const globs: Tree[] = [];
    const components: Member[] = [];
    const defaults: Member[] = [];
    for (const child of this.#children(root, ['component', 'import', 'defaults', 'discover'])) {
      this.#flaws = flaws;
      if (child.name === 'import') imports.push(this.#text(child));
      else if (child.name === 'discover') globs.push(this.#text(child));
      else if (child.name === 'defaults') defaults.push(this.#defaults(child));
      else for (const member of this.#component(child)) components.push(member);
    }
    return mapping(at, [
      ...flaws,
      ...defaults,
      { key: 'imports', at, value: { kind: 'list', at, items: imports } },
      { key: 'discover', at, value: { kind: 'list', at, items: globs } },
      { key: 'components', at, value: mapping(at, components) },
    ]);
  }

  #defaults(element: Element): Member {
    const members = this.#children(element, DEFAULT_KEYS).flatMap((child) => this.#fields(child));
    return { key: 'defaults', at: element.at, value: mapping(element.at, members) };
  }

  #component(element: Element): Member[] {
    const flaws: Member[] = (this.#flaws = []);
    const children = this.#children(element, COMPONENT_ELEMENTS);
    const name = this.#label(element, children, 'name');
    const members = children.filter((child) => child.name !== 'name').flatMap((child) => this.#fields(child));
    // With no name, nothing could ask for it, so its flaws are the file's.
    return name ? [{ ...name, value: mapping(element.at, [...flaws, ...members]) }] : flaws;
  }

  #fields(element: Element): Member[] {
    const { name: key, at } = element;
    if (VALUE_ELEMENTS.includes(key)) return [...this.#value(element).members];
    let value: Tree;
    if (key === 'constructor' || key === 'args') {
      value = this.#arguments(element);
    } else if (key === 'calls') {
      value = { kind: 'list', at, items: this.#children(element, ['call']).map((call) => this.#call(call)) };
    } else if (key === 'tags') {
      value = mapping(
        at,
        this.#children(element, ['tag']).map((tag) => this.#tag(tag)),
      );
    } else if (key === 'properties') {
      value = mapping(
        at,
        this.#children(element, ['property']).flatMap((property) => this.#property(property)),
      );
    } else if (
      key === 'factory' &&
      (element.children().length > 0 || element.attributes.some(({ name }) => name === 'method'))
    ) {
      const receivers = this.#children(element, ['componentRef'], ['method']).flatMap(
        (child) => this.#value(child).members,
      );
      value = mapping(at, [...this.#options(element, ['method']), ...receivers]);
    } else {
      value = this.#text(element);
    }
    return [{ key, at, value }];
  }

  #arguments(element: Element, attributes: readonly string[] = []): Tree {
    const args = this.#children(element, ['arg'], attributes);
    const names = args.map((arg) => arg.attributes.find(({ name }) => name === 'name'));
    const items = args.map((arg) => this.#onlyValue(arg, this.#children(arg, VALUE_ELEMENTS, ['name'])));
    if (!names.some(Boolean)) return { kind: 'list', at: element.at, items };
    const nameless = args[names.indexOf(undefined)];
    if (nameless)
      return { kind: 'flaw', at: nameless.at, reason: 'either every <arg> has a name, or none has' };
    return mapping(
      element.at,
      items.map((value, i) => ({ key: names[i]!.value, at: names[i]!.at, value })),
    );
  }

  #call(element: Element): Tree {
    const args = { key: 'args', at: element.at, value: this.#arguments(element, ['method']) };
    return mapping(element.at, [...this.#options(element, ['method']), args]);
  }

  #tag(element: Element): Member {
    const options = ['priority', 'key'];
    const { value: key, at } = this.#text(element, options);
    return { key, at, value: mapping(element.at, this.#options(element, options)) };
  }

  #property(element: Element): Member[] {
    const children = this.#children(element, ['key', ...VALUE_ELEMENTS]);
    const key = this.#label(element, children, 'key');
    const value = this.#onlyValue(
      element,
      children.filter((child) => child.name !== 'key'),
    );
    return key ? [{ ...key, value }] : [];
  }

  /** The text of the one `<name>` or `<key>` among `children`. */
  #label(parent: Element, children: Element[], name: string): { key: string; at: number } | undefined {
    const [first, second] = children.filter((child) => child.name === name);
    if (second) this.#flaw(second.at, `<${parent.name}> has two <${name}> elements`);
    if (first) return { key: this.#text(first).value, at: first.at };
    this.#flaw(parent.at, `<${parent.name}> needs a <${name}>`);
    return undefined;
  }

  #onlyValue(parent: Element, [first, second]: Element[]): Tree {
    if (second)
      this.#flaw(
        second.at,
        `<${parent.name}> holds two values. To pass both as one, put them in a <collection>.`,
      );
    if (first) return this.#value(first);
    // Stray text or an unknown element in it has been reported, and is the same mistake.
    const latest = this.#flaws.at(-1);
    const reported = latest !== undefined && latest.at > parent.at && latest.at < parent.end;
    if (!reported)
      this.#flaw(parent.at, `<${parent.name}> needs a value: one of <${VALUE_ELEMENTS.join('>, <')}>`);
    return { kind: 'scalar', at: parent.at, value: null };
  }

  #value(element: Element, extra: string[] = []): Mapping {
    const { name, at } = element;
    const options = optionsOf(name);
    const allowed = [...options, ...extra];
    const hasMembers = name === 'collection' || name === 'cases';
    const value = hasMembers ? this.#collection(element, allowed) : this.#text(element, allowed);
    const members = [{ key: name, at, value }, ...this.#options(element, options)];
    if (name !== 'cases' || members.some(({ key }) => key === 'env')) return mapping(at, members);
    const reason = '<cases> needs the attribute env, which names the variable';
    return mapping(at, [...members, { key: 'env', at, value: { kind: 'flaw', at, reason } }]);
  }

  #collection(element: Element, attributes: string[]): Tree {
    const children = this.#children(element, VALUE_ELEMENTS, attributes);
    const keys = children.map((child) => child.attributes.find(({ name }) => name === 'key')?.value);
    const items = children.map((child) => this.#value(child, ['key']));
    const needsKeys = element.name === 'cases' || element.attributes.some(({ name }) => name === 'type');
    const isKeyed = needsKeys || keys[0] !== undefined;
    const odd = keys.findIndex((key) => (key !== undefined) !== isKeyed);
    if (odd >= 0) {
      const reason = needsKeys
        ? `every member of this <${element.name}> needs a key`
        : 'either every member of a <collection> has a key, or none has';
      return { kind: 'flaw', at: children[odd]!.at, reason };
    }
    if (!isKeyed) return { kind: 'list', at: element.at, items };
    return mapping(
      element.at,
      items.map((value, i) => ({ key: keys[i]!, at: value.at, value })),
    );
  }

  #options(element: Element, names: readonly string[]): Member[] {
    return element.attributes
      .filter(({ name }) => names.includes(name))
      .map(({ name, at, value }) => ({ key: name, at, value: { kind: 'scalar', at, value } }));
  }

  #text(element: Element, attributes: readonly string[] = []): { kind: 'scalar'; at: number; value: string } {
    this.#checkAttributes(element, attributes);
    const { name, at, contentStart, contentEnd } = element;
    const [child] = element.children();
    if (child)
      this.#flaw(
        child.at,
        `<${name}> holds text, not <${child.name}>. For a < in text, write &lt; or use CDATA.`,
      );
    const value = textBetween(this.#source, contentStart, child?.at ?? contentEnd);
    const indentation = this.#source.text.slice(contentStart, contentEnd).search(/\S/);
    return { kind: 'scalar', at: indentation < 0 ? at : contentStart + indentation, value };
  }

  /** The children with known names. Others, and text among them, are flaws. */
  #children(element: Element, names: readonly string[], attributes: readonly string[] = []): Element[] {
    this.#checkAttributes(element, attributes);
    const expected = (): string => ` It takes <${names.join('>, <')}>.`;
    let position = element.contentStart;
    const checkGap = (end: number): void => {
      const stray = strayTextBetween(this.#source, position, end);
      if (stray !== undefined) this.#flaw(stray, `stray text in <${element.name}>.${expected()}`);
    };
    const known = element.children().filter(({ name, at, end }) => {
      checkGap(at);
      position = end;
      if (names.includes(name)) return true;
      const advice =
        name === 'case' ? ' A case is a value with a key, as in <value key="text">.' : suggest(name, names);
      this.#flaw(at, `<${element.name}> has no element <${name}>.${advice || expected()}`);
      return false;
    });
    checkGap(element.contentEnd);
    return known;
  }

  #checkAttributes(element: Element, allowed: readonly string[]): void {
    for (const { name, at } of element.attributes) {
      if (allowed.includes(name) || /^(xmlns$|xmlns:|xsi:)/.test(name)) continue;
      const isElement = MISTAKEN_FOR_ATTRIBUTES.get(element.name)?.includes(name);
      const advice = isElement ? ` Write it as an element, <${name}>.` : suggest(name, allowed);
      this.#flaw(at, `<${element.name}> has no attribute "${name}".${advice}`);
    }
  }

  #flaw(at: number, reason: string): void {
    this.#flaws.push({ key: '', at, value: { kind: 'flaw', at, reason } });
  }
}

/** The attributes of a value's element. A choice is `<cases>`, with the variable among its attributes. */
function optionsOf(element: string): readonly string[] {
  if (element === 'cases') return ['env', 'default', 'optional'];
  return VALUE_KEYS[element as ValueKind].slice(1).filter((key) => key !== 'cases');
}

function mapping(at: number, members: Member[]): Mapping {
  return { kind: 'mapping', at, members };
}
