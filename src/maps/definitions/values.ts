import { isPlaceholder } from '../../specs/values.js';
import type { ComponentFactoryError } from '../../errors/component-factory-error.js';
import { quote, suggest } from '../../errors/text.js';
import { MAX_NESTING } from '../../support/limits.js';
import { ComponentReference, REFERENCE_OPTIONS } from '../../specs/component-reference.js';
import { EnvironmentValue } from '../../specs/environment-value.js';
import { WRITTEN } from '../../specs/spec-data.js';
import { convert, VALUE_TYPES, type ValueType } from '../../specs/value-types.js';
import { readObject } from '../readers/object-reader.js';
import { tooDeep, type List, type Mapping, type Member, type Tree } from '../tree.js';
import { FieldReader, isNothing, textOf, type Fields } from './fields.js';

/** The keys of each kind of value. The first names the kind. */
export const VALUE_KEYS = {
  value: ['value', 'type'],
  componentRef: ['componentRef', ...REFERENCE_OPTIONS],
  collection: ['collection'],
  env: ['env', 'type', 'default'],
} as const;

export type ValueKind = keyof typeof VALUE_KEYS;

const VALUE_KINDS = Object.keys(VALUE_KEYS) as ValueKind[];

/** Turns the values of a map into what a spec holds: data, references and environment values. */
export class ValueReader extends FieldReader {
  /** `depth` counts the lists and mappings around the value. */
  value(tree: Tree, depth: number = 0): unknown {
    if (tree.kind === 'list') return this.#container(tree, depth, (item) => this.value(item, depth + 1));
    if (tree.kind === 'flaw') return this.reject(tree, '');
    if (tree.kind === 'scalar') {
      // Nearly always the next line's indentation is at fault, so this does not pass for null.
      return tree.text === ''
        ? this.fail(tree.at, 'nothing is written here. Check the indentation, or write null.')
        : tree.value;
    }
    const fields = this.fields(tree);
    const kind = VALUE_KINDS.find((key) => fields.has(key));
    if (kind) return this.valueOfKind(kind, fields, depth);
    const advice =
      [...fields.keys()]
        .slice(0, 8)
        .map((key) => suggest(key, VALUE_KINDS))
        .find(Boolean) ?? '';
    return this.fail(
      tree.at,
      `this mapping is not a value.${advice} Write { componentRef: name }, { value: data }, { collection: values } or { env: NAME }.`,
    );
  }

  valueOfKind(kind: ValueKind, fields: Fields, depth: number): unknown {
    this.allow(fields, VALUE_KEYS[kind], `{ ${kind} }`);
    const member = fields.get(kind)!;
    const { value } = member;
    if (kind === 'componentRef') return this.reference(member, fields);
    if (kind === 'env') return this.#environmentValue(member, fields, depth);
    if (kind === 'value') {
      const type = this.#type(fields);
      return type ? this.#typed(value, type, depth) : this.#literal(value, depth);
    }
    return value.kind === 'list' || value.kind === 'mapping'
      ? this.#container(value, depth, (item) => this.value(item, depth + 1))
      : this.reject(value, 'a collection is a list of values, or a mapping of keys to values');
  }

  /** The values of an argument list, which is not itself a level of nesting. */
  arguments(member: Member | undefined): unknown[] {
    if (!member || isNothing(member.value)) return [];
    if (member.value.kind === 'list')
      return this.#container(member.value, -1, (item) => this.value(item)) as unknown[];
    this.reject(member.value, `${member.key} must be a list, with one item for each argument`);
    return [];
  }

  reference(member: Member, fields?: Fields): ComponentReference | undefined {
    const name = this.name(member);
    const options: Record<string, boolean | undefined> = {};
    for (const key of REFERENCE_OPTIONS) if (fields?.has(key)) options[key] = this.flag(fields.get(key));
    if (options.lazy && options.provider)
      return this.fail(member.at, 'a reference is lazy or a provider, not both');
    return name ? this.#placed(new ComponentReference(name, options), member.value) : undefined;
  }

  #environmentValue(member: Member, fields: Fields, depth: number): EnvironmentValue | undefined {
    const name = this.name(member);
    const type = this.#type(fields) ?? 'string';
    const written = fields.get('default')?.value;
    let fallback: unknown;
    if (written && isNothing(written)) {
      fallback =
        textOf(written) === ''
          ? this.fail(written.at, 'nothing is written for default. Write "" or null.')
          : null;
    } else if (written) {
      const value = this.#typed(written, type, depth);
      const isText = written.kind === 'scalar' && typeof written.value === 'string';
      if (isText) fallback = written.value;
      else fallback = type === 'string' ? value : JSON.stringify(value);
    }
    if (!name || this.faults.length > 0) return undefined;
    return this.#placed(new EnvironmentValue(name, type, fallback), member.value);
  }

  #type(fields: Fields): ValueType | undefined {
    return fields.has('type')
      ? VALUE_TYPES.get(this.word(fields.get('type'), [...VALUE_TYPES.keys()])!)
      : undefined;
  }

  #typed(tree: Tree, type: ValueType, depth: number): unknown {
    const isText = tree.kind === 'scalar' && typeof tree.value === 'string';
    if (tree.kind === 'flaw' || (type === 'json' && !isText)) return this.#literal(tree, depth);
    if (type === 'null' && isNothing(tree)) return null;
    const isNumber = tree.kind === 'scalar' && typeof tree.value === 'number';
    const text = isNumber && type !== 'string' ? String(tree.value) : textOf(tree);
    const value = text === undefined ? text : convert(text, type);
    if (value === undefined) {
      return this.fail(
        tree.at,
        `${text === undefined || text.length > 60 ? 'this' : quote(text)} is not of type ${type}`,
      );
    }
    if (type !== 'json') return value;
    try {
      return this.#literal(readObject(value, this.source, tree.at), depth);
    } catch (error) {
      this.faults.push(error as ComponentFactoryError);
      return undefined;
    }
  }

  #literal(tree: Tree, depth: number): unknown {
    if (tree.kind === 'flaw') return this.reject(tree, '');
    if (tree.kind !== 'scalar') return this.#container(tree, depth, (item) => this.#literal(item, depth + 1));
    return isPlaceholder(tree.value)
      ? this.fail(tree.at, '{ value } holds only data. Use { collection }.')
      : tree.value;
  }

  #container(tree: List | Mapping, depth: number, read: (item: Tree) => unknown): unknown {
    const { source } = this;
    if (depth >= MAX_NESTING) {
      if (this.faults.at(-1)?.code !== 'LIMIT_EXCEEDED') this.faults.push(tooDeep(source, tree.at));
      return undefined;
    }
    const container =
      tree.kind === 'list'
        ? tree.items.map((item) => read(item))
        : Object.fromEntries([...this.members(tree)].map(([key, { value }]) => [key, read(value)]));
    return Object.defineProperty(container, WRITTEN, {
      value: (key: string | number) =>
        source.locate(
          (tree.kind === 'list'
            ? tree.items[key as number]
            : tree.members.find((member) => member.key === key))!.at,
        ),
    });
  }

  /** The location is hidden, so that the same reference from two maps compares equal. */
  #placed<Placeholder extends object>(placeholder: Placeholder, { at }: Tree): Placeholder {
    return Object.defineProperty(placeholder, 'location', { value: this.source.locate(at) });
  }
}
