import { basename } from 'node:path';
import { isTypeScript, SCRIPT_EXTENSION } from '../../classes/module-files.js';
import { pearExportsOf } from '../../classes/pear-class-locator.js';
import type { PlanNode } from '../../plan/plan-node.js';
import type { ExportedValue } from '../../specs/exported-value.js';
import type { Export, Mention } from '../modules/class-sources.js';
import type { Destination } from '../modules/destination.js';
import { accessFor, type Access } from '../modules/interop.js';
import type { Module } from '../modules/resolution.js';
import { specifierOf } from '../modules/spelling.js';
import type { FunctionHelper, TypeHelper } from './helpers.js';
import { accessOf, Identifiers, nameOf, stringOf } from './syntax.js';

/** A mention whose module was found. */
export interface Resolved extends Mention {
  readonly source: Export;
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
  readonly unreachable: Resolved[] = [];
  readonly #destination: Destination;
  readonly #identifiers = new Identifiers();
  readonly #calls = new Map<PlanNode, string>();
  readonly #bindings = new Map<string, Binding>();
  readonly #mentions = new Map<PlanNode, Resolved[]>();
  readonly #exports = new Map<Mention['key'], Resolved>();
  readonly #bound = new Map<Resolved, Binding>();

  constructor(mentions: readonly Resolved[], destination: Destination) {
    this.#destination = destination;
    const specifiers = new Map<Module, string | undefined>();
    for (const mention of mentions) {
      if (!specifiers.has(mention.module))
        specifiers.set(mention.module, specifierOf(mention.module, destination));
      const specifier = specifiers.get(mention.module);
      if (specifier === undefined) {
        this.unreachable.push(mention);
      } else {
        if (!this.#mentions.has(mention.node)) this.#mentions.set(mention.node, []);
        this.#mentions.get(mention.node)!.push(mention);
        if (typeof mention.key === 'object') this.#exports.set(mention.key, mention);
        this.#bound.set(mention, this.#bind(specifier, mention));
      }
    }
  }

  get bindings(): Binding[] {
    return [...this.#bindings.values()];
  }

  /** The mentions that are imported. */
  get mentions(): Resolved[] {
    return [...this.#bound.keys()];
  }

  mentionsOf(node: PlanNode): readonly Resolved[] {
    return this.#mentions.get(node) ?? [];
  }

  mentionOf(node: PlanNode, key: 'target' | 'as'): Resolved | undefined {
    return this.mentionsOf(node).find((mention) => mention.key === key);
  }

  mentionOfValue(value: ExportedValue): Resolved | undefined {
    return this.#exports.get(value);
  }

  bindingOf(mention: Resolved): Binding {
    return this.#bound.get(mention)!;
  }

  /** The code for a class, function or type. */
  codeOf(mention: Resolved): string {
    return this.bindingOf(mention).local + mention.source.members.slice(1).map(accessOf).join('');
  }

  /** The name under which `registerClasses` finds the same. */
  registeredNameOf(mention: Resolved): string {
    return [this.bindingOf(mention).name, ...mention.source.members.slice(1)].join('.');
  }

  /** The name of the function that gives a component its type. It clashes with no import. */
  callIdentifierOf(node: PlanNode): string {
    if (!this.#calls.has(node)) this.#calls.set(node, this.#identifiers.claim(`call ${node.name}`));
    return this.#calls.get(node)!;
  }

  /** Tells a mention from all others, whichever identifiers are handed out. */
  keyOf(mention: Resolved): string {
    return JSON.stringify([this.bindingOf(mention).specifier, mention.source.members, mention.isType]);
  }

  /** The bindings in groups that share a statement. JavaScript has none for types. */
  get groups(): Binding[][] {
    const groups = new Map<unknown, Binding[]>();
    for (const binding of this.#bindings.values()) {
      if (binding.isType && this.#destination.language === 'javascript') continue;
      const isNamed = binding.access === 'direct' || binding.access === 'default';
      const key = isNamed ? `${String(binding.isType)} ${binding.specifier}` : binding;
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key)!.push(binding);
    }
    return [...groups.values()];
  }

  statementFor(group: readonly Binding[]): string {
    const { access, exported, imported, isType, specifier } = group[0]!;
    const { format, language } = this.#destination;
    const module = stringOf(specifier);
    const isNamed = access === 'direct' || access === 'default';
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

  /** For the bindings that are not their imports themselves: their constants, and the helpers of those. */
  get constants(): { lines: string[]; types: Set<TypeHelper>; functions: Set<FunctionHelper> } {
    const { language } = this.#destination;
    const derivations = this.bindings.flatMap((binding) => derivationOf(binding) ?? []);
    const lines = derivations.map(({ local, type, call }) => {
      if (language === 'declarations') return `declare const ${local}: ${type};`;
      return language === 'javascript' ? `const ${local} = ${call};` : `const ${local}: ${type} = ${call};`;
    });
    return {
      lines,
      types: new Set(
        language === 'javascript' ? [] : derivations.flatMap(({ typeHelper }) => typeHelper ?? []),
      ),
      functions: new Set(language === 'declarations' ? [] : derivations.map(({ helper }) => helper)),
    };
  }

  #bind(specifier: string, { module, source, isType: namesType }: Resolved): Binding {
    const [exported] = source.members;
    const isType = namesType && !source.isPear;
    // A constant is no type, so only a plain import can serve as both.
    const isPlain = module.kind === 'file' && isTypeScript(module.path) && exported !== 'default';
    const key = JSON.stringify([specifier, exported, source.isPear, isType && !isPlain]);
    let binding = this.#bindings.get(key);
    if (!binding) {
      const claim = (wish: string): string => this.#identifiers.claim(wish);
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

function nameOfModule(module: Module): string {
  const path = module.kind === 'file' ? module.path : module.specifier;
  return basename(path.replace(SCRIPT_EXTENSION, '').replace(/[/\\]index$/, ''));
}

interface Derivation {
  readonly local: string;
  readonly type: string;
  readonly call: string;
  readonly helper: FunctionHelper;
  readonly typeHelper?: TypeHelper;
}

function derivationOf({ access, exported, imported, local }: Binding): Derivation | undefined {
  if (access === 'direct') return undefined;
  if (access === 'member') {
    const name = stringOf(exported);
    return {
      local,
      type: `(typeof ${imported})[${name}]`,
      call: `exportOf(${imported}, ${name})`,
      helper: 'exportOf',
    };
  }
  if (access === 'pear') {
    const names = pearExportsOf(exported).slice(0, 2).map(stringOf).join(', ');
    const type = `PearExport<typeof ${imported}, ${names}>`;
    return {
      local,
      type,
      call: `pearExport(${imported}, ${names})`,
      helper: 'pearExport',
      typeHelper: 'PearExport',
    };
  }
  const type = `DefaultOf<typeof ${imported}>`;
  return { local, type, call: `defaultOf(${imported})`, helper: 'defaultOf', typeHelper: 'DefaultOf' };
}
