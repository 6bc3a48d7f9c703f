import { basename } from 'node:path';
import { isTypeScript, SCRIPT_EXTENSION } from '../../classes/module-files.js';
import type { PlanNode } from '../../plan/plan-node.js';
import type { ExportedValue } from '../../specs/exported-value.js';
import { groupBy } from '../../support/lists.js';
import type { ExportAddress, Mention } from '../modules/class-sources.js';
import type { Destination } from '../modules/destination.js';
import { accessFor, type Access } from '../modules/interop.js';
import type { Module } from '../modules/resolution.js';
import { specifierOf } from '../modules/spelling.js';
import { accessOf, Identifiers, nameOf, stringOf } from './syntax.js';

/** A mention whose module was found. */
export interface ResolvedMention extends Mention {
  readonly source: ExportAddress;
  readonly module: Module;
}

/** One export of one module, under its local name. */
export interface Binding {
  readonly specifier: string;
  readonly exported: string;
  readonly access: Access | 'pear';
  /** The name that it is registered under. With `direct` access, also the one that it is imported as. */
  readonly name: string;
  /** What the import binds, and the constant that is then taken from that. */
  readonly imported: string;
  readonly local: string;
  /** Whether it only names a type. */
  isType: boolean;
}

/** What one file has to import to reach the classes, functions and types of a map. */
export class Imports {
  /** The mentions of packages that the file has no way to. */
  readonly unreachable: ResolvedMention[] = [];
  readonly #destination: Destination;
  readonly #identifiers = new Identifiers();
  readonly #calls = new Map<PlanNode, string>();
  readonly #bindings = new Map<string, Binding>();
  readonly #byNode: ReadonlyMap<PlanNode, ResolvedMention[]>;
  readonly #byKey: ReadonlyMap<Mention['key'], ResolvedMention>;
  readonly #bound = new Map<ResolvedMention, Binding>();

  constructor(mentions: readonly ResolvedMention[], destination: Destination) {
    this.#destination = destination;
    const specifiers = new Map<Module, string | undefined>();
    for (const mention of mentions) {
      if (!specifiers.has(mention.module))
        specifiers.set(mention.module, specifierOf(mention.module, destination));
      const specifier = specifiers.get(mention.module);
      if (specifier === undefined) this.unreachable.push(mention);
      else this.#bound.set(mention, this.#bind(specifier, mention));
    }
    this.#byNode = groupBy(this.mentions, ({ node }) => node);
    this.#byKey = new Map(this.mentions.map((mention) => [mention.key, mention]));
  }

  get bindings(): Binding[] {
    return [...this.#bindings.values()];
  }

  /** The mentions that are imported. */
  get mentions(): ResolvedMention[] {
    return [...this.#bound.keys()];
  }

  mentionsOf(node: PlanNode): readonly ResolvedMention[] {
    return this.#byNode.get(node) ?? [];
  }

  mentionOf(node: PlanNode, key: 'target' | 'as'): ResolvedMention | undefined {
    return this.mentionsOf(node).find((mention) => mention.key === key);
  }

  mentionOfValue(value: ExportedValue): ResolvedMention | undefined {
    return this.#byKey.get(value);
  }

  bindingOf(mention: ResolvedMention): Binding {
    return this.#bound.get(mention)!;
  }

  /** The code for a class, function or type. */
  codeOf(mention: ResolvedMention): string {
    return this.bindingOf(mention).local + mention.source.members.slice(1).map(accessOf).join('');
  }

  /** The name under which `registerClasses` finds the same. */
  registeredNameOf(mention: ResolvedMention): string {
    return [this.bindingOf(mention).name, ...mention.source.members.slice(1)].join('.');
  }

  /** The name of the function that gives a component its type. It clashes with no import. */
  callIdentifierOf(node: PlanNode): string {
    if (!this.#calls.has(node)) this.#calls.set(node, this.#identifiers.claim(`call ${node.name}`));
    return this.#calls.get(node)!;
  }

  /** Tells a mention from all others, whichever identifiers are handed out. */
  keyOf(mention: ResolvedMention): string {
    return JSON.stringify([this.bindingOf(mention).specifier, mention.source.members, mention.isType]);
  }

  /** The bindings in groups that share a statement. JavaScript has none for types. */
  get groups(): Binding[][] {
    const isTyped = this.#destination.language !== 'javascript';
    const groups = groupBy(
      this.bindings.filter(({ isType }) => isTyped || !isType),
      (binding) => (isNamedImport(binding) ? `${String(binding.isType)} ${binding.specifier}` : binding),
    );
    return [...groups.values()];
  }

  statementFor(group: readonly Binding[]): string {
    const { access, exported, imported, isType, specifier } = group[0]!;
    const { format, language } = this.#destination;
    const module = stringOf(specifier);
    const isNamed = isNamedImport(group[0]!);
    const list = (separator: string): string => {
      const names = group.map((each) =>
        each.exported === each.imported ? each.imported : nameOf(each.exported) + separator + each.imported,
      );
      return `{ ${names.join(', ')} }`;
    };
    if (language === 'javascript' && format === 'cjs') {
      return `const ${isNamed ? list(': ') : imported} = require(${module});`;
    }
    if (access === 'required') return `import ${imported} = require(${module});`;
    if (!isNamed) return `import * as ${imported} from ${module};`;
    const clause = exported === 'default' && group.length === 1 ? imported : list(' as ');
    return `import ${isType ? 'type ' : ''}${clause} from ${module};`;
  }

  #bind(specifier: string, { module, source, isType: namesType }: ResolvedMention): Binding {
    const [exported] = source.members;
    const isType = namesType && !source.isPear;
    // A constant is no type, so only a plain import can serve as both.
    const isPlain = module.kind === 'file' && isTypeScript(module.path) && exported !== 'default';
    const key = JSON.stringify([specifier, exported, source.isPear, isType && !isPlain]);
    let binding = this.#bindings.get(key);
    if (!binding) {
      const claim = (preferred: string): string => this.#identifiers.claim(preferred);
      const access = source.isPear
        ? 'pear'
        : isType
          ? 'direct'
          : accessFor(module, exported, this.#destination);
      const name = claim(exported === 'default' ? nameOfModule(module) : exported);
      const imported = access === 'pear' || access === 'member' ? claim(`${name} module`) : name;
      const local = access === 'default' || access === 'required' ? claim(`${name} export`) : name;
      binding = { specifier, exported, access, name, imported, local, isType };
      this.#bindings.set(key, binding);
    }
    binding.isType &&= isType;
    return binding;
  }
}

function isNamedImport({ access }: Binding): boolean {
  return access === 'direct' || access === 'default';
}

function nameOfModule(module: Module): string {
  const path = module.kind === 'file' ? module.path : module.specifier;
  return basename(path.replace(SCRIPT_EXTENSION, '').replace(/[/\\]index$/, ''));
}
