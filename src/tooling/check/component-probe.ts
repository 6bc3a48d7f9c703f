import type { SourceRange } from '../../errors/diagnostic.js';
import type { PlanNode } from '../../plan/plan-node.js';
import type { ComponentReference } from '../../specs/component-reference.js';
import { locateMember, membersOf, namedValueOf, toValue, UNDEFINED } from '../../specs/values.js';
import type { Line } from '../code/probe.js';
import type { Typed } from '../link/link.js';
import type { Span } from '../typescript/compiler.js';
import { probeCall } from './call-probe.js';
import { explainDeclaration, explainValue } from './explanations.js';
import { Judgement, type Answers, type Judge } from './judgement.js';
import { MemberProbe } from './member-probe.js';
import { writeValue, type Placed, type Writing } from './value-lines.js';
import { variantsOf } from './variants.js';

/** A method whose result is awaited only if it is a native promise. */
export interface AwaitedCall {
  readonly method: string;
  readonly location: SourceRange | undefined;
  /** The subject has the type of its result. */
  readonly line: Line;
}

/** Writes the calls that building one component would make, and turns the verdicts on them into findings. */
export class ComponentProbe {
  readonly node: PlanNode;
  /** All of its lines. */
  readonly span: Span;
  /** The subject has the component's own type, where that is not simply its class. */
  readonly self: Line | undefined;
  readonly awaitedCalls: AwaitedCall[] = [];
  readonly #writing: Writing;
  readonly #judges: Judge[] = [];

  constructor(writing: Writing, { prober: { imports }, exports }: Typed, node: PlanNode) {
    const { probe, types } = writing;
    const { kind, receiver } = node.spec;
    const start = probe.length;
    this.node = node;
    this.#writing = writing;

    const target = imports.mentionOf(node, 'target');
    const fact = exports.factOf(target);
    const isTyped = receiver !== undefined || fact?.kind === 'value' || fact?.kind === 'type';
    if (isTyped) {
      const isPlainClass = kind === 'class' && fact?.kind === 'value' && fact.form === 'class';
      if (kind !== 'provided') this.#making(target && imports.codeOf(target));
      const members = new MemberProbe(writing, types.ownTypeOf(node), isPlainClass);
      this.self = isPlainClass ? undefined : members.line;
      this.#uses(members);
    }
    const isDeclared = exports.factOf(imports.mentionOf(node, 'as'))?.kind === 'type';
    if (isDeclared && (isTyped || kind === 'value')) this.#declaration();
    for (const { source } of node.links.edges) if (source.options.property) this.#selection(source);
    this.span = { start, end: probe.length };
  }

  judge(answers: Answers): Judgement {
    const judgement = new Judgement(this.node, answers);
    for (const judge of this.#judges) judge(judgement);
    return judgement;
  }

  /** `code` is that of its class or function. A method has none. */
  #making(code: string | undefined): void {
    const { kind, target, receiver, args: values, origin } = this.node.spec;
    const name = (target as string).replace(/^.+#(?!default$)/, '');
    const callee = receiver ? `${receiver.name}.${name}` : name;
    const location = origin?.target;
    const args = placedArguments(values, callee);
    if (receiver) {
      const owner = new MemberProbe(this.#writing, this.#writing.types.typeOfName(receiver.name), false);
      this.#judges.push(owner.presence(receiver.name, location), owner.method(name, args, location));
    } else {
      const call = {
        code: code!,
        kind: kind === 'class' ? 'construct' : 'call',
        name,
        args,
        location,
      } as const;
      this.#judges.push(probeCall(this.#writing, call));
    }
  }

  /** Its setters, calls and hooks. */
  #uses(members: MemberProbe): void {
    const { name, spec, links } = this.node;
    if (links.steps.length > 1) this.#judges.push(members.presence(name, spec.origin?.target));
    for (const step of links.steps) {
      if (step.kind === 'set')
        this.#judges.push(members.property(step, toValue(spec.properties.get(step.key))));
    }
    for (const { method, args, location } of spec.calls ?? [])
      this.#judges.push(members.method(method, placedArguments(args, `${method}()`), location));
    for (const { kind, method, location } of spec.isAsync ? [] : links.steps) {
      if (kind === 'call' || kind === 'init')
        this.awaitedCalls.push({ method, location, line: members.resultOf(method) });
    }
    for (const hook of ['init', 'dispose'] as const) {
      const method = spec[hook];
      if (method !== undefined)
        this.#judges.push(members.method(method, [], spec.origin?.[hook], `${hook} `));
    }
  }

  /** Each step on the way to the member that a reference injects. */
  #selection(reference: ComponentReference): void {
    const { name, options, location } = reference;
    const keys = options.property!.split('.');
    for (const [depth, key] of keys.entries()) {
      const holder = new MemberProbe(
        this.#writing,
        this.#writing.types.values.typeOfTarget(reference, depth),
        false,
      );
      this.#judges.push(holder.member(key, keys.slice(0, depth + 1).join('.'), name, location));
    }
  }

  /** Holds it to its `as`. A setting is written out, so that a wrong member is found at its own line. */
  #declaration(): void {
    const { probe, types } = this.#writing;
    const { name, spec } = this.node;
    const assignment = `(anything as { declared: ${types.typeOfName(name)} }).declared = `;
    const placed: Placed = {
      value: namedValueOf(spec) ?? UNDEFINED,
      place: `its type ${spec.as!.replace(/^.+#/, '')}`,
      location: spec.origin?.as,
      isSkippable: false,
    };
    const variants =
      spec.kind === 'value'
        ? variantsOf([placed.value]).map((variant) =>
            writeValue(this.#writing, placed, variant, assignment, ';'),
          )
        : [[{ ...placed, line: probe.ask(assignment, `anything as ${types.ownTypeOf(this.node)}`, ';') }]];
    for (const lines of variants) {
      const explain = lines[0]!.place === placed.place ? explainDeclaration : explainValue;
      this.#judges.push((judgement) => judgement.judgeValue(lines, explain));
    }
  }
}

function placedArguments(values: readonly unknown[], callee: string): Placed[] {
  const list = toValue(values);
  return membersOf(list).map(({ key, value }, i) => ({
    value,
    place: `argument ${i + 1} of ${callee}`,
    location: locateMember(list, key),
    isSkippable: false,
  }));
}
