import { basename } from 'node:path';
import { SCRIPT_EXTENSION } from '../../classes/module-files.js';
import { parseModuleName } from '../../classes/module-names.js';
import { isEdge, type PlanNode, type Step } from '../../plan/plan-node.js';
import { indirectionOf } from '../../specs/component-reference.js';
import { membersOf, toValue, type Value } from '../../specs/values.js';
import type { Autowired } from '../autowire/autowire.js';
import { UNDECIDED } from '../autowire/definitions.js';
import { charge, TOOLING_COST } from '../costs.js';
import { placeholdersOf, type Wiring } from '../wiring.js';

/** A component is described in plain text, which each format escapes in its own way. */
export interface DrawnComponent {
  readonly name: string;
  /** The caption says what the component is, and gives its scope. */
  readonly caption: string;
  /** The short caption names classes and types without their modules. */
  readonly shortCaption: string;
  readonly arrows: readonly Arrow[];
  /** The notes name the parameters that autowiring left out, and say how many warnings the component has. */
  readonly notes: readonly string[];
}

export interface Arrow {
  readonly to: string;
  /** The role says where the dependency is injected. */
  readonly role: string;
  /** The reasons say why this component was chosen. There are none if the map names it directly. */
  readonly reasons: readonly string[];
  readonly options: readonly string[];
  readonly deferred: boolean;
}

export function labelOf({ role, reasons, options }: Arrow): string {
  return [role, ...reasons, ...options].join(', ');
}

export function boxOf(node: PlanNode, linked: Autowired): DrawnComponent {
  const { as, tags } = node.spec;
  const captionWith = (nameOf: (written: string) => string): string[] => [
    ...describeKind(node, linked.wiring, nameOf),
    ...(as === undefined ? [] : [`as ${nameOf(as)}`]),
    ...[...(tags?.keys() ?? [])].map((tag) => `tag ${tag}`),
  ];
  charge(linked.wiring.budget, `arrows of ${node.name}`, node.links.edges.length * TOOLING_COST.arrow);
  const short = captionWith(shortNameOf);
  const leftOut = leftOutOf(node, linked);
  const warnings = linked.warnings?.get(node.name) ?? [];
  const isNamedAsItsClass = node.spec.kind === 'class' && short[0] === node.name;
  return {
    name: node.name,
    caption: captionWith((written) => written).join(', '),
    shortCaption: short.slice(isNamedAsItsClass ? 1 : 0).join(', '),
    arrows: arrowsOf(node, linked),
    notes: words(
      leftOut.length > 0 && `left out ${leftOut.join(', ')}`,
      warnings.length > 0 && `${warnings.length} warning${warnings.length === 1 ? '' : 's'}`,
    ),
  };
}

/** The name of a decorated component is an alias, so what autowiring left out is shown at the component that it wraps. */
export function leftOutOf({ name }: PlanNode, { wiring: { map }, leftOut }: Autowired): readonly string[] {
  const isAlias = map.layerOf(name)?.outermost !== undefined;
  return (isAlias ? undefined : leftOut?.get(map.definitionOf(name)!.name)) ?? [];
}

function arrowsOf(node: PlanNode, { wiring, reasonsOf }: Autowired): Arrow[] {
  const written = writtenReasonsOf(node, wiring);
  const { wrapping, outermost } = wiring.map.layerOf(node.name) ?? {};
  const decided = outermost === undefined ? reasonsOf?.(wiring.map.definitionOf(node.name)!) : undefined;
  const arrows = new Map<string, Arrow>();
  for (const step of node.links.steps) {
    for (const [position, input] of step.inputs.entries()) {
      if (!isEdge(input) || input.isPrerequisite) continue;
      const { name, options } = input.source;
      const indirection = indirectionOf(options);
      const { rule, place, isDiscovered } = decided?.get(name)?.shift() ?? {};
      const arrow: Arrow = {
        to: input.target.name,
        role: words(roleOf(step, position), place).join(' '),
        reasons: words(
          ...(written.get(input.source) ?? []),
          name === wrapping?.inner && 'wrapped',
          name === outermost && 'decorator',
          rule,
          isDiscovered && 'discovered',
        ),
        options: words(
          options.property && `property ${options.property}`,
          options.optional && 'optional',
          indirection,
          options.shared !== undefined && (options.shared ? 'shared instance' : 'own instance'),
        ),
        deferred: indirection !== undefined,
      };
      arrows.set(JSON.stringify(arrow), arrow);
    }
  }
  // A reference to what is unknown, or cannot be read, has no edge.
  const lost = new Set(node.links.faults.map(({ path }) => path[0]));
  const dangling = [...lost].filter((name) => name !== undefined).filter((name) => !wiring.nodes.has(name));
  return [
    ...arrows.values(),
    ...dangling.map((to) => ({ to, role: 'reference', reasons: [], options: [], deferred: false })),
  ];
}

function words(...all: (string | false | undefined)[]): string[] {
  return all.filter((word) => typeof word === 'string');
}

/** The reasons of a written reference are the cases that it is inside, and the tag that it comes from. */
function writtenReasonsOf(node: PlanNode, wiring: Wiring): Map<unknown, string[]> {
  const reasons = new Map<unknown, string[]>();
  for (const { value, cases } of placeholdersOf(node)) {
    const inside = cases.map((key) => `case ${key}`);
    reasons.set(value.source, inside);
    if (value.kind !== 'tagged') continue;
    const collection = wiring.collectionOf(value.source);
    for (const member of collection ? membersOf(collection) : [])
      reasons.set(member.value.source, [...inside, `tagged ${value.source.tag}`]);
  }
  return reasons;
}

function roleOf({ kind, key, method }: Step, position: number): string {
  if (kind === 'set') return `setter ${key}`;
  if (kind === 'call') return `call ${method}`;
  if (kind === 'value') return 'value';
  return kind === 'method' && position === 0 ? 'receiver' : 'argument';
}

/** A default export goes by the name of its file or package. */
function shortNameOf(written: string): string {
  const named = parseModuleName(written);
  if (!named) return written;
  const [first, ...rest] = named.members;
  const name = first === 'default' ? basename(named.specifier).replace(SCRIPT_EXTENSION, '') : first;
  return [name, ...rest].join('.');
}

/** Says what a component is and, if it has a scope of its own, what that scope is. */
export function describeKind(
  { name, registration, lifetime }: PlanNode,
  wiring: Wiring,
  nameOf: (written: string) => string,
): string[] {
  const { kind, target, receiver, args } = registration.spec;
  if (kind === 'class') return [nameOf(target as string), lifetime];
  if (kind === 'provided') return ['provided', lifetime];
  if (kind !== 'value')
    return [`${receiver ? `${receiver.name}.${target as string}` : nameOf(target as string)}()`, lifetime];
  if (wiring.map.layerOf(name)?.outermost !== undefined) return ['decorated'];
  return [describeValue(toValue(args[0]), wiring, nameOf)];
}

function describeValue({ kind, source }: Value, wiring: Wiring, nameOf: (written: string) => string): string {
  switch (kind) {
    case 'reference':
      return wiring.map.has(source.name) && !source.options.property ? 'alias' : 'value';
    case 'env':
      return source.name === UNDECIDED ? 'not wired' : `env ${source.name}`;
    case 'export':
      return `export ${nameOf(source.name)}`;
    case 'choice':
      return `choice by env ${source.name}`;
    case 'tagged':
      return `tagged ${source.tag}`;
    case 'omitted':
      return 'omitted';
    case 'list':
    case 'object':
    case 'map':
    case 'constant':
      return 'value';
  }
}
