import type { SourceRange } from '../../errors/diagnostic.js';
import { quote, suggest } from '../../errors/text.js';
import type { Step } from '../../plan/plan-node.js';
import { propertyOf } from '../../specs/setters.js';
import type { Value } from '../../specs/values.js';
import type { Line } from '../code/probe.js';
import { isIdentifier, stringOf } from '../code/syntax.js';
import type { Program, Type } from '../typescript/compiler.js';
import { means } from '../typescript/diagnostics.js';
import { probeCall } from './call-probe.js';
import { asyncAdviceFor, memberNamesOf } from './explanations.js';
import type { Judge } from './judgement.js';
import { writeValue, type Placed, type Writing } from './value-lines.js';
import { variantsOf } from './variants.js';

/** Writes the uses of one instance's members. */
export class MemberProbe {
  /** Its subject has the instance's type. The quick probe need not ask about that of a plain class. */
  readonly line: Line | undefined;
  readonly #writing: Writing;
  readonly #type: string;
  readonly #code: string;

  constructor(writing: Writing, type: string, isPlainClass: boolean) {
    this.#writing = writing;
    this.#type = isPlainClass ? type : `NonNullable<${type}>`;
    this.#code = `(anything as ${this.#type})`;
    this.line =
      isPlainClass && !writing.isThorough ? undefined : writing.probe.ask('', `anything as ${type}`, ';');
  }

  /** On `null`, the factory would find no member. */
  presence(name: string, location: SourceRange | undefined): Judge {
    return (judgement) => {
      const { program } = judgement.answers;
      const [type] = program.typesAt(this.line ? [this.line.subject] : []);
      if (!type || !program.types.isUnion(type) || program.types.withoutNullish(type) === type) return;
      judgement.doubt('is there to be used, as it may be null or undefined', location, name);
    };
  }

  /** `role` starts its name in messages, as in "init connect()". */
  method(
    method: string,
    args: readonly Placed[],
    location: SourceRange | undefined,
    role: string = '',
  ): Judge {
    const lookUp = this.#lookUp(method);
    const code = `${this.#code}[${stringOf(method)}]`;
    const call = probeCall(this.#writing, { code, kind: 'call', name: `${role}${method}()`, args, location });
    return (judgement) => {
      const { program, verdicts } = judgement.answers;
      if (verdicts.on(lookUp).length === 0) return call(judgement);
      const type = this.#typeIn(program);
      const advice =
        suggest(method, memberNamesOf(program.types, type)) || asyncAdviceFor(program.types, type);
      judgement.fail(
        'INVALID_MAP',
        `${program.types.nameOf(type)} has no ${role}method ${quote(method)}.${advice}`,
        location,
      );
    };
  }

  /** The subject has the type of what a method returns, unless that is the instance itself. */
  resultOf(method: string): Line {
    const result = `ReturnType<NonNullable<MemberOf<${this.#type}, ${stringOf(method)}>>>`;
    return this.#writing.probe.ask('', `anything as Exclude<${result}, ${this.#type}>`, ';');
  }

  /** For a step on the way to the member that a reference injects. `path` leads up to and through it. */
  member(key: string, path: string, owner: string, location: SourceRange | undefined): Judge {
    const lookUp = this.#lookUp(key);
    return (judgement) => {
      const { program, verdicts } = judgement.answers;
      const { types } = program;
      const type = this.#typeIn(program);
      const members = types.membersOf(type);
      if (verdicts.on(lookUp).length > 0) {
        const advice =
          suggest(
            key,
            members.map(({ name }) => name),
          ) || asyncAdviceFor(types, type);
        judgement.fail('INVALID_MAP', `${quote(owner)} has no member ${quote(path)}.${advice}`, location);
      } else if (members.some(({ name, isOptional }) => name === key && isOptional)) {
        judgement.doubt(`has the member ${quote(path)}, as it is optional`, location, owner);
      }
    };
  }

  /** As at run time: the setter if there is one, and else the field. */
  property(step: Step, value: Value): Judge {
    const { key, method, location } = step;
    const placed: Placed = { value, place: `property ${quote(key)}`, location, isSkippable: true };
    const callOf = (code: string): Judge =>
      probeCall(this.#writing, { code, kind: 'call', name: `${method}()`, args: [placed], location });
    // After a dot, a member that is missing or private is an error, and so leads to the thorough probe.
    if (!this.#writing.isThorough && isIdentifier(method)) return callOf(`${this.#code}.${method}`);
    const lookUp = this.#lookUp(method);
    const setter = callOf(`${this.#code}[${stringOf(method)}]`);
    const field = this.#field(step, placed);
    return (judgement) => (judgement.answers.verdicts.on(lookUp).length === 0 ? setter : field)(judgement);
  }

  #field({ key, method, location }: Step, placed: Placed): Judge {
    const lookUp = this.#lookUp(key);
    const variants = variantsOf([placed.value]).map((variant) =>
      writeValue(this.#writing, placed, variant, `${this.#code}[${stringOf(key)}] = `, ';'),
    );
    return (judgement) => {
      const { program, verdicts, definesFields } = judgement.answers;
      const { types } = program;
      const type = this.#typeIn(program);
      const fail = (advice: string): void =>
        judgement.fail(
          'MISSING_SETTER',
          `${types.nameOf(type)} has no setter for ${quote(key)}.${advice}`,
          location,
        );

      if (verdicts.on(lookUp).length > 0)
        return fail(suggest(key, memberNamesOf(types, type).map(propertyOf)) || asyncAdviceFor(types, type));
      if (verdicts.on(variants[0]![0]!.line).some((each) => means(each, 'readOnly')))
        return fail(' It is read-only.');
      const presence = types.presenceOf(type, key, definesFields);
      if (presence === 'absent') {
        return fail(
          ` It is declared, but a new instance does not have it. Give it an initial value, or add ${method}().`,
        );
      }
      if (presence === 'unknown') {
        judgement.doubt(
          `has the field ${quote(key)} once it is made, as its type leaves that open`,
          location,
        );
      }
      for (const lines of variants) judgement.judgeValue(lines);
    };
  }

  /** An indexed type, unlike an expression, reaches private members and fails whatever the strictness. */
  #lookUp(member: string): Line {
    return this.#writing.probe.ask('anything as ', `(${this.#type})[${stringOf(member)}]`, ';');
  }

  #typeIn(program: Program): Type {
    return program.types.withoutNullish(program.typesAt([this.line!.subject])[0]!);
  }
}
