// The rows of a generated module. `as` is left out: it is for the compiler alone.

import type { PlanNode } from '../../plan/plan-node.js';
import { bareNamesOf } from '../../specs/plain.js';
import { isPlaceholder, membersOf, toValue, type Value } from '../../specs/values.js';
import { isObject } from '../../support/brand.js';
import type { Imports } from '../code/imports.js';
import { listOf, objectOf, scalarOf, stringOf } from '../code/syntax.js';

/** Keys, each with the code of its value. */
type Fields = [key: string, code: string][];

export class RowWriter {
  readonly #imports: Imports;

  constructor(imports: Imports) {
    this.#imports = imports;
  }

  rowOf(node: PlanNode): string {
    const { kind, args, lifetime, tags, partOf } = node.registration.spec;
    const fields: Fields =
      kind === 'value' ? [['is', this.#value(toValue(args[0]))]] : this.#fieldsOfMade(node);
    if (tags && tags.size > 0) fields.push(['tags', dataOf(Object.fromEntries(tags))]);
    if (partOf !== undefined) fields.push(['partOf', stringOf(partOf)]);

    const isShort = fields.every(([key]) => ['className', 'args', 'scope'].includes(key));
    const needs = isShort ? bareNamesOf(args) : undefined;
    if (!needs) return `[${stringOf(node.name)}, ${objectOf(fields)}]`;
    return listOf('[', [node.name, lifetime, this.#targetOf(node), ...needs].map(stringOf), ']');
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
    if (args.length > 0) fields.push(['args', this.#value(toValue(args))]);
    if (properties.size > 0) fields.push(['properties', this.#entries({ kind: 'map', source: properties })]);
    if (calls.length > 0) {
      const items = calls.map((call) =>
        objectOf([
          ['method', stringOf(call.method)],
          ['args', this.#value(toValue(call.args))],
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

  #value(value: Value): string {
    switch (value.kind) {
      case 'constant':
        return scalarOf(value.source);
      case 'reference':
        return dataOf({ componentRef: value.source.name, ...value.source.options });
      case 'env': {
        const { name, type, fallback, isOptional } = value.source;
        return dataOf({ env: name, ...(type !== 'string' && { type }), ...optionsOf(fallback, isOptional) });
      }
      case 'export':
        return dataOf({
          export: this.#imports.registeredNameOf(this.#imports.mentionOfValue(value.source)!),
        });
      case 'choice': {
        const { name, fallback, isOptional } = value.source;
        const fields = fieldsOfData({ env: name, ...optionsOf(fallback, isOptional) });
        return objectOf([...fields, ['cases', this.#entries(value)]]);
      }
      case 'tagged':
        return dataOf({ tagged: value.source.tag, ...value.source.options });
      case 'list':
        return listOf(
          '[',
          membersOf(value).map((item) => this.#value(item.value)),
          ']',
        );
      case 'object': {
        if (isData(value)) return dataOf({ value: value.source });
        const members: Fields = membersOf(value).map((member) => [member.key, this.#value(member.value)]);
        return objectOf([['collection', objectOf(members)]]);
      }
      case 'map':
        return objectOf([['map', this.#entries(value)]]);
    }
  }

  /** As pairs, since an object puts keys such as "404" first, however they were written. */
  #entries(holder: Value): string {
    return listOf(
      '[',
      membersOf(holder).map(({ key, value }) => `[${stringOf(key)}, ${this.#value(value)}]`),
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

function isData(value: Value): boolean {
  return (
    !isPlaceholder(value) && value.kind !== 'map' && membersOf(value).every((member) => isData(member.value))
  );
}
