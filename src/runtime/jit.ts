import { assemble } from './arguments.js';
import { awaitCall, call, takeResult } from './calls.js';
import { interrupt } from './interruption.js';
import { MARKS, type MarkReader } from './marks.js';
import type { Action, Evaluator, Operand, Resolver } from './resolver.js';
import type { Context } from './store.js';

/** About how many values one function holds. Engines give up on optimising one that is much larger. */
const MAX_VARIABLES = 250;

/** A point in the generated code where something may be thrown, as the interpreter's frame would have it. */
interface ThrowSite {
  readonly action: Action;
  /** The variables of the operands that are evaluated by then. */
  readonly operands: readonly number[];
  /** The variable of the instance. */
  readonly instance: number;
  /** Where the dependant stands, if this component is built inside another. */
  readonly parent: ThrowSite | undefined;
}

/**
 * One flat function that builds a component and the transients below it, so that each `new` has a call site
 * of its own. The source holds only fixed text and numbers: every class, name, key and value is bound to a
 * parameter. Throws where the runtime forbids generating code.
 */
export function compile(root: Resolver, evaluator: Evaluator): Resolver['compiled'] {
  const operands = root.actions.reduce((count, action) => count + action.operands.length, 0);
  return operands > MAX_VARIABLES ? undefined : new FunctionWriter(evaluator).compile(root);
}

/** A copy of `readMark` for one component. It meets only one class, and so the engine makes it fast. */
export function compileMarkReader(): MarkReader {
  return functionOf(`instance=>${MARKS.map((_, i) => `instance[b${i}]`).join('??')}`, MARKS);
}

function functionOf(source: string, bound: readonly unknown[]): (argument: any) => unknown {
  // The comment keeps the engine from sharing one function, and its profile, among sources that are the same.
  const body = `"use strict";return ${source}//${Math.random()}`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- That is this file's job.
  const make = new Function(bound.map((_, i) => `b${i}`).join(), body) as (...bound: unknown[]) => never;
  return make(...bound);
}

/** In the source, `v3` is a variable, `b3` is a bound value, and `site` is the index of the latest `ThrowSite`. */
class FunctionWriter {
  readonly #evaluator: Evaluator;
  readonly #bound: unknown[] = [];
  readonly #sites: ThrowSite[] = [];
  readonly #statements: string[] = [];
  #variables = 0;
  #maySuspend = false;

  constructor(evaluator: Evaluator) {
    this.#evaluator = evaluator;
  }

  compile(root: Resolver): NonNullable<Resolver['compiled']> {
    const result = this.#newVariable();
    this.#emitComponent(root, result, undefined);
    const variables = Array.from({ length: this.#variables }, (_, i) => `v${i}`).join();
    // Only a build that resumes needs its variables, and keeping them for the handler slows any other.
    const unwinding = `${this.#bind(unwinder(this.#evaluator, this.#sites))}(thrown,site,[${this.#maySuspend ? variables : ''}],context)`;
    const body = `try{${this.#statements.join('')}return v${result}}catch(thrown){throw ${unwinding}}`;
    return functionOf(`context=>{let site,result,${variables};${body}}`, this.#bound);
  }

  #emitComponent(resolver: Resolver, instance: number, parent: ThrowSite | undefined): void {
    for (const action of resolver.actions) {
      const operands: number[] = [];
      const here = (): ThrowSite => ({ action, operands: [...operands], instance, parent });
      for (const operand of action.operands) operands.push(this.#emitOperand(operand, here));

      this.#emitAt(here(), `result=${this.#callOf(action, operands, instance)};`);
      if (action.isAwaited) {
        this.#maySuspend = true;
        const suspension = `${this.#bind(awaitCall)}(${this.#bind(action)},result,v${instance},context)`;
        this.#statements.push(`if(${this.#bind(action.isAwaited)}(result))throw ${suspension};`);
      }
      if (!action.makesInstance) continue;
      this.#statements.push(`v${instance}=result;`);
      if (resolver.lifetime !== 'transient')
        this.#statements.push(`${this.#bind(takeResult)}(${this.#bind(action)},result,result,context);`);
    }
  }

  /** Returns the variable that has the operand's value. */
  #emitOperand(operand: Operand, here: () => ThrowSite): number {
    const { input, target, plainTarget } = operand;
    const variable = this.#newVariable();
    if (input.kind === 'constant') {
      this.#statements.push(`v${variable}=${this.#bind(input.source)};`);
    } else if (input.kind === 'parameter') {
      this.#statements.push(`v${variable}=context.parameters[${input.source.position}];`);
    } else if (plainTarget?.isConstant) {
      this.#statements.push(`v${variable}=${this.#bind(plainTarget.value)};`);
    } else if (
      plainTarget?.lifetime === 'transient' &&
      variable + plainTarget.analysis!.weight < MAX_VARIABLES
    ) {
      this.#emitComponent(plainTarget, variable, here());
    } else {
      if (target) this.#maySuspend = true;
      const call = plainTarget ? `get(${this.#bind(plainTarget)}` : `evaluate(${this.#bind(operand)}`;
      this.#emitAt(here(), `v${variable}=${this.#bind(this.#evaluator)}.${call},context);`);
    }
    return variable;
  }

  #callOf(action: Action, operands: readonly number[], instance: number): string {
    const { kind, template, method } = action.step;
    const values = operands.map((variable) => `v${variable}`);
    const general = (): string =>
      `${this.#bind(call)}(${this.#bind(action)},[${values.join()}],v${instance})`;
    if (action.hasIndirectOperand) return general();

    if (kind === 'class' || kind === 'function') {
      const args = template
        ? `...${this.#bind(assemble)}(${this.#bind(template)},[${values.join()}])`
        : values.join();
      return `${kind === 'class' ? 'new ' : ''}${this.#bind(action.resolver.maker)}(${args})`;
    }
    if (template || kind === 'dispose' || kind === 'provided') return general();
    if (kind === 'value') return values[0]!;

    const [receiver, ...args] = kind === 'method' ? values : [`v${instance}`, ...values];
    const key = `[${this.#bind(method)}]`;
    return `typeof ${receiver}?.${key}=="function"?${receiver}${key}(${args.join()}):${general()}`;
  }

  #emitAt(site: ThrowSite, statement: string): void {
    this.#statements.push(`site=${this.#sites.length};${statement}`);
    this.#sites.push(site);
  }

  #newVariable(): number {
    return this.#variables++;
  }

  #bind(value: unknown): string {
    this.#bound.push(value);
    return `b${this.#bound.length - 1}`;
  }
}

type Unwind = (thrown: unknown, site: number, variables: readonly unknown[], context: Context) => unknown;

/** Unwinds the frames that the interpreter would have had, so that both fail and suspend alike. */
function unwinder(evaluator: Evaluator, sites: readonly ThrowSite[]): Unwind {
  return (first, index, variables, context) => {
    let thrown = first;
    for (let site = sites[index]; site; site = site.parent) {
      const { actions } = site.action.resolver;
      const frame = {
        actions: actions.slice(actions.indexOf(site.action)),
        values: site.operands.map((variable) => variables[variable]),
        instance: variables[site.instance],
      };
      thrown = interrupt(evaluator, thrown, frame, context);
    }
    return thrown;
  };
}
