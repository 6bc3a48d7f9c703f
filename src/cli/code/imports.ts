import { parse } from 'node:path';
import { pearExportsOf } from '../../classes/pear-class-locator.js';
import type { PlanNode } from '../../container/plan/plan-node.js';
import { quote } from '../../errors/text.js';
import { exportOf, specifierFrom, targetNameOf, type ClassSources, type Export } from '../class-sources.js';
import type { Problem } from '../problems.js';
import type { Wiring } from '../wiring.js';
import { accessOf, Identifiers, nameOf, stringOf } from './syntax.js';

/** One export of one module, under its local name. */
export interface Binding {
  readonly identifier: string;
  readonly specifier: string;
  readonly source: Export;
  readonly users: PlanNode[];
  /** Whether it only names the type of provided components. */
  typeOnly: boolean;
}

/** Which export holds a PEAR class cannot be known without loading its module. */
export const PEAR_EXPORT = `function pearExport<M, Full extends string, Last extends string>(
  module: M,
  full: Full,
  last: Last,
): Full extends keyof M ? M[Full] : Last extends keyof M ? M[Last] : M extends { default: infer D } ? D : unknown {
  const found = module as Record<string, any>;
  return found[full] ?? found[last] ?? found["default"]?.[full] ?? found["default"]?.[last] ?? found["default"];
}`;

/** What a module in some folder has to import to reach the classes and functions of a map. */
export class Imports {
  readonly identifiers = new Identifiers();
  /** The components whose bare class names could not be placed. */
  readonly unplaced: PlanNode[] = [];
  readonly #bindings = new Map<string, Binding>();
  readonly #paths = new Map<PlanNode, { binding: Binding; members: readonly string[] }>();

  constructor(wiring: Wiring, sources: ClassSources, dir: string) {
    const specifiers = new Map<string, string>();
    for (const node of wiring.nodes.values()) {
      const name = targetNameOf(node);
      if (!name) continue;
      const { kind, origin } = node.entry.data;
      const source = exportOf(name, origin?.from, sources);
      if (!source) {
        if (kind !== 'provided') this.unplaced.push(node);
        continue;
      }
      const module = `${source.from}\0${source.specifier}`;
      if (!specifiers.has(module)) specifiers.set(module, specifierFrom(dir, source));
      const binding = this.#bind(specifiers.get(module)!, source);
      binding.users.push(node);
      binding.typeOnly &&= kind === 'provided' && !source.isPear;
      this.#paths.set(node, { binding, members: source.members.slice(1) });
    }
  }

  get bindings(): Binding[] {
    return [...this.#bindings.values()];
  }

  bindingOf(node: PlanNode): Binding | undefined {
    return this.#paths.get(node)?.binding;
  }

  /** The code for a component's class, function or type. */
  expressionOf(node: PlanNode): string | undefined {
    const path = this.#paths.get(node);
    return path && path.binding.identifier + path.members.map(accessOf).join('');
  }

  /** The name under which `registerClasses` finds the same. */
  registeredNameOf(node: PlanNode): string {
    const { binding, members } = this.#paths.get(node)!;
    return [binding.identifier, ...members].join('.');
  }

  /** The import statement for bindings of one module, and for a PEAR class the constant that goes with it. */
  statementsFor(bindings: readonly Binding[]): { statement: string; constant?: string } {
    const { identifier, specifier, source, typeOnly } = bindings[0]!;
    const from = `from ${stringOf(specifier)};`;
    if (source.isPear) {
      const module = this.identifiers.claim(`${identifier}Module`);
      const [full, last] = pearExportsOf(source.members[0]).map(stringOf);
      return {
        statement: `import * as ${module} ${from}`,
        constant: `const ${identifier} = pearExport(${module}, ${full!}, ${last!});`,
      };
    }
    const names = bindings.map(({ identifier: local, source: { members } }) =>
      members[0] === local ? local : `${nameOf(members[0])} as ${local}`,
    );
    const clause = source.members[0] === 'default' && !bindings[1] ? identifier : `{ ${names.join(', ')} }`;
    return { statement: `import ${typeOnly ? 'type ' : ''}${clause} ${from}` };
  }

  #bind(specifier: string, source: Export): Binding {
    const [exported] = source.members;
    const key = `${specifier}\0${exported}`;
    if (!this.#bindings.has(key)) {
      const identifier = this.identifiers.claim(exported === 'default' ? parse(specifier).name : exported);
      this.#bindings.set(key, { identifier, specifier, source, users: [], typeOnly: true });
    }
    return this.#bindings.get(key)!;
  }
}

export function classProblem(node: PlanNode, message: string): Problem {
  return {
    code: 'UNKNOWN_CLASS',
    message: `${node.name}: ${message}`,
    location: node.entry.data.origin?.target,
  };
}

export function missingModule({ users, source }: Binding): Problem[] {
  return users.map((node) => classProblem(node, `cannot find the module ${quote(source.specifier)}`));
}

export function unplacedClass(node: PlanNode, { pear }: ClassSources): Problem {
  const advice = pear ? 'The --pear folder has no file for it.' : 'Say where it is with --classes or --pear.';
  return classProblem(node, `unknown class or function ${quote(targetNameOf(node)!)}. ${advice}`);
}
