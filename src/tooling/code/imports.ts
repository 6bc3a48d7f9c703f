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

/** A mention is resolved if its module was found. */
export interface ResolvedMention extends Mention {
  readonly source: ExportAddress;
  readonly module: Module;
}

/** A binding is one export of one module, under its local name. */
export interface Binding {
  readonly specifier: string;
  readonly exported: string;
  readonly access: Access | 'pear';
  /** The export is registered under this name. With `direct` access, it is also imported under it. */
  readonly name: string;
  /** The import statement binds `imported`. Code uses `local`, which may be a constant that is taken from it. */
  readonly imported: string;
  readonly local: string;
  /** A binding that only names a type is not imported at run time. */
  isType: boolean;
  /** This is set if the export itself is injected. It may then be a variable that the program assigns. */
  isValue?: true;
}

/** Works out what one file has to import to reach the classes, functions and types of a map. */
export class Imports {
  /** The file cannot import the packages of these mentions. */
  readonly unreachable: ResolvedMention[] = [];
  readonly #destination: Destination;
  readonly #identifiers = new Identifiers();
  readonly #named = new Map<string, string>();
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

  /** These mentions are imported. */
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

  codeOf(mention: ResolvedMention): string {
    return this.bindingOf(mention).local + mention.source.members.slice(1).map(accessOf).join('');
  }

  /** The rows of a module name an export so, and `registerClasses` resolves that name. */
  registeredNameOf(mention: ResolvedMention): string {
    return [this.bindingOf(mention).name, ...mention.source.members.slice(1)].join('.');
  }

  /** Names a variable or a function for a component, after a prefix. The name clashes with no import. */
  identifierOf({ name }: PlanNode, prefix: '' | 'own' | 'call' | 'make'): string {
    const key = `${prefix} ${name}`;
    const preferred = prefix ? key : name.replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase());
    if (!this.#named.has(key)) this.#named.set(key, this.#identifiers.claim(preferred));
    return this.#named.get(key)!;
  }

  /** The key tells a mention from all others, and does not depend on which identifiers are handed out. */
  keyOf(mention: ResolvedMention): string {
    return JSON.stringify([this.bindingOf(mention).specifier, mention.source.members, mention.isType]);
  }

  /** The bindings of one group share an import statement. JavaScript has no statement for types. */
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

  #bind(specifier: string, mention: ResolvedMention): Binding {
    const { module, source, isType: namesType } = mention;
    const [exported] = source.members;
    const isType = namesType && !source.isPear;
    // A constant is not a type, so only a plain import can serve as both a value and a type.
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
    if (typeof mention.key === 'object') binding.isValue = true;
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
