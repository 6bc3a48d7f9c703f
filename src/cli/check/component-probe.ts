import type { PlanNode, Step } from '../../container/plan/plan-node.js';
import { isStandIn } from '../../container/plan/recipe.js';
import type { ErrorCode, MapLocation } from '../../errors/component-factory-error.js';
import { quote, suggest } from '../../errors/text.js';
import { WRITTEN, type Written } from '../../specs/spec-data.js';
import { propertyOf } from '../../container/build/calls.js';
import type { ComponentTypes } from '../code/component-types.js';
import type { Imports } from '../code/imports.js';
import { keyOf, scalarOf, stringOf } from '../code/syntax.js';
import type { Problem } from '../problems.js';
import type { Diagnostic } from './compiler.js';
import { explainCall, explainValue, is, namesIn, ownerIn } from './explanations.js';
import type { Probe, Verdict } from './probe.js';

/** Reads the verdicts on some lines, once tsc has given them. */
export type Judge = () => Problem[];

/** A value of the map, with where it stands in the terms of both the file and the call. */
interface Placed {
  readonly value: unknown;
  readonly place: string;
  readonly location: MapLocation | undefined;
}

/** tsc reports only the first wrong argument of a call, so up to this many are also tried one by one. */
const MOST_TRIED_ALONE = 24;

/** Writes the calls that building one component would make, and turns the verdicts on them into problems. */
export class ComponentProbe {
  readonly judges: Judge[] = [];
  readonly #probe: Probe;
  readonly #types: ComponentTypes;
  readonly #node: PlanNode;

  constructor(probe: Probe, types: ComponentTypes, imports: Imports, node: PlanNode) {
    this.#probe = probe;
    this.#types = types;
    this.#node = node;
    const { kind, target, receiver, args, origin } = node.entry.data;
    const name = (target as string | undefined)?.replace(/^.+#(?!default$)/, '');
    const maker = imports.expressionOf(node);
    const placed = (callee: string): Placed[] =>
      args.map((value, i) => ({ value, place: `argument ${i + 1} of ${callee}`, location: locate(args, i) }));

    // A function for each keeps tsc's flow analysis linear.
    probe.write('void function () {');
    if (receiver) {
      this.#about(receiver.name, () =>
        this.judges.push(this.#method(name!, placed(`${receiver.name}.${name!}`), origin?.target)),
      );
    } else if (maker && kind !== 'provided') {
      this.judges.push(
        this.#call(kind === 'class' ? `new ${maker}` : maker, name!, placed(name!), origin?.target),
      );
    }
    this.#about(node.name, () => {
      for (const step of node.steps) if (step.kind === 'set') this.judges.push(this.#property(step));
      for (const hook of ['init', 'dispose'] as const) {
        const method = node.entry.data[hook];
        if (method) this.judges.push(this.#method(method, [], origin?.[hook], `${hook} `));
      }
    });
    probe.write('};');
  }

  /** A block in which `it` is the named component, and `It` its type. */
  #about(name: string, write: () => void): void {
    this.#probe.write(`{ type It = NonNullable<${this.#types.typeOfName(name)}>; const it: It = anything;`);
    write();
    this.#probe.write('}');
  }

