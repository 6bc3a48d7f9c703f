// A map replaces a component by writing its name again. Autowiring goes by type, and may bring back what was replaced.

import type { Definition } from '../../maps/definitions/definition.js';
import { memberOf } from '../../maps/tree.js';
import type { TypeShape } from '../typescript/declared.js';
import type { Wiring } from '../wiring.js';
import { isWritten, type Candidate } from './candidates.js';
import type { DiscoveredClass } from './classes.js';
import { casesOf, makerOfReplaced, targetOf, valuesIn, withoutExtension } from './definitions.js';
import type { Inventory } from './inventory.js';
import { usualNameOf } from './names.js';
import { coreOf } from './relations.js';
import type { AutowireContext } from './slots.js';

export class Replacements {
  /** By the name of a component, the export of a class, or the origin of one, this is the name that was written again. */
  readonly #replacers = new Map<unknown, string>();

  constructor(
    private readonly context: AutowireContext,
    private readonly wiring: Wiring,
    private readonly inventory: Inventory,
  ) {
    for (const each of wiring.replaced)
      for (const key of [...keysOf(each), ...inventory.classesOfReplaced(each)])
        this.#replacers.set(key, each.name);
  }

  /** Finds the written component that is meant to stand in place of a candidate. */
  replacerOf(candidate: Candidate, wanted: TypeShape): string | undefined {
    if (!isWritten(candidate))
      return this.#replacerOfClass(candidate.discovered!) ?? this.#standInFor(candidate.discovered!, wanted);
    // An imported alias or choice led to the candidate, and its name now stands for something else.
    const name = this.#replacers.get(candidate.name);
    const replacer = this.context.candidates.named(name ?? '');
    return replacer && !replacer.standsFor.has(candidate.instance) && replacer !== candidate
      ? name
      : undefined;
  }

  /** Finds a component that is omitted under the usual name for a type, and so was meant to switch that off. */
  switchOf(type: TypeShape): string | undefined {
    const { alias, named } = coreOf(type);
    const name = this.context.candidates.nameLike(usualNameOf((alias ?? named)?.origin.name ?? ''));
    return this.context.candidates.named(name ?? '')?.shape.form === 'nullish' ? name : undefined;
  }

  /** Tells whether an imported definition of the holder referred to a component. */
  wasGiven(holder: string, { name, aliases }: Candidate): boolean {
    return this.wiring.replaced
      .filter((each) => each.name === holder)
      .flatMap((each) => valuesIn(each.read().value).map(targetOf))
      .some((target) => target !== undefined && [name, ...aliases].includes(target));
  }

  /** A component `sendEmail` of another class is meant in place of `SendEmail`, wherever both would do. */
  #standInFor({ name, className = '', origin }: DiscoveredClass, wanted: TypeShape): string | undefined {
    const { candidates, relations } = this.context;
    const usualName = candidates.nameLike(usualNameOf(className));
    const other = candidates.namesakeOf(usualName, name);
    if (!other || this.inventory.classesMadeBy(other.name).includes(origin)) return undefined;
    return relations.fits(other.shape, wanted, 'all') ? usualName : undefined;
  }

  /** A component also replaces a class if it has the name of that, or is omitted or untyped under the usual name for it. */
  #replacerOfClass({
    name,
    className = '',
    origin,
    file,
    path,
    exportName,
  }: DiscoveredClass): string | undefined {
    const { candidates } = this.context;
    if (className !== name && this.wiring.nodes.has(className) && !candidates.named(className)?.discovered)
      return className;
    const usualName = candidates.nameLike(usualNameOf(className));
    const form = candidates.named(usualName ?? '')?.shape.form;
    if (form === 'nullish' || form === 'top') return usualName;
    if (this.#replacers.size === 0) return undefined;
    const keys = [name, origin, exportKeyOf(file.path, exportName), exportKeyOf(path, exportName)];
    return keys.map((key) => this.#replacers.get(key)).find(Boolean);
  }
}

/** A map may name a class or one of its static methods, or refer to other components. */
function keysOf(definition: Definition): string[] {
  const tree = definition.read().value;
  if (tree.kind === 'mapping' && memberOf(tree, 'cases')) return casesOf(tree);
  if (targetOf(tree) !== undefined) return memberOf(tree, 'property') ? [] : [targetOf(tree)!];
  const maker = makerOfReplaced(definition);
  return maker ? maker.paths.map((path) => exportKeyOf(path, maker.members[0]!)) : [];
}

function exportKeyOf(path: string, exportName: string): string {
  return `${withoutExtension(path)}#${exportName}`;
}
