import { isEdge, type PlanNode, type Step } from '../../plan/plan-node.js';
import { EnvironmentValue } from '../../specs/environment-value.js';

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

export function boxOf(node: PlanNode): Box {
  const arrows = new Map<string, Arrow>();
  for (const step of node.links.steps) {
    for (const [position, input] of step.inputs.entries()) {
      if (!isEdge(input)) continue;
      const { optional, lazy, provider, shared } = input.source.options;
      const role = roleOf(step, position);
      const words = [
        role,
        optional && 'optional',
        lazy && 'lazy',
        provider && 'provider',
        shared !== undefined && (shared ? 'shared instance' : 'own instance'),
      ];
      const arrow: Arrow = {
        to: input.target.name,
        label: words.filter(Boolean).join(', '),
        deferred: !!(lazy || provider),
      };
      arrows.set(JSON.stringify(arrow), arrow);
    }
  }
  const { as } = node.spec;
  const caption = as === undefined ? captionOf(node) : `${captionOf(node)}, as ${as}`;
  return { name: node.name, caption, arrows: [...arrows.values()] };
}

function roleOf({ kind, key }: Step, position: number): string {
  if (kind === 'set') return `setter ${key}`;
  if (kind === 'value') return 'value';
  return kind === 'method' && position === 0 ? 'receiver' : 'argument';
}

function captionOf({ spec, lifetime, links }: PlanNode): string {
  const { kind, target, receiver, args } = spec;
  if (kind === 'class') return `${target as string}, ${lifetime}`;
  if (kind === 'provided') return `provided, ${lifetime}`;
  if (kind !== 'value') return `${receiver ? `${receiver.name}.` : ''}${target as string}(), ${lifetime}`;
  if (args[0] instanceof EnvironmentValue) return `env ${args[0].name}`;
  return links.edges.some(({ source }) => source === args[0]) ? 'alias' : 'value';
}