  #problem(code: ErrorCode, message: string, location: MapLocation | undefined): Problem {
    return { code, message: `${this.#node.name}: ${message}`, location };
  }

  /** An indexed type, unlike an expression, reaches private members and fails whatever the strictness. */
  #lacks(member: string): Verdict {
    return this.#probe.ask(`anything as It[${stringOf(member)}];`);
  }

  /** Has tsc list the members, for a suggestion, unless one of `sought` is among them. */
  #members(...sought: string[]): Verdict {
    const unless = sought.map((member) => `${stringOf(member)} extends keyof It ? "" : `).join('');
    return this.#probe.ask(`(anything as ${unless}\`\${keyof It & string}\`) satisfies "";`);
  }

  #method(method: string, args: Placed[], location: MapLocation | undefined, role: string = ''): Judge {
    const lacks = this.#lacks(method);
    const members = this.#members(method);
    const call = this.#call(`it[${stringOf(method)}]!`, `${role}${method}()`, args, location);
    return () => {
      if (!lacks[0]) return call();
      const message = `${ownerIn(lacks[0])} has no ${role}method ${quote(method)}.${suggest(method, namesIn(members))}`;
      return [this.#problem('INVALID_MAP', message, location)];
    };
  }

  /** As at run time: the setter if there is one, and else the field. */
  #property({ key, method, location }: Step): Judge {
    const value = this.#node.entry.data.properties.get(key);
    const placed: Placed = { value, place: `property ${quote(key)}`, location };
    const members = this.#members(method, key);
    const lacksSetter = this.#lacks(method);
    const setter = this.#call(`it[${stringOf(method)}]!`, `${method}()`, [placed], location, true);
    const lacksField = this.#lacks(key);
    const field = this.#value(placed, `it[${stringOf(key)}] = `, ';', true);
    return () => {
      if (!lacksSetter[0]) return setter();
      const findings = field();
      if (lacksField[0] || findings.some(([diagnostic]) => is(diagnostic, 'readOnly'))) {
        const advice = lacksField[0] ? suggest(key, namesIn(members).map(propertyOf)) : ' It is read-only.';
        return [
          this.#problem(
            'MISSING_SETTER',
            `${ownerIn(lacksSetter[0])} has no setter for ${quote(key)}.${advice}`,
            location,
          ),
        ];
      }
      return findings.map((finding) => this.#mismatch(finding));
    };
  }

  #call(
    callee: string,
    name: string,
    args: Placed[],
    location: MapLocation | undefined,
    present: boolean = false,
  ): Judge {
    const attempt = (tried: (i: number) => boolean): (() => Finding[]) => {
      const head = this.#probe.ask(`${callee}(`);
      const values = args.flatMap((arg, i) =>
        tried(i) ? this.#value(arg, '', ',', present) : (this.#probe.write('anything,'), []),
      );
      this.#probe.write(');');
      return () => [
        ...head.map((diagnostic): Finding => [diagnostic]),
        ...values.flatMap((findings) => findings()),
      ];
    };
    const whole = attempt(() => true);
    const alone =
      args.length > MOST_TRIED_ALONE
        ? []
        : args.slice(1).map((_, previous) => attempt((i) => i === previous + 1));
    return () => {
      const findings = whole();
      const ofCall = findings.find(([diagnostic, arg]) => !arg || isOfArguments(diagnostic));
      if (!ofCall)
        return [...findings, ...alone.flatMap((more) => more())]
          .filter(([, arg]) => arg)
          .map((finding) => this.#mismatch(finding));
      return [
        this.#problem(
          isOfArguments(ofCall[0]) ? 'INVALID_ARGUMENT' : 'UNKNOWN_CLASS',
          explainCall(ofCall[0], name, args.length),
          location,
        ),
      ];
    };
  }

  #mismatch([diagnostic, placed]: Finding): Problem {
    return this.#problem(
      'INVALID_ARGUMENT',
      explainValue(diagnostic, placed!.place, placed!.value),
      placed!.location,
    );
  }

  /** Each member of a list or mapping gets its own line, so that a diagnostic leads back to it. */
  #value(root: Placed, prefix: string, suffix: string, rootPresent: boolean): () => Finding[] {
    const lines: [Verdict, Placed][] = [];
    const write = (placed: Placed, before: string, after: string, present: boolean): void => {
      const { value, place } = placed;
      if (!value || typeof value !== 'object' || isStandIn(value)) {
        const code = isStandIn(value) ? `anything as ${this.#types.typeOf(value, present)}` : scalarOf(value);
        lines.push([this.#probe.ask(before + code + after), placed]);
        return;
      }
      const isList = Array.isArray(value);
      lines.push([this.#probe.ask(before + (isList ? '[' : '{')), placed]);
      for (const [key, member] of Object.entries(value)) {
        if (isList && this.#types.isAbsent(member)) continue;
        const inner = `${isList ? `item ${Number(key) + 1}` : quote(key)} in ${place}`;
        write(
          { value: member, place: inner, location: locate(value, key) },
          isList ? '' : `${keyOf(key)}: `,
          ',',
          isList,
        );
      }
      this.#probe.write((isList ? ']' : '}') + after);
    };
    write(root, prefix, suffix, rootPresent);
    return () =>
      lines.flatMap(([verdict, placed]) => verdict.map((diagnostic): Finding => [diagnostic, placed]));
  }
}

/** A diagnostic, and the value on whose line it is. */
type Finding = [Diagnostic, Placed?];

/** A fault of the arguments together, on whichever line tsc puts it. */
function isOfArguments(diagnostic: Diagnostic): boolean {
  return is(diagnostic, 'argumentCount') || is(diagnostic, 'noOverload');
}

function locate(container: object, key: string | number): MapLocation | undefined {
  return (container as Written)[WRITTEN]?.(key);
}
