import { COST } from '../../errors/budget.js';
import { combineFaults } from '../../errors/component-factory-error.js';
import type { SourceRange } from '../../errors/diagnostic.js';
import { didYouMean, nearest, quote } from '../../errors/text.js';
import type { Call, Lifetime, SpecData } from '../../specs/spec-data.js';
import type { Member, Tree } from '../tree.js';
import type { Definition } from './definition.js';
import { FieldReader, isNothing, type Fields } from './fields.js';
import { LIFETIME_KEYS, readLifetime } from './lifetimes.js';
import { readTags } from './tags.js';
import { VALUE_KEYS, ValueReader, type Wrapping } from './values.js';

const BUILD_KEYS = ['properties', 'calls', 'init', 'dispose', 'async', 'autowire', ...LIFETIME_KEYS];

/** The keys of a component of any kind. */
export const COMMON_KEYS = ['as', 'tags', 'decorates'];

/** The keys of each kind of component. The first kind whose key a definition has is the kind of that definition. */
const KEYS = {
  provided: ['provided', 'className', ...LIFETIME_KEYS],
  className: ['className', 'constructor', ...BUILD_KEYS],
  factory: ['factory', 'args', ...BUILD_KEYS],
  ...VALUE_KEYS,
} as const;

const KINDS = Object.keys(KEYS) as (keyof typeof KEYS)[];

/** Lists the keys that a component may have, if it is made by a class or a function. */
export function keysOfMade(definition: Definition): readonly string[] {
  const kind = (['className', 'factory'] as const).find((key) => definition.peek(key));
  return kind ? [...KEYS[kind], ...COMMON_KEYS] : [];
}

const NO_PLACES: ReadonlyMap<string, SourceRange | undefined> = new Map();

/** What reading a component needs to know from outside its own definition. */
export interface ComponentContext {
  /** Whether each list and mapping should know where its members are. Only the commands ask. */
  readonly locatesMembers: boolean;
  readonly wrapping?: Wrapping | undefined;
  /** For a decorator: the lifetime of what it wraps. */
  readonly lifetime?: Lifetime | undefined;
  /** For a decorator: the definition that has the `as` of what it wraps. */
  readonly declarer?: Definition | undefined;
}

/** The one way from a definition to what a spec says, for every format. Throws all its faults as one. */
export function readComponent(definition: Definition, context: ComponentContext): Partial<SpecData> {
  const { source, name } = definition;
  const reader = new ValueReader(source, name, context.locatesMembers, context.wrapping);
  const data = readFields(reader, definition, context);
  if (reader.faults.length > 0) throw combineFaults(reader.faults);
  return data!;
}

function readFields(
  reader: ValueReader,
  definition: Definition,
  context: ComponentContext,
): Partial<SpecData> | undefined {
  const { name, source, defaults } = definition;
  const member = definition.read();
  const tree = member.value;
  const fields = tree.kind === 'mapping' ? reader.fields(tree) : new Map<string, Member>();
  const locate = (key: string): SourceRange | undefined => {
    const field = fields.get(key);
    return field && source.locate(field.value.at);
  };
  const declarer = fields.has('as') ? definition : context.declarer;
  const declared = declarer === definition ? fields.get('as') : declarer?.peek('as');
  const origin = {
    from: source.from,
    name: source.locate(member.at),
    target: locate('className') ?? locate('factory') ?? source.locate(tree.at),
    as: declared && (locate('as') ?? locate('decorates')),
    asFrom: declarer?.source.from,
    init: locate('init'),
    dispose: locate('dispose'),
    properties: NO_PLACES,
  };

  if (tree.kind !== 'mapping' && !isNothing(tree))
    return { kind: 'value', args: [reader.value(tree)], origin };
  // A fault in an inherited `as` is reported by the component that wrote it, so it is dropped here.
  const typeReader = declarer && declarer !== definition ? new FieldReader(declarer.source) : reader;
  const common = { as: typeReader.exportName(declared), tags: readTags(reader, fields.get('tags')), origin };
  reader.name(fields.get('decorates'));
  if (fields.has('provided') && !reader.flag(fields.get('provided'))) fields.delete('provided');
  const kind = KINDS.find((key) => fields.has(key));
  if (!kind) return reportKindless(reader, name, member, fields);
  if (kind !== 'provided' && kind !== 'className' && kind !== 'factory') {
    return { kind: 'value', args: [reader.valueOfKind(kind, fields, 0, COMMON_KEYS)], ...common };
  }

  const noun = { provided: 'a provided', className: 'a class', factory: 'a function' }[kind];
  reader.allow(fields, [...KEYS[kind], ...COMMON_KEYS], `${noun} component`);
  if (kind === 'provided') {
    const lifetime = readLifetime(reader, fields) ?? 'shared';
    if (lifetime === 'transient')
      reader.fail(member.at, 'a provided component is shared or scoped, not transient');
    return { kind, target: reader.target(fields.get('className')), lifetime, ...common };
  }
  if (reader.flag(fields.get('autowire')) ?? (!fields.has('autowire') && defaults.autowire))
    return reader.needsTypes(member.at, `${quote(name)} is autowired`);
  const places = new Map<string, SourceRange | undefined>();
  return {
    ...(kind === 'factory'
      ? readFactory(reader, fields.get(kind)!)
      : { kind: 'class', target: reader.target(fields.get(kind)) }),
    args: reader.arguments(fields.get(kind === 'factory' ? 'args' : 'constructor')),
    properties: readProperties(reader, fields.get('properties')?.value, places),
    calls: readCalls(reader, fields.get('calls')?.value),
    init: reader.name(fields.get('init')),
    dispose: reader.name(fields.get('dispose')),
    isAsync: reader.flag(fields.get('async')),
    lifetime: readLifetime(reader, fields) ?? context.lifetime ?? defaults.lifetime ?? 'transient',
    ...common,
    origin: places.size > 0 ? { ...origin, properties: places } : origin,
  };
}

