import type { SourceRange } from '../../errors/diagnostic.js';
import type { PlanNode } from '../../plan/plan-node.js';
import type { Line } from '../code/probe.js';
import { isTyped, usesOf, type DeclarationUse, type SelectionUse, type Use } from '../code/uses.js';
import type { Program } from '../typescript/compiler.js';
import type { Span } from '../typescript/declared.js';
import { probeCall } from './call-probe.js';
import { allOf, ComponentReport, type Check } from './component-report.js';
import { explainDeclaration, explainValue } from './explanations.js';
import { MemberProbe } from './member-probe.js';
import { writeValue, type ProbeContext } from './value-lines.js';

/** The result of such a method is awaited only if it is a native promise. */
export interface AwaitedCall {
  readonly method: string;
  readonly location: SourceRange | undefined;
  /** The subject of the line has the type of the method's result. */
  readonly line: Line;
}

/** Writes the calls that building one component would make, and turns the compiler's errors in them into a report. */
export class ComponentProbe {
  /** The span covers all the lines of the component. */
  readonly span: Span;
  /** The subject of this line has the component's own type. A component of a plain class has no such line. */
  readonly self: Line | undefined;
  readonly awaitedCalls: AwaitedCall[] = [];
  readonly #checks: Check[] = [];
  readonly #members: MemberProbe | undefined;

  constructor(
    private readonly context: ProbeContext,
    readonly node: PlanNode,
  ) {
    const { probe, types, imports, facts } = context;
    const { name, spec, links } = node;
    const start = probe.length;

    if (isTyped(node, context)) {
      const target = imports.mentionOf(node, 'target');
      const fact = target && facts.exports?.get(target);
      const isPlainClass = spec.kind === 'class' && fact?.kind === 'value' && fact.form === 'class';
      const members = (this.#members = new MemberProbe(context, types.ownTypeOf(node), isPlainClass));
      this.self = isPlainClass ? undefined : members.line;
      if (links.steps.length > 1) this.#checks.push(members.presence(name, spec.origin?.target));
      for (const { kind, method, location } of spec.isAsync ? [] : links.steps) {
        if (kind === 'call' || kind === 'init')
          this.awaitedCalls.push({ method, location, line: members.resultOf(method) });
      }
    }
    for (const use of usesOf(node, context)) this.#checks.push(this.#probe(use));
    this.span = { start, end: probe.length };
  }

  report(program: Program): ComponentReport {
    const report = new ComponentReport(this.node, program, this.context.enumPlaces);
    for (const check of this.#checks) check(report);
    return report;
  }

  #probe(use: Use): Check {
    switch (use.kind) {
      case 'construct':
      case 'call':
        return probeCall(this.context, use);
      case 'method': {
        if (use.receiver === undefined) return this.#members!.method(use);
        const owner = new MemberProbe(this.context, this.context.types.typeOfName(use.receiver), false);
        return allOf([owner.presence(use.receiver, use.location), owner.method(use)]);
      }
      case 'property':
        return this.#members!.property(use);
      case 'declaration':
        return this.#declaration(use);
      case 'selection':
        return this.#selection(use);
    }
  }

  /** Probes each step on the way to the member that a reference injects. */
  #selection({ reference, keys }: SelectionUse): Check {
    const steps = keys.map((key, depth) => {
      const type = this.context.types.values.typeOfTarget(reference, depth);
      const holder = new MemberProbe(this.context, type, false);
      return holder.member(key, keys.slice(0, depth + 1).join('.'), reference.name, reference.location);
    });
    return allOf(steps);
  }

  #declaration({ site, variants }: DeclarationUse): Check {
    const { probe, types } = this.context;
    const assignment = `(anything as { declared: ${types.typeOfName(this.node.name)} }).declared = `;
    const checks = variants().map((variant): Check => {
      const lines = writeValue(probe, variant, assignment, ';');
      // A case of a choice has a place of its own, and is explained as any other value is.
      const explain = variant.site.place === site.place ? explainDeclaration : explainValue;
      return (report) => report.checkValue(lines, explain);
    });
    return allOf(checks);
  }
}
