import type { PlanNode, Step } from '../plan/plan-node.js';
import { assemble } from '../plan/template.js';
import type { Builder } from './builder.js';
import { awaitCall, call } from './calls.js';
import type { Context } from './context.js';
import { interrupt } from './interruption.js';
import { isPromise } from './suspension.js';

/** About how many values one function holds. Engines give up on optimising one that is much larger. */
const BUDGET = 250;

/** A point in the generated code where something may be thrown, as the interpreter's frame would have it. */
interface Site {
  readonly step: Step;
  /** The variables of the step's inputs. The first `resolved` of them are set. */
  readonly inputs: readonly number[];
  readonly resolved: number;
  /** The variable of the instance. */
  readonly self: number;
  readonly parent: Site | undefined;
}

/**
 * One flat function that builds a transient node and the transients below it, so that each `new` has a call
 * site of its own. The source holds only fixed text and numbers: every class, name, key and value is bound
 * to a parameter. Throws where the runtime forbids generating code.
 */
export function compile(root: PlanNode, builder: Builder): PlanNode['run'] {
  if (root.inputs.length > BUDGET) return undefined;
  const bound: unknown[] = [];
  const sites: Site[] = [];
  let variables = 0;
  let source = '';
  let suspends = false;

  const bind = (value: unknown): string => `b${bound.push(value) - 1}`;

  function emit(node: PlanNode, self: number, parent?: Site): void {
    for (const step of node.steps) {
      const { kind, parts } = step;
      const inputs: number[] = [];
      const site = (): Site => ({ step, inputs, resolved: inputs.length, self, parent });
      const mark = (): string => `s=${sites.push(site()) - 1};`;

      for (const input of step.inputs) {
        const variable = ++variables;
        const target = input.kind === 'component' && input.target;
        if (target ? target.fixed : input.kind === 'constant') {
          source += `v${variable}=${bind(target ? target.value : input.source)};`;
        } else if (target && target.lifetime === 'transient' && variables + target.weight < BUDGET) {
          emit(target, variable, site());
        } else {
          suspends ||= !!target;
          source += `${mark()}v${variable}=${bind(builder)}.resolve(${bind(input)},c);`;
        }
        inputs.push(variable);
      }

      const args = inputs.map((i) => `v${i}`);
      const method = `[${bind(step.method)}]`;
      let result = `${bind(call)}(${bind(step)},[${args}],v${self})`;
      const list = parts ? `...${bind(assemble)}(${bind(parts)},[${args}])` : args;
      if (kind === 'class' || kind === 'function') {
        result = `${kind === 'class' ? 'new ' : ''}${bind(node.maker)}(${list})`;
      } else if (!parts) {
        const receiver = step.makes ? args.shift() : `v${self}`;
        result =
          kind === 'value'
            ? receiver!
            : `typeof ${receiver}?.${method}=="function"?${receiver}${method}(${args}):${result}`;
      }
      source += `${mark()}r=${result};`;
      if (step.awaits) {
        suspends = true;
        source += `if(${bind(isPromise)}(r))throw ${bind(awaitCall)}(${bind(step)},r,v${self},c);`;
      }
      if (step.makes) source += `v${self}=r;`;
    }
  }

  /** Unwinds the frames that the interpreter would have had, so that both fail and suspend alike. */
  function unwind(thrown: unknown, index: number, values: unknown[], context: Context): unknown {
    for (let site = sites[index]; site; site = site.parent) {
      const { step, inputs, resolved, self } = site;
      const steps = step.node.steps.slice(step.node.steps.indexOf(step));
      thrown = interrupt(
        builder,
        thrown,
        steps,
        inputs.slice(0, resolved).map((i) => values[i]),
        values[self],
        context,
      );
    }
    return thrown;
  }

  emit(root, 0);
  const names = Array.from({ length: variables + 1 }, (_, i) => `v${i}`);
  // The random comment keeps the engine from sharing one function, and its profile, among graphs of one shape.
  const body = `"use strict";return c=>{let s,r,${names};try{${source}return v0}catch(e){throw ${bind(unwind)}(e,s,[${suspends ? names : ''}],c)}}//${Math.random()}`;
  return new Function(`${bound.map((_, i) => `b${i}`)}`, body)(...bound) as PlanNode['run'];
}