function reportKindless(reader: ValueReader, name: string, member: Member, fields: Fields): undefined {
  const known: readonly string[] = [...Object.values(KEYS).flat(), ...COMMON_KEYS];
  const unknown = [...fields.values()].filter(({ key }) => !known.includes(key));
  for (const { key, at } of unknown)
    reader.fail(at, `a component has no key ${quote(key)}.`, didYouMean(key, known));
  // A mistyped `className` is one fault, not two.
  const hasMistypedKind = unknown.some(({ key }) => KINDS.some((kind) => kind === nearest(key, known)));
  if (hasMistypedKind) return undefined;
  if (fields.has('cases'))
    return reader.fail(member.at, 'cases needs env, which names the variable that chooses');
  if (name === 'defaults')
    return reader.fail(member.at, 'defaults stands at the top of a map, beside components');
  const advice = `Give it one of ${KINDS.slice(1).join(', ')} or provided.`;
  return reader.fail(member.at, `${quote(name)} has no class.`, advice);
}

function readFactory(reader: ValueReader, member: Member): Partial<SpecData> {
  const tree = member.value;
  if (tree.kind !== 'mapping') return { kind: 'function', target: reader.target(member) };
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
  places: Map<string, SourceRange | undefined>,
): Map<string, unknown> {
  const properties = new Map<string, unknown>();
  if (tree?.kind === 'mapping') {
    reader.spend(tree.members.length * COST.step, tree.at);
    for (const [key, { at, value }] of reader.members(tree, 'property')) {
      properties.set(key, reader.value(value));
      places.set(key, reader.source.locate(at));
    }
  } else if (tree && !isNothing(tree)) {
    reader.reject(tree, 'properties must be a mapping of names to values');
  }
  return properties;
}

function readCalls(reader: ValueReader, tree: Tree | undefined): Call[] | undefined {
  if (!tree || isNothing(tree)) return undefined;
  if (tree.kind !== 'list')
    return reader.reject(tree, 'calls must be a list, with { method, args } for each call');
  reader.spend(tree.items.length * COST.step, tree.at);
  return tree.items.flatMap((item) => {
    if (item.kind !== 'mapping')
      return reader.reject(item, 'a call is written { method: name, args: [...] }') ?? [];
    const fields = reader.fields(item);
    const faultsBefore = reader.faults.length;
    reader.allow(fields, ['method', 'args'], 'a call');
    const method = fields.get('method');
    if (!method && reader.faults.length === faultsBefore) reader.fail(item.at, 'a call needs a method');
    return {
      method: reader.name(method) ?? '',
      args: reader.arguments(fields.get('args'), false),
      location: reader.source.locate((method?.value ?? item).at),
    };
  });
}
