import { advise } from '../../errors/diagnostic.js';
import { didYouMean, quote } from '../../errors/text.js';
import { Choice, keysOf } from '../../specs/choice.js';
import {
  conflictIn,
  ownReference,
  REFERENCE_FLAGS,
  type ComponentReference,
} from '../../specs/component-reference.js';
import { EnvironmentValue } from '../../specs/environment-value.js';
import { ExportedValue } from '../../specs/exported-value.js';
import { OMISSION } from '../../specs/omission.js';
import { TAGGED_FLAGS, TaggedComponents } from '../../specs/tags.js';
import { convert } from '../../specs/value-types.js';
import { withLocation } from '../../specs/written.js';
import type { Member, Source, Tree } from '../tree.js';
import { DataReader } from './data.js';
import { isNothing, textOf, type Fields } from './fields.js';

/** The keys of each kind of value. The first names the kind. */
export const VALUE_KEYS = {
  value: ['value', 'type'],
  componentRef: ['componentRef', ...REFERENCE_FLAGS, 'property'],
  collection: ['collection', 'type'],
  env: ['env', 'type', 'default', 'optional', 'cases'],
  tagged: ['tagged', 'type', ...TAGGED_FLAGS],
  export: ['export'],
  every: ['every', 'type', ...TAGGED_FLAGS, 'except'],
  omitted: ['omitted'],
} as const;

export type ValueKind = keyof typeof VALUE_KEYS;

const VALUE_KINDS = Object.keys(VALUE_KEYS) as ValueKind[];

/** Inside a decorator, a reference to `name` means the component `inner`. */
export interface Wrapping {
  readonly name: string;
  readonly inner: string;
}

/** Turns the values of a map into what a spec holds: data and placeholders. */
export class ValueReader extends DataReader {
  readonly #wrapping: Wrapping | undefined;

  constructor(source: Source, component: string, locatesMembers: boolean, wrapping: Wrapping | undefined) {
    super(source, component, locatesMembers);
    this.#wrapping = wrapping;
  }

  /** `depth` counts the lists and mappings around the value. */
  value(tree: Tree, depth: number = 0): unknown {
    if (tree.kind === 'list') return this.container(tree, depth, (item) => this.value(item, depth + 1));
    if (tree.kind === 'error') return this.reject(tree, '');
    if (tree.kind === 'scalar') {
      // An empty value is nearly always a mistake in the next line's indentation, so it is not read as null.
      return tree.text === ''
        ? this.fail(tree.at, 'nothing is written here.', 'Check the indentation, or write null.')
        : tree.value;
    }
    const fields = this.fields(tree);
    const kind = VALUE_KINDS.find((key) => fields.has(key));
    if (kind) return this.valueOfKind(kind, fields, depth);
    const slip = [...fields.keys()]
      .slice(0, 8)
      .map((key) => didYouMean(key, VALUE_KINDS))
      .find(Boolean);
    const forms = 'Write { componentRef: name }, { value: data }, { collection: values } or { env: NAME }.';
    return this.fail(tree.at, advise('this mapping is not a value.', slip, forms));
  }

  /** `otherKeys` are also allowed. They are the keys of a component, for a value that is a whole component. */
  valueOfKind(kind: ValueKind, fields: Fields, depth: number, otherKeys: readonly string[] = []): unknown {
    this.allow(fields, [...VALUE_KEYS[kind], ...otherKeys], `{ ${kind} }`);
    const member = fields.get(kind)!;
    switch (kind) {
      case 'componentRef':
        return this.reference(member, fields);
      case 'env':
        return fields.has('cases')
          ? this.#choice(member, fields, depth)
          : this.#variable(member, fields, depth);
      case 'tagged':
        return this.#tagged(member, fields);
      case 'every':
        return this.needsTypes(member.at, '{ every } collects by type');
      case 'export':
        return this.#export(member);
      case 'omitted':
        return convert(textOf(member.value) ?? '', 'bool') === true
          ? OMISSION
          : this.reject(
              member.value,
              'omitted can only be true.',
              'To give a value, write it in place of this.',
            );
      case 'collection':
        return this.#collection(member.value, fields, depth);
      case 'value': {
        const type = this.valueType(fields);
        return type ? this.typed(member.value, type, depth) : this.literal(member.value, depth);
      }
    }
  }

  /** Reports what only the commands can do. They rewrite such a definition before it is read, and never get here. */
  needsTypes(at: number, subject: string): undefined {
    const advice = 'Use the module that "crafty generate" writes for this map.';
    return this.fail(at, `${subject}, which takes the compiler.`, advice);
  }

