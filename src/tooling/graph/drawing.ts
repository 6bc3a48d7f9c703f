import { isEdge, type PlanNode, type Step } from '../../plan/plan-node.js';
import { indirectionOf } from '../../specs/component-reference.js';
import { EnvironmentValue } from '../../specs/environment-value.js';
import { ExportedValue } from '../../specs/exported-value.js';
import { isChoice, isReference, isTagged } from '../../specs/values.js';
import { partsOf, placeholdersOf } from '../values.js';
import type { Wiring } from '../wiring.js';

/** What is drawn of a component, in plain text that each format escapes in its own way. */
export interface Box {
  readonly name: string;
  /** What it is, and its scope. */
  readonly caption: string;
  readonly arrows: readonly Arrow[];
}

export interface Arrow {
  readonly to: string;
  readonly label: string;
  readonly deferred: boolean;
}

export function boxOf(node: PlanNode, wiring: Wiring): Box {
  const reasons = reasonsOf(node, wiring);
  const wrapped = wiring.map.layerOf(node.name)?.wrapping?.inner;
  const arrows = new Map<string, Arrow>();
  for (const step of node.links.steps) {
    for (const [position, input] of step.inputs.entries()) {
      if (!isEdge(input) || input.isPrerequisite) continue;
      const { options } = input.source;
      const indirection = indirectionOf(options);
      const words = [
        roleOf(step, position),
        ...(reasons.get(input.source) ?? []),
        input.target.name === wrapped && 'wrapped',
        options.property && `property ${options.property}`,
        options.optional && 'optional',
        indirection,
        options.shared !== undefined && (options.shared ? 'shared instance' : 'own instance'),
      ];
      const arrow: Arrow = {
        to: input.target.name,
        label: words.filter(Boolean).join(', '),
        deferred: indirection !== undefined,
      };
      arrows.set(JSON.stringify(arrow), arrow);
    }
  }
  const { as, tags } = node.spec;
  const caption = [
    captionOf(node, wiring),
    ...(as === undefined ? [] : [`as ${as}`]),
    ...[...(tags?.keys() ?? [])].map((tag) => `tag ${tag}`),
  ];
  return { name: node.name, caption: caption.join(', '), arrows: [...arrows.values()] };
}

/** The cases that each reference is inside, and the tag that it comes from. */
function reasonsOf(node: PlanNode, wiring: Wiring): Map<unknown, string[]> {
  const reasons = new Map<unknown, string[]>();
  for (const { placeholder, cases } of placeholdersOf(node)) {
    const words = cases.map((key) => `case ${key}`);
    reasons.set(placeholder, words);
    if (!isTagged(placeholder)) continue;
    for (const [, member] of partsOf(wiring.collectionOf(placeholder)))
      reasons.set(member, [...words, `tagged ${placeholder.tag}`]);
  }
  return reasons;
}

function roleOf({ kind, key, method }: Step, position: number): string {
  if (kind === 'set') return `setter ${key}`;
  if (kind === 'call') return `call ${method}`;
  if (kind === 'value') return 'value';
  return kind === 'method' && position === 0 ? 'receiver' : 'argument';
}

function captionOf({ name, registration, lifetime }: PlanNode, wiring: Wiring): string {
  const { kind, target, receiver, args } = registration.spec;
  if (kind === 'class') return `${target as string}, ${lifetime}`;
  if (kind === 'provided') return `provided, ${lifetime}`;
  if (kind !== 'value') return `${receiver ? `${receiver.name}.` : ''}${target as string}(), ${lifetime}`;
  const [value] = args;
  if (wiring.map.layerOf(name)?.outermost !== undefined) return 'decorated';
  if (value instanceof EnvironmentValue) return `env ${value.name}`;
  if (value instanceof ExportedValue) return `export ${value.name}`;
  if (isChoice(value)) return `choice by env ${value.name}`;
  if (isTagged(value)) return `tagged ${value.tag}`;
  return isReference(value) && wiring.defines(value.name) && !value.options.property ? 'alias' : 'value';
}
