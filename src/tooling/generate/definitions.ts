// A map, written back in the notation of maps. `as` is left out: it is for the compiler alone.

import type { PlanNode } from '../../plan/plan-node.js';
import { ComponentReference } from '../../specs/component-reference.js';
import { EnvironmentValue } from '../../specs/environment-value.js';
import { ExportedValue } from '../../specs/exported-value.js';
import type { Tags } from '../../specs/tags.js';
import { convert } from '../../specs/value-types.js';
import { isChoice, isPlaceholder, isTagged } from '../../specs/values.js';
import { isObject } from '../../support/brand.js';
import type { Imports } from '../code/imports.js';
import { blockOf, keyOf, listOf, objectOf, scalarOf, stringOf } from '../code/syntax.js';
import { partsOf } from '../values.js';
import type { Wiring } from '../wiring.js';

/** Keys, each with the code of its value. */
type Fields = [key: string, code: string][];

/** The object of all the components. A decorator is written as one, and what it wraps under its own name. */
export function componentsCode(wiring: Wiring, imports: Imports, open: string, close: string): string {
  const { map, nodes } = wiring;
  const names = [...nodes.keys()].filter((name) => !wiring.isUndecorated(name));
  const members = names.map((name) => {
    const { undecorated = name, wrapping } = map.layerOf(name) ?? {};
    const writer = new DefinitionWriter(imports, wrapping);
    return `${keyOf(name)}: ${writer.definition(nodes.get(undecorated)!, map.tagsOf(name))}`;
  });
  const ordered = names.filter(
    (name) => (map.tagsOf(name)?.size ?? 0) > 0 || map.layerOf(name)?.wrapping !== undefined,
  );
  return blockOf(open, keepsOrder(ordered) ? members : [...members, orderOf(names)], close);
}

class DefinitionWriter {
  readonly #imports: Imports;
  readonly #wrapping: { readonly name: string; readonly inner: string } | undefined;

  constructor(imports: Imports, wrapping: { readonly name: string; readonly inner: string } | undefined) {
    this.#imports = imports;
    this.#wrapping = wrapping;
  }

  definition(node: PlanNode, tags: Tags | undefined): string {
    const { kind, args } = node.registration.spec;
    const common: Fields = [];
    if (this.#wrapping) common.push(['decorates', stringOf(this.#wrapping.name)]);
    if (tags && tags.size > 0) common.push(['tags', tagsCode(tags)]);
    if (kind !== 'value') return objectOf([...this.#fieldsOfMade(node), ...common]);
    const isBareList = Array.isArray(args[0]) && common.length === 0;
    return isBareList ? this.#value(args[0]) : objectOf([...this.#fieldsOf(args[0]), ...common]);
  }

  #fieldsOfMade(node: PlanNode): Fields {
    const {
      kind,
      target,
      receiver,
      args,
      properties,
      calls = [],
      lifetime,
      init,
      dispose,
      isAsync,
    } = node.spec;
    const fields: Fields = [];
    if (kind === 'provided') {
      fields.push(['provided', 'true']);
    } else if (receiver) {
      fields.push(['factory', dataOf({ componentRef: this.#nameOf(receiver), method: target })]);
    } else {
      const name = this.#imports.registeredNameOf(this.#imports.mentionOf(node, 'target')!);
      fields.push([kind === 'class' ? 'className' : 'factory', stringOf(name)]);
    }
    if (args.length > 0) fields.push([kind === 'class' ? 'constructor' : 'args', this.#value(args)]);
    if (properties.size > 0) fields.push(['properties', objectOf(this.#members(properties))]);
    if (calls.length > 0) {
      const items = calls.map((call) =>
        objectOf([
          ['method', stringOf(call.method)],
          ['args', this.#value(call.args)],
        ]),
      );
      fields.push(['calls', listOf('[', items, ']')]);
    }
    if (init) fields.push(['init', stringOf(init)]);
    if (dispose) fields.push(['dispose', stringOf(dispose)]);
    if (isAsync) fields.push(['async', 'true']);
    // A decorator that says nothing would have the scope of what it wraps.
    if (lifetime !== 'transient' || this.#wrapping) fields.push(['scope', stringOf(lifetime)]);
    return fields;
  }

  #value(value: unknown): string {
    if (Array.isArray(value))
      return listOf(
        '[',
        value.map((item) => this.#value(item)),
        ']',
      );
    return isObject(value) ? objectOf(this.#fieldsOf(value)) : scalarOf(value);
  }

  /** A value as a mapping. */
  #fieldsOf(value: unknown): Fields {
    if (value instanceof ComponentReference)
      return fieldsOfData({ componentRef: this.#nameOf(value), ...value.options });
    if (value instanceof EnvironmentValue) return fieldsOfVariable(value);
    if (isTagged(value)) return fieldsOfData({ tagged: value.tag, ...value.options });
    if (value instanceof ExportedValue)
      return fieldsOfData({ export: this.#imports.registeredNameOf(this.#imports.mentionOfValue(value)!) });
    if (isChoice(value)) {
      const { name, fallback, isOptional } = value;
      const options = {
        ...(fallback !== undefined && { default: fallback }),
        ...(isOptional && { optional: true }),
      };
      return [...fieldsOfData({ env: name, ...options }), ['cases', objectOf(this.#members(value))]];
    }
    if (value instanceof Map) {
      const keys = [...value.keys()] as string[];
      const members = this.#members(value).map(([key, code]) => `${keyOf(key)}: ${code}`);
      const collection = listOf('{', keepsOrder(keys) ? members : [...members, orderOf(keys)], '}');
      return [
        ['collection', collection],
        ['type', '"map"'],
      ];
    }
    if (isData(value)) return fieldsOfData({ value });
    return [['collection', Array.isArray(value) ? this.#value(value) : objectOf(this.#members(value))]];
  }

  #members(collection: unknown): Fields {
    return partsOf(collection).map(([key, part]) => [key, this.#value(part)]);
  }

  #nameOf({ name }: ComponentReference): string {
    return name === this.#wrapping?.inner ? this.#wrapping.name : name;
  }
}

function fieldsOfVariable({ name, type, fallback, isOptional }: EnvironmentValue): Fields {
  const written = fallback == null || type === 'json' ? fallback : convert(fallback, type);
  return fieldsOfData({
    env: name,
    ...(type !== 'string' && { type }),
    ...(written !== undefined && { default: written }),
    ...(isOptional && { optional: true }),
  });
}

function tagsCode(tags: Tags): string {
  const hasOptions = [...tags.values()].some((options) => Object.keys(options).length > 0);
  return dataOf(hasOptions ? Object.fromEntries(tags) : [...tags.keys()]);
}

function fieldsOfData(data: object): Fields {
  return Object.entries(data).map(([key, member]) => [key, dataOf(member)]);
}

function dataOf(value: unknown): string {
  if (Array.isArray(value)) return listOf('[', value.map(dataOf), ']');
  return isObject(value) ? objectOf(fieldsOfData(value)) : scalarOf(value);
}

function isData(value: unknown): boolean {
  return !isPlaceholder(value) && !(value instanceof Map) && partsOf(value).every(([, part]) => isData(part));
}

/** An object puts keys such as "404" first, however they were written. */
function keepsOrder(keys: readonly string[]): boolean {
  return Object.keys(Object.fromEntries(keys.map((key) => [key, 0]))).every((key, i) => key === keys[i]);
}

function orderOf(keys: readonly string[]): string {
  return `[Symbol.for("crafty-di.order")]: ${dataOf(keys)}`;
}
