// A draft is the map before anything is decided. It can be linked, so the compiler can tell the types of its components.

import { FileDefinition, type Definition } from '../../maps/definitions/definition.js';
import { FieldReader } from '../../maps/definitions/fields.js';
import { decoratedBy } from '../../maps/passes/decoration.js';
import { memberOf, type Mapping, type Source, type Tree } from '../../maps/tree.js';
import type { Definitions } from '../wiring.js';
import {
  argumentsKeyOf,
  isAutowired,
  list,
  mapping,
  rewriteValues,
  rewritten,
  scalar,
  undecided,
  withArguments,
} from './definitions.js';

export class Draft {
  readonly definitions = new Map<string, Definition>();
  /** Each type that an `every` names gets a provided component, only so that the type is looked up. */
  readonly typeHolders = new Map<string, Definition>();
  readonly #holderNames = new Map<string, string>();

  constructor(readonly written: Definitions) {
    for (const [name, definition] of written) {
      const every = (value: Mapping): Mapping => {
        this.#addHolder(value, definition.source);
        return undecided(value.at);
      };
      const tree = rewriteValues(definition.read().value, every);
      // A decorator of an unknown name is faulty, but its class still counts as that of a written component.
      const kept = this.decoratesUnwritten(definition) ? without(tree as Mapping, 'decorates') : tree;
      const whole = rewritten(definition, kept);
      const drafted = isAutowired(definition) ? withArguments(whole, firstArgumentsOf(whole)) : kept;
      this.definitions.set(name, rewritten(definition, drafted));
    }
  }

  decoratesUnwritten(definition: Definition): boolean {
    const target = decoratedBy(definition);
    return target !== undefined && !this.written.has(target);
  }

  /** Names the component that has the type of an `every`. */
  holderOf(every: Mapping, source: Source): string {
    return this.#holderNames.get(keyOf(every, source))!;
  }

  #addHolder(every: Mapping, source: Source): void {
    const key = keyOf(every, source);
    if (this.#holderNames.has(key)) return;
    const { at, value } = memberOf(every, 'every')!;
    const type = typeNameOf(every, source);
    let name = `every ${type ?? ''}`;
    while (this.written.has(name) || this.typeHolders.has(name)) name += "'";
    this.#holderNames.set(key, name);
    if (type === undefined) return;
    const tree = mapping(Object.entries({ provided: scalar(true, at), as: value }), at);
    this.typeHolders.set(name, new FileDefinition(name, { key: name, at, value: tree }, source, {}));
  }
}

function without(tree: Mapping, key: string): Mapping {
  return { ...tree, members: tree.members.filter((member) => member.key !== key) };
}

function typeNameOf(every: Mapping, source: Source): string | undefined {
  return new FieldReader(source).name(memberOf(every, 'every'));
}

function keyOf(every: Mapping, source: Source): string {
  return JSON.stringify([source.from, typeNameOf(every, source)]);
}

/** Arguments that are given by name are left out, as they have no position until the parameters are known. */
function firstArgumentsOf(definition: Definition): Tree {
  const given = definition.peek(argumentsKeyOf(definition)!)?.value;
  return given && given.kind !== 'mapping' ? given : list([], definition.at);
}
