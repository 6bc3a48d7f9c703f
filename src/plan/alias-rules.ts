// `getComponentSpec` gives the spec of an alias, a choice or a decorated name, where the program may expect that of
// the target. A change that cannot do what it seems to is a fault.

import { fault, type ComponentFactoryError } from '../errors/component-factory-error.js';
import { advise } from '../errors/diagnostic.js';
import { quote } from '../errors/text.js';
import { aliasOf, followAliases, forwardingOf } from '../specs/aliases.js';
import { LIFETIMES } from '../specs/spec-data.js';
import type { Lookup } from './lookup.js';
import type { PlanNode } from './plan-node.js';

export function faultOfAlias(node: PlanNode, lookup: Lookup): ComponentFactoryError | undefined {
  const { name, spec } = node;
  const refuse = (target: string, consequence: string): ComponentFactoryError => {
    const message = `${quote(name)} is another name for ${target}, so it ${consequence}.`;
    return fault('INVALID_MAP', advise(message, 'Change the spec of the component that it stands for.'));
  };
  if (spec.wasAlias && spec.target === undefined) return refuse('a component', 'takes no arguments');
  if (spec.kind !== 'value') return undefined;
  if (spec.dispose !== undefined && aliasOf(spec)) return refuse('a component', 'has nothing to dispose');

  // The calls would be made again at each use, on an instance that has had them already.
  const hasCalls = (spec.init ?? spec.calls?.[0]) !== undefined && aliasOf(spec) !== undefined;
  const end = hasCalls || spec.isRescoped ? endOf(node, lookup) : undefined;
  if (!end || end.lifetime === 'transient') return undefined;
  const target = `the ${end.lifetime} ${quote(end.name)}`;
  if (hasCalls) return refuse(target, 'takes no calls or init');
  const isShorter = LIFETIMES.indexOf(spec.lifetime) > LIFETIMES.indexOf(end.lifetime);
  return isShorter ? refuse(target, `cannot be ${spec.lifetime}`) : undefined;
}

function endOf(start: PlanNode, lookup: Lookup): PlanNode | undefined {
  const first = forwardingOf(start.spec);
  try {
    let end = first && lookup.targetOf(first, start);
    if (end) followAliases(end, () => (end = lookup.targetOf(aliasOf(end!.spec)!, end!)));
    return end;
  } catch {
    return undefined; // The faulty reference is reported when it is linked.
  }
}