  /** The values of an argument list, which is not itself a level of nesting. */
  arguments(member: Member | undefined, mayBeNamed: boolean = true): unknown[] {
    if (!member || isNothing(member.value)) return [];
    if (member.value.kind === 'list')
      return this.container(member.value, -1, (item) => this.value(item)) as unknown[];
    const message = `${member.key} must be a list, with one item for each argument`;
    const isNamed = mayBeNamed && member.value.kind === 'mapping';
    if (isNamed) this.reject(member.value, `${message}.`, 'To give them by name, add autowire: true.');
    else this.reject(member.value, message);
    return [];
  }

  reference(member: Member, fields?: Fields): ComponentReference | undefined {
    const written = this.name(member);
    const property = this.name(fields?.get('property'));
    const options = { ...this.#flags(fields, REFERENCE_FLAGS), ...(property && { property }) };
    const conflict = conflictIn(options);
    if (conflict) return this.fail(member.at, `a reference takes ${conflict}`);
    const name = written === this.#wrapping?.name ? this.#wrapping?.inner : written;
    return name ? this.#located(ownReference(name, options), member) : undefined;
  }

  #flags(fields: Fields | undefined, keys: readonly string[]): Record<string, boolean | undefined> {
    const flags: Record<string, boolean | undefined> = {};
    for (const key of keys) if (fields?.has(key)) flags[key] = this.flag(fields.get(key));
    return flags;
  }

  #collection(tree: Tree, fields: Fields, depth: number): unknown {
    const read = (item: Tree): unknown => this.value(item, depth + 1);
    if (tree.kind !== 'list' && tree.kind !== 'mapping')
      return this.reject(tree, 'a collection is a list of values, or a mapping of keys to values');
    if (!this.word(fields.get('type'), ['map'])) return this.container(tree, depth, read);
    if (tree.kind === 'mapping') return this.map(tree, depth, read);
    return this.fail(tree.at, 'the members of a collection of type map need keys');
  }

  #tagged(member: Member, fields: Fields): TaggedComponents | undefined {
    const tag = this.name(member);
    const type = this.word(fields.get('type'), ['map', 'object']);
    const flags = this.#flags(fields, TAGGED_FLAGS);
    const conflict = conflictIn(flags);
    if (conflict) return this.fail(member.at, `{ tagged } takes ${conflict}`);
    return tag
      ? this.#located(new TaggedComponents(tag, { ...(type && { type }), ...flags }), member)
      : undefined;
  }

  #export(member: Member): unknown {
    const target = this.target(member);
    return typeof target === 'string'
      ? this.#located(new ExportedValue(target, this.source.from), member)
      : target;
  }

  #variable(member: Member, fields: Fields, depth: number): EnvironmentValue | undefined {
    const name = this.name(member);
    const type = this.valueType(fields) ?? 'string';
    const isOptional = this.#isOptional(fields);
    const written = fields.get('default')?.value;
    let fallback: unknown;
    if (written && isNothing(written)) {
      fallback =
        textOf(written) === ''
          ? this.fail(written.at, 'nothing is written for default.', 'Write "" or null.')
          : null;
    } else if (written) {
      const value = this.typed(written, type, depth);
      const isText = written.kind === 'scalar' && typeof written.value === 'string';
      if (isText) fallback = written.value;
      else fallback = type === 'string' ? value : JSON.stringify(value);
    }
    if (!name || this.faults.length > 0) return undefined;
    return this.#located(new EnvironmentValue(name, type, fallback, isOptional), member);
  }

  #choice(member: Member, fields: Fields, depth: number): Choice | undefined {
    const name = this.name(member);
    const isOptional = this.#isOptional(fields);
    const type = fields.get('type');
    if (type) this.fail(type.at, 'write type or cases, not both: each case has a type of its own');
    const tree = fields.get('cases')!.value;
    if (tree.kind !== 'mapping' || tree.members.length === 0) {
      const reason = 'cases must be a mapping, with a value for each text that the variable may have';
      return this.reject(tree, reason);
    }
    const cases = this.map(tree, depth, (item) => this.value(item, depth + 1));

    const written = fields.get('default')?.value;
    const fallback = written && textOf(written);
    if (cases && written && (fallback === undefined || !cases.has(fallback))) {
      const advice = didYouMean(fallback ?? '', cases.keys()) ?? `Write one of ${keysOf(cases)}.`;
      const subject = fallback === undefined ? 'the default' : `the default ${quote(fallback)}`;
      this.reject(written, `${subject} is not the key of a case.`, advice);
    }
    if (!name || !cases || this.faults.length > 0) return undefined;
    return this.#located(new Choice(name, cases, fallback, isOptional), member);
  }

  #isOptional(fields: Fields): boolean {
    const member = fields.get('optional');
    const isOptional = this.flag(member) ?? false;
    if (isOptional && fields.has('default')) this.fail(member!.at, 'write default or optional, not both');
    return isOptional;
  }

  #located<Placeholder extends object>(placeholder: Placeholder, { value }: Member): Placeholder {
    return withLocation(placeholder, this.source.locate(value.at));
  }
}
