// A TypeScript module repeats the calls that `check` probes, so that the project's own compiler notices a changed class.

import type { PlanNode } from '../../plan/plan-node.js';
import { charge, TOOLING_COST } from '../costs.js';
import { ComponentTypes } from '../code/component-types.js';
import type { TypeFacts } from '../code/type-facts.js';
import type { Imports } from '../code/imports.js';
import { accessOf, stringOf } from '../code/syntax.js';
import { usesOf, type Call, type Irregularities, type Use } from '../code/uses.js';
import { argumentVariantsOf, codeOfVariant, variantsOf, type CodeContext } from '../code/variants.js';
import type { Wiring } from '../wiring.js';

/** At each name in a function, the compiler looks back over all the assignments before it. So no function is long. */
const STATEMENTS_PER_FUNCTION = 500;

/** The key is the name of a component. */
export type CheckedCalls = ReadonlyMap<string, Irregularities>;

/** An editor and `tsc --pretty` show only the line of an error, so each line has the advice. */
export function withAdvice(code: string): string {
  return code.replace(/$/gm, ' // On an error, run crafty generate, then crafty check.');
}

/** `shown` are the types that the module shows to the program. */
export function callSections(
  wiring: Wiring,
  imports: Imports,
  facts: TypeFacts,
  checked: CheckedCalls,
  shown: ComponentTypes,
): string[][] {
  const types = new ComponentTypes(wiring, imports, facts, 'calls', shown);
  let length = 0;
  const [statements, used] = types.trackUses(() =>
    wiring.dependenciesFirst().flatMap((node) => {
      const own = new CallWriter(
        { wiring, imports, facts, types },
        node,
        checked.get(node.name)!,
      ).statements();
      for (const each of own) length += each.length;
      charge(wiring.budget, 'the calls', length * TOOLING_COST.codeCharacter);
      return own;
    }),
  );
  if (statements.length === 0) return [];

  const functions: string[][] = [];
  while (statements.length > 0) {
    const body = statements.splice(0, STATEMENTS_PER_FUNCTION).map((each) => `  ${withAdvice(`${each};`)}`);
    functions.push(['void function () {', ...body, '};']);
  }
  functions[0]!.unshift(
    '// Never run, and in no bundle: these calls let the compiler hold the wiring to your classes.',
  );
  const variables = types
    .variablesFor(used)
    .map((line) => (line.startsWith('declare ') ? withAdvice(line) : line));
  return [variables, ...functions];
}

class CallWriter {
  readonly #context: CodeContext;

  constructor(
    context: CodeContext,
    private readonly node: PlanNode,
    private readonly irregularities: Irregularities,
  ) {
    this.#context = { ...context, enumPlaces: irregularities.enumPlaces };
  }

  statements(): string[] {
    return [...new Set(usesOf(this.node, this.#context).flatMap((use) => this.#statementsOf(use)))];
  }

  /** Behind `void`, a function that never returns does not make the next line unreachable. */
  #statementsOf(use: Use): string[] {
    const { types } = this.#context;
    switch (use.kind) {
      case 'construct': {
        // The bare name of a class that gains a type parameter stands for its default, whatever the arguments would infer.
        const isBare = use.args.length > 0 && types.hasBareType(this.node);
        return this.#calls(`new ${use.code}`, use).map((call) =>
          isBare ? `${call} satisfies ${use.code}` : call,
        );
      }
      case 'call':
        return this.#calls(`void ${use.code}`, use);
      case 'method':
        return this.#calls(`void ${this.#method(use.method, use.receiver)}`, use);
      case 'property': {
        const { key, method } = use.step;
        if (!this.irregularities.fields.has(key)) return this.#calls(`void ${this.#method(method)}`, use);
        const field = this.#holder() + this.#access(key);
        return variantsOf(this.#context, use.args[0]!).map((each) => `${field} = ${codeOfVariant(each)}`);
      }
      case 'declaration':
        return use
          .variants()
          .map((each) => `${asOperand(codeOfVariant(each))} satisfies ${types.declaredTypeOf(this.node)!}`);
      case 'selection':
        return [
          `void ${this.#holder(use.reference.name)}${use.keys.map((key) => this.#access(key)).join('')}`,
        ];
    }
  }

  #calls(callee: string, { name, args }: Call): string[] {
    const context = { ...this.#context, uniformity: this.irregularities.uniformCalls.get(name) };
    return argumentVariantsOf(context, args).map(
      (each) => `${callee}(${each.map(codeOfVariant).join(', ')})`,
    );
  }

  #method(method: string, receiver?: string): string {
    const isHidden = this.irregularities.hiddenMembers.has(method);
    return this.#holder(receiver) + this.#access(method) + (isHidden ? '!' : '');
  }

  /** Names another component or, without a name, the component's own instance. */
  #holder(name?: string): string {
    const { types } = this.#context;
    return asOperand(types.standIn(name === undefined ? types.ownTypeOf(this.node) : types.typeOfName(name)));
  }

  #access(member: string): string {
    return this.irregularities.hiddenMembers.has(member) ? `![${stringOf(member)}]` : accessOf(member);
  }
}

function asOperand(code: string): string {
  return /^[\w$]+$/.test(code) ? code : `(${code})`;
}
