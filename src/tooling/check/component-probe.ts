import type { SourceRange } from '../../errors/diagnostic.js';
import type { PlanNode } from '../../plan/plan-node.js';
import type { ComponentReference } from '../../specs/component-reference.js';
import { locateMember, membersOf, namedValueOf, toValue, UNDEFINED } from '../../specs/values.js';
import type { Line } from '../code/probe.js';
import type { Program } from '../typescript/compiler.js';
import type { Span } from '../typescript/declared.js';
import { probeCall } from './call-probe.js';
import { ComponentReport, type Check } from './component-report.js';
import { explainDeclaration, explainValue } from './explanations.js';
import { MemberProbe } from './member-probe.js';
import { variantsOf, writeValue, type ProbeContext, type ValueSite } from './value-lines.js';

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

  constructor(
    private readonly context: ProbeContext,
    readonly node: PlanNode,
  ) {
    const { probe, types, imports, facts } = context;
    const { kind, receiver } = node.spec;
    const start = probe.length;

    const target = imports.mentionOf(node, 'target');
    const fact = target && facts.exports?.get(target);
    const isTyped = receiver !== undefined || fact?.kind === 'value' || fact?.kind === 'type';
    if (isTyped) {
      const isPlainClass = kind === 'class' && fact?.kind === 'value' && fact.form === 'class';
      if (kind !== 'provided') this.#construction(target && imports.codeOf(target));
      const members = new MemberProbe(context, types.ownTypeOf(node), isPlainClass);
      this.self = isPlainClass ? undefined : members.line;
      this.#memberUses(members);
    }
    const declared = imports.mentionOf(node, 'as');
    const isDeclared = declared && facts.exports?.get(declared)?.kind === 'type';
    if (isDeclared && (isTyped || kind === 'value')) this.#declaration();
    for (const { source } of node.links.edges) if (source.options.property) this.#selection(source);
    this.span = { start, end: probe.length };
  }

  report(program: Program): ComponentReport {
    const report = new ComponentReport(this.node, program);
    for (const check of this.#checks) check(report);
    return report;
  }

  /** `code` names the class or function. It is `undefined` for a component that a method makes. */
  #construction(code: string | undefined): void {
    const { kind, target, receiver, args: values, origin } = this.node.spec;
    const name = (target as string).replace(/^.+#(?!default$)/, '');
    const callee = receiver ? `${receiver.name}.${name}` : name;
    const location = origin?.target;
    const args = argumentSitesOf(values, callee);
    if (receiver) {
      const owner = new MemberProbe(this.context, this.context.types.typeOfName(receiver.name), false);
      this.#checks.push(owner.presence(receiver.name, location), owner.method(name, args, location));
    } else {
      const callKind = kind === 'class' ? 'construct' : 'call';
      this.#checks.push(probeCall(this.context, { code: code!, kind: callKind, name, args, location }));
    }
  }

  /** Probes the setters, the calls, and the init and dispose methods. */
  #memberUses(members: MemberProbe): void {
    const { name, spec, links } = this.node;
    if (links.steps.length > 1) this.#checks.push(members.presence(name, spec.origin?.target));
    for (const step of links.steps) {
      if (step.kind === 'set')
        this.#checks.push(members.property(step, toValue(spec.properties.get(step.key))));
    }
    for (const { method, args, location } of spec.calls ?? [])
      this.#checks.push(members.method(method, argumentSitesOf(args, `${method}()`), location));
    for (const { kind, method, location } of spec.isAsync ? [] : links.steps) {
      if (kind === 'call' || kind === 'init')
        this.awaitedCalls.push({ method, location, line: members.resultOf(method) });
    }
    for (const hook of ['init', 'dispose'] as const) {
      const method = spec[hook];
      if (method !== undefined)
        this.#checks.push(members.method(method, [], spec.origin?.[hook], `${hook} `));
    }
  }

  /** Probes each step on the way to the member that a reference injects. */
  #selection(reference: ComponentReference): void {
    const { name, options, location } = reference;
    const keys = options.property!.split('.');
    for (const [depth, key] of keys.entries()) {
      const type = this.context.types.values.typeOfTarget(reference, depth);
      const holder = new MemberProbe(this.context, type, false);
      this.#checks.push(holder.member(key, keys.slice(0, depth + 1).join('.'), name, location));
    }
  }

  /** Checks the component against its `as`. A value is written out, so that a wrong member is found at its own line. */
  #declaration(): void {
    const { probe, types } = this.context;
    const { name, spec } = this.node;
    const assignment = `(anything as { declared: ${types.typeOfName(name)} }).declared = `;
    const site: ValueSite = {
      value: namedValueOf(spec) ?? UNDEFINED,
      place: `its type ${spec.as!.replace(/^.+#/, '')}`,
      location: spec.origin?.as,
      position: 'argument',
    };
    const variants =
      spec.kind === 'value'
        ? variantsOf(this.context, site)
        : [{ site, code: `anything as ${types.ownTypeOf(this.node)}` }];
    for (const variant of variants) {
      const lines = writeValue(probe, variant, assignment, ';');
      // A case of a choice has a place of its own, and is explained as any other value is.
      const explain = variant.site.place === site.place ? explainDeclaration : explainValue;
      this.#checks.push((report) => report.checkValue(lines, explain));
    }
  }
}

function argumentSitesOf(values: readonly unknown[], callee: string): ValueSite[] {
  const list = toValue(values);
  return membersOf(list).map(({ key, value }, i) => ({
    value,
    place: `argument ${i + 1} of ${callee}`,
    location: locateMember(list, key),
    position: 'argument',
  }));
}
