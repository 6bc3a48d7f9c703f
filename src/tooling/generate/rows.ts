// The rows of a generated module. `as` is left out: it is for the compiler alone.

import type { PlanNode } from '../../plan/plan-node.js';
import { ComponentReference } from '../../specs/component-reference.js';
import { EnvironmentValue } from '../../specs/environment-value.js';
import { ExportedValue } from '../../specs/exported-value.js';
import { isBareReference } from '../../specs/plain.js';
import { isChoice, isPlaceholder, isTagged } from '../../specs/values.js';
import { isObject } from '../../support/brand.js';
import type { Imports } from '../code/imports.js';
import { listOf, objectOf, scalarOf, stringOf } from '../code/syntax.js';
import { partsOf } from '../values.js';

/** Keys, each with the code of its value. */
type Fields = [key: string, code: string][];

export class RowWriter {
  readonly #imports: Imports;

  constructor(imports: Imports) {
    this.#imports = imports;
  }

  rowOf(node: PlanNode): string {
    const { kind, args, lifetime, tags, partOf } = node.registration.spec;
    const fields: Fields = kind === 'value' ? [['is', this.#value(args[0])]] : this.#fieldsOfMade(node);
    if (tags && tags.size > 0) fields.push(['tags', dataOf(Object.fromEntries(tags))]);
    if (partOf !== undefined) fields.push(['partOf', stringOf(partOf)]);

    const isShort = fields.every(([key]) => ['className', 'args', 'scope'].includes(key));
    if (!isShort || !args.every(isBareReference)) return `[${stringOf(node.name)}, ${objectOf(fields)}]`;
    return listOf(
      '[',
      [node.name, lifetime, this.#targetOf(node), ...args.map(({ name }) => name)].map(stringOf),
      ']',
    );
  }

  #targetOf(node: PlanNode): string {
    return this.#imports.registeredNameOf(this.#imports.mentionOf(node, 'target')!);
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
    if (kind === 'provided') fields.push(['provided', 'true']);
    else if (receiver) fields.push(['factory', dataOf({ componentRef: receiver.name, method: target })]);
    else fields.push([kind === 'class' ? 'className' : 'factory', stringOf(this.#targetOf(node))]);
    if (args.length > 0) fields.push(['args', this.#value(args)]);
    if (properties.size > 0) fields.push(['properties', this.#entries([...properties])]);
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
    if (lifetime !== 'transient') fields.push(['scope', stringOf(lifetime)]);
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
  #fieldsOf(value: object): Fields {
    if (value instanceof ComponentReference)
      return fieldsOfData({ componentRef: value.name, ...value.options });
    if (value instanceof EnvironmentValue) {
      const { name, type, fallback, isOptional } = value;
      return fieldsOfData({
        env: name,
        ...(type !== 'string' && { type }),
        ...optionsOf(fallback, isOptional),
      });
    }
    if (isTagged(value)) return fieldsOfData({ tagged: value.tag, ...value.options });
    if (value instanceof ExportedValue)
      return fieldsOfData({ export: this.#imports.registeredNameOf(this.#imports.mentionOfValue(value)!) });
    if (isChoice(value)) {
      const { name, fallback, isOptional, cases } = value;
      return [
        ...fieldsOfData({ env: name, ...optionsOf(fallback, isOptional) }),
        ['cases', this.#entries([...cases])],
      ];
    }
    if (value instanceof Map) return [['map', this.#entries(partsOf(value))]];
    if (isData(value)) return fieldsOfData({ value });
    return [['collection', objectOf(partsOf(value).map(([key, part]) => [key, this.#value(part)]))]];
  }

  /** As pairs, since an object puts keys such as "404" first, however they were written. */
  #entries(entries: readonly (readonly [string, unknown])[]): string {
    return listOf(
      '[',
      entries.map(([key, part]) => `[${stringOf(key)}, ${this.#value(part)}]`),
      ']',
    );
  }
}

function optionsOf(fallback: string | null | undefined, isOptional: boolean): object {
  return { ...(fallback !== undefined && { default: fallback }), ...(isOptional && { optional: true }) };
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
