// A decorated name becomes an alias of its outermost decorator, and what it stood for gets a name of its own.

import { fault, type ComponentFactoryError } from '../../errors/component-factory-error.js';
import { advise, type ErrorCode, type Wording } from '../../errors/diagnostic.js';
import { didYouMean, MAX_SUGGESTIONS, quote } from '../../errors/text.js';
import type { TagOptions } from '../../specs/tags.js';
import { forEachStrongComponent } from '../../support/graph.js';
import type { Definition } from '../definitions/definition.js';
import { FieldReader } from '../definitions/fields.js';
import { tagsOf } from '../definitions/tags.js';
import type { Wrapping } from '../definitions/values.js';

/** One of the components that make up a decorated one. */
export interface Layer {
  readonly definition: Definition;
  /** The decorated name that this layer is a part of. */
  readonly partOf: string;
  /** Set for a decorated name, which becomes an alias of this decorator. */
  outermost?: string;
  /** Set with `outermost`: the new name of the definition that was decorated. */
  undecorated?: string;
  /** Set for a decorator. */
  wrapping?: Wrapping | undefined;
  readonly tags: Map<string, TagOptions>;
}

export interface Decoration {
  /** The layers by name. A component that neither decorates nor is decorated has none. */
  readonly layers: ReadonlyMap<string, Layer>;
  /** The faults by the name of the decorator. A faulty decorator decorates nothing. */
  readonly faults: ReadonlyMap<string, ComponentFactoryError>;
}

export function decorate(definitions: ReadonlyMap<string, Definition>): Decoration {
  const faults = new Map<string, ComponentFactoryError>();
  const targets = findTargets(definitions, faults);
  const layers = new Map<string, Layer>();
  // Each decorator is visited after its target, and so can take the decorated name from it.
  forEachStrongComponent(
    [...targets.keys()],
    (each) => (targets.has(each) ? [targets.get(each)!] : []),
    (members) => {
      const [definition] = members as [Definition];
      if (members.length > 1 || targets.get(definition) === definition) {
        for (const member of members) {
          faults.set(member.name, faultIn(member, `${quote(member.name)} would decorate itself`));
          targets.delete(member);
        }
      }
      for (const member of members) {
        const target = targets.get(member);
        const partOf = target ? layers.get(target.name)!.partOf : member.name;
        layers.set(member.name, { definition: member, partOf, tags: new Map() });
      }
    },
  );

  for (const [decorator, { name }] of targets) {
    const target = layers.get(name)!;
    target.undecorated ??= freeName(`${name} (undecorated)`, definitions);
    layers.get(decorator.name)!.wrapping = { name, inner: target.outermost ?? target.undecorated };
    target.outermost = decorator.name;
  }
  placeTags(layers, targets.keys());
  for (const { definition, partOf, undecorated, wrapping } of [...layers.values()]) {
    if (undecorated) layers.set(undecorated, { definition, partOf, wrapping, tags: new Map() });
  }
  return { layers, faults };
}

/** What each decorator decorates, in the order written. A faulty decorator goes into `faults` instead. */
function findTargets(
  definitions: ReadonlyMap<string, Definition>,
  faults: Map<string, ComponentFactoryError>,
): Map<Definition, Definition> {
  const targets = new Map<Definition, Definition>();
  for (const definition of definitions.values()) {
    const name = decoratedBy(definition);
    if (name === undefined) continue;
    const target = definitions.get(name);
    if (!target) {
      const advice = faults.size < MAX_SUGGESTIONS ? didYouMean(name, definitions.keys()) : undefined;
      const reason = advise(`there is no ${quote(name)} to decorate in this map or its imports.`, advice);
      faults.set(definition.name, faultIn(definition, reason, 'UNKNOWN_COMPONENT'));
    } else if (isProvided(target)) {
      const message = `${quote(name)} is provided, and what the program supplies replaces a name's decorators too.`;
      const reason = advise(message, 'Give this component a name of its own.');
      faults.set(definition.name, faultIn(definition, reason));
    } else if (isProvided(definition)) {
      const reason = 'a provided component wraps nothing, so it cannot decorate';
      faults.set(definition.name, faultIn(definition, reason));
    } else {
      targets.set(definition, target);
    }
  }
  return targets;
}

/** The decorated name gets the tags of all its layers. Its own options for a tag win over those of a decorator. */
function placeTags(layers: ReadonlyMap<string, Layer>, decorators: Iterable<Definition>): void {
  const wholes = [...layers.values()].filter(({ definition, partOf }) => definition.name === partOf);
  for (const part of [...wholes.map(({ definition }) => definition), ...decorators]) {
    const { tags } = layers.get(layers.get(part.name)!.partOf)!;
    for (const [tag, options] of tagsOf(part) ?? []) tags.set(tag, { ...options, ...tags.get(tag) });
  }
}

export function decoratedBy(definition: Definition): string | undefined {
  const member = definition.peek('decorates');
  return member && new FieldReader(definition.source).name(member);
}

export function isProvided(definition: Definition): boolean {
  return new FieldReader(definition.source).flag(definition.peek('provided')) ?? false;
}

function freeName(wish: string, taken: ReadonlyMap<string, unknown>): string {
  let name = wish;
  while (taken.has(name)) name += "'";
  return name;
}

function faultIn(
  definition: Definition,
  reason: Wording,
  code: ErrorCode = 'INVALID_MAP',
): ComponentFactoryError {
  return fault(code, reason, definition.source.locate(definition.peek('decorates')!.value.at));
}
