import { combineFaults, type MapLocation } from '../../errors/component-factory-error.js';
import { nearest, quote, suggest } from '../../errors/text.js';
import { specOf, type ComponentSpec } from '../../specs/component-spec.js';
import { LIFETIMES, type Lifetime, type SpecData } from '../../specs/spec-data.js';
import type { Member, Source, Tree } from '../tree.js';
import { isNothing, type Fields } from './fields.js';
import { VALUE_KEYS, ValueReader } from './values.js';

/** One component as a map wrote it. */
export interface Definition {
  readonly name: string;
  readonly member: Member;
  readonly source: Source;
}

const LIFETIME_KEYS = ['shared', 'singleton', 'scope'];
const BUILD_KEYS = ['properties', 'init', 'dispose', ...LIFETIME_KEYS];

/** The keys of each kind of component. The first that a definition has decides its kind. */
const KEYS = {
  provided: ['provided', 'className', ...LIFETIME_KEYS],
  className: ['className', 'constructor', ...BUILD_KEYS],
  factory: ['factory', 'args', ...BUILD_KEYS],
  ...VALUE_KEYS,
} as const;

const KINDS = Object.keys(KEYS) as (keyof typeof KEYS)[];

/** The one way from a definition to a spec, for every format. */
export function specFrom(definition: Definition): ComponentSpec {
  const reader = new ValueReader(definition.source);
  const data = readComponent(reader, definition);
  if (reader.faults.length > 0) throw combineFaults(reader.faults);
  return specOf(data!);
}

function readComponent(
  reader: ValueReader,
  { name, member, source }: Definition,
): Partial<SpecData> | undefined {
  const tree = member.value;
  const fields = tree.kind === 'mapping' ? reader.fields(tree) : new Map<string, Member>();
  const locate = (key: string): MapLocation | undefined => {
    const field = fields.get(key);
    return field && source.locate(field.value.at);
  };
  const places = new Map<string, MapLocation | undefined>();
  const origin = {
    from: source.from,
    name: source.locate(member.at),
    target: locate('className') ?? locate('factory') ?? source.locate(tree.at),
    as: locate('as'),
    init: locate('init'),
    dispose: locate('dispose'),
    properties: places,
  };

  if (tree.kind !== 'mapping' && !isNothing(tree))
    return { kind: 'value', args: [reader.value(tree)], origin };
  const common = { as: readExportName(reader, fields.get('as')), origin };
  fields.delete('as');
  if (fields.has('provided') && !reader.flag(fields.get('provided'))) fields.delete('provided');
  const kind = KINDS.find((key) => fields.has(key));
  if (!kind) return reportKindless(reader, name, member, fields);
  if (kind !== 'provided' && kind !== 'className' && kind !== 'factory') {
    return { kind: 'value', args: [reader.valueOfKind(kind, fields, 0)], ...common };
  }

  reader.allow(
    fields,
    KEYS[kind],
    `${{ provided: 'a provided', className: 'a class', factory: 'a function' }[kind]} component`,
  );
  if (kind === 'provided') {
    const lifetime = readLifetime(reader, fields) ?? 'shared';
    if (lifetime === 'transient')
      reader.fail(member.at, 'a provided component is shared or scoped, not transient');
    return { kind, target: readTarget(reader, fields.get('className')), lifetime, ...common };
  }
  return {
    ...(kind === 'factory'
      ? readFactory(reader, fields.get(kind)!)
      : { kind: 'class', target: readTarget(reader, fields.get(kind)) }),
    args: reader.arguments(fields.get(kind === 'factory' ? 'args' : 'constructor')),
    properties: readProperties(reader, fields.get('properties')?.value, places),
    init: reader.name(fields.get('init')),
    dispose: reader.name(fields.get('dispose')),
    lifetime: readLifetime(reader, fields) ?? 'transient',
    ...common,
  };
}

function reportKindless(reader: ValueReader, name: string, member: Member, fields: Fields): undefined {
  const known: readonly string[] = Object.values(KEYS).flat();
  const unknown = [...fields.values()].filter(({ key }) => !known.includes(key));
  for (const { key, at } of unknown)
    reader.fail(at, `a component has no key ${quote(key)}.${suggest(key, known)}`);
  // A mistyped `className` is one fault, not two.
  const hasMistypedKind = unknown.some(({ key }) => KINDS.some((kind) => kind === nearest(key, known)));
  if (hasMistypedKind) return undefined;
  return reader.fail(
    member.at,
    `${quote(name)} has no class. Give it one of ${KINDS.slice(1).join(', ')} or provided.`,
  );
}

/** A map that is an object may hold the class or function itself. */
function readTarget(reader: ValueReader, member: Member | undefined): SpecData['target'] {
  const tree = member?.value;
  return tree?.kind === 'scalar' && typeof tree.value === 'function'
    ? (tree.value as () => unknown)
    : readExportName(reader, member);
}

function readExportName(reader: ValueReader, member: Member | undefined): string | undefined {
  const written = reader.name(member);
  if (written === undefined || !reader.source.publicNameOf) return written;
  const outcome = reader.source.publicNameOf(written);
  return 'name' in outcome ? outcome.name : reader.fail(member!.value.at, outcome.refusal);
}

function readFactory(reader: ValueReader, member: Member): Partial<SpecData> {
  const tree = member.value;
  if (tree.kind !== 'mapping') return { kind: 'function', target: readTarget(reader, member) };
  const fields = reader.fields(tree);
  reader.allow(fields, ['componentRef', 'method'], 'a factory');
  const receiver = fields.get('componentRef');
  if (!receiver || !fields.has('method'))
    reader.fail(tree.at, 'to call a method, a factory needs both componentRef and method');
  return {
    kind: 'method',
    receiver: receiver && reader.reference(receiver),
    target: reader.name(fields.get('method')),
  };
}

function readProperties(
  reader: ValueReader,
  tree: Tree | undefined,
  places: Map<string, MapLocation | undefined>,
): Map<string, unknown> {
  const properties = new Map<string, unknown>();
  if (tree?.kind === 'mapping') {
    for (const [key, { at, value }] of reader.members(tree, 'property')) {
      properties.set(key, reader.value(value));
      places.set(key, reader.source.locate(at));
    }
  } else if (tree && !isNothing(tree)) {
    reader.reject(tree, 'properties must be a mapping of names to values');
  }
  return properties;
}

function readLifetime(reader: ValueReader, fields: Fields): Lifetime | undefined {
  const [first, second] = [...fields.values()].filter(({ key }) => LIFETIME_KEYS.includes(key));
  if (second) return reader.fail(second.at, `write ${first!.key} or ${second.key}, not both`);
  if (first?.key === 'scope') return reader.word(first, LIFETIMES);
  const shared = reader.flag(first);
  if (shared === undefined) return undefined;
  return shared ? 'shared' : 'transient';
}
