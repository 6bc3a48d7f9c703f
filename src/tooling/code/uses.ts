// Building a component uses its class, its members and those of others. `check` probes each use, and a module repeats it.

import type { SourceRange } from '../../errors/diagnostic.js';
import { quote } from '../../errors/text.js';
import type { PlanNode, Step } from '../../plan/plan-node.js';
import type { ComponentReference } from '../../specs/component-reference.js';
import { locateMember, membersOf, namedValueOf, toValue, UNDEFINED } from '../../specs/values.js';
import type { CallKind } from '../typescript/declared.js';
import {
  variantsOf,
  type CodeContext,
  type Uniformity,
  type ValueSite,
  type ValueVariant,
} from './variants.js';

export interface Call {
  /** Messages call the class, function or method by this name. */
  readonly name: string;
  readonly args: readonly ValueSite[];
  readonly location: SourceRange | undefined;
}

export type Use = MakerUse | MethodUse | PropertyUse | DeclarationUse | SelectionUse;

/** A class is constructed, or a function is called. */
export interface MakerUse extends Call {
  readonly kind: CallKind;
  readonly code: string;
}

/** Without a receiver, the method is one of the component's own. */
export interface MethodUse extends Call {
  readonly kind: 'method';
  readonly method: string;
  readonly receiver?: string;
  /** In messages, the role comes before the name of the method, as in "init connect()". */
  readonly role: string;
}

/** The call is that of the setter. Where there is none, the field is assigned. */
export interface PropertyUse extends Call {
  readonly kind: 'property';
  readonly step: Step;
}

/** The component has to fit its `as`. A value is written out, so that a wrong member is found at its own line. */
export interface DeclarationUse {
  readonly kind: 'declaration';
  readonly site: ValueSite;
  readonly variants: () => ValueVariant[];
}

/** A reference injects a member of its component. */
export interface SelectionUse {
  readonly kind: 'selection';
  readonly reference: ComponentReference;
  readonly keys: readonly string[];
}

/** The compiler has shown that a component fits its classes only if these parts of it are written in another way. */
export interface Irregularities {
  /** These properties have a field and no setter. */
  readonly fields: Set<string>;
  /** A dot does not reach these members: they are private, or they or their holders may be missing. */
  readonly hiddenMembers: Set<string>;
  /** These calls, by name, need one type for all the members of each `Map`, or of each collection. */
  readonly uniformCalls: Map<string, Uniformity>;
  /** At these places, a text stands for the member of an enum. */
  readonly enumPlaces: ReadonlySet<string> | undefined;
}

/** A component has a known type of its own if a method makes it, or if the compiler knows the export that it names. */
export function isTyped(node: PlanNode, { imports, facts }: CodeContext): boolean {
  const target = imports.mentionOf(node, 'target');
  const fact = target && facts.exports?.get(target);
  return node.spec.receiver !== undefined || fact?.kind === 'value' || fact?.kind === 'type';
}

export function usesOf(node: PlanNode, context: CodeContext): Use[] {
  const { imports, facts } = context;
  const hasType = isTyped(node, context);
  const declared = imports.mentionOf(node, 'as');
  const isDeclared = declared && facts.exports?.get(declared)?.kind === 'type';
  const selections = node.links.edges.flatMap(({ source: reference }): SelectionUse | [] => {
    const keys = reference.options.property?.split('.');
    return keys ? { kind: 'selection', reference, keys } : [];
  });
  return [
    ...(hasType && node.spec.kind !== 'provided' ? [makingOf(node, context)] : []),
    ...(hasType ? memberUsesOf(node) : []),
    ...(isDeclared && (hasType || node.spec.kind === 'value') ? [declarationOf(node, context)] : []),
    ...selections,
  ];
}

function makingOf(node: PlanNode, { imports }: CodeContext): Use {
  const { kind, target, receiver, args, origin } = node.spec;
  const name = (target as string).replace(/^.+#(?!default$)/, '');
  const location = origin?.target;
  if (receiver) {
    const sites = argumentSitesOf(args, `${receiver.name}.${name}`);
    return { ...methodUseOf(name, sites, location), receiver: receiver.name };
  }
  const code = imports.codeOf(imports.mentionOf(node, 'target')!);
  return {
    kind: kind === 'class' ? 'construct' : 'call',
    code,
    name,
    args: argumentSitesOf(args, name),
    location,
  };
}

/** Lists the setters, the calls, and the init and dispose methods. */
function memberUsesOf({ spec, links }: PlanNode): Use[] {
  const properties = links.steps
    .filter(({ kind }) => kind === 'set')
    .map((step): PropertyUse => {
      const { key, method, location } = step;
      const value = toValue(spec.properties.get(key));
      const site: ValueSite = { value, place: `property ${quote(key)}`, location, position: 'item' };
      return { kind: 'property', step, name: `${method}()`, args: [site], location };
    });
  const calls = (spec.calls ?? []).map(({ method, args, location }) =>
    methodUseOf(method, argumentSitesOf(args, `${method}()`), location),
  );
  const hooks = (['init', 'dispose'] as const).flatMap((hook) => {
    const method = spec[hook];
    return method === undefined ? [] : methodUseOf(method, [], spec.origin?.[hook], `${hook} `);
  });
  return [...properties, ...calls, ...hooks];
}

function methodUseOf(
  method: string,
  args: Call['args'],
  location: Call['location'],
  role: string = '',
): MethodUse {
  return { kind: 'method', method, role, name: `${role}${method}()`, args, location };
}

function declarationOf(node: PlanNode, context: CodeContext): DeclarationUse {
  const { spec } = node;
  const { types } = context;
  const site: ValueSite = {
    value: namedValueOf(spec) ?? UNDEFINED,
    place: `its type ${spec.as!.replace(/^.+#/, '')}`,
    location: spec.origin?.as,
    position: 'argument',
  };
  const variants = (): ValueVariant[] =>
    spec.kind === 'value'
      ? variantsOf(context, site)
      : [{ site, code: types.standIn(types.ownTypeOf(node)) }];
  return { kind: 'declaration', site, variants };
}

function argumentSitesOf(values: readonly unknown[], callee: string): ValueSite[] {
  const list = toValue(values);
  return membersOf(list).map(({ key, value }, i) => ({
    value,
    place: `argument ${i + 1} of ${callee}`,
    location: locateMember(list, key),
    position: 'argument',
  }));
}
