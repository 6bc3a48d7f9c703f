import { advise, type Explanation, type SourceRange } from '../../errors/diagnostic.js';
import { didYouMean, quote } from '../../errors/text.js';
import { propertyOf } from '../../specs/setters.js';
import type { Line } from '../code/probe.js';
import { accessOf, isIdentifier, stringOf } from '../code/syntax.js';
import type { Call, MethodUse, PropertyUse } from '../code/uses.js';
import { variantsOf } from '../code/variants.js';
import type { Program } from '../typescript/compiler.js';
import type { Type } from '../typescript/declared.js';
import { means } from '../typescript/messages.js';
import { probeCall } from './call-probe.js';
import { allOf, type Check, type ComponentReport } from './component-report.js';
import { asyncAdviceFor } from './explanations.js';
import { writeValue, type ProbeContext } from './value-lines.js';

/** Writes the uses of one instance's members. */
export class MemberProbe {
  /** The subject of this line has the instance's type. For a plain class, only the thorough probe has the line. */
  readonly line: Line | undefined;
  readonly #context: ProbeContext;
  readonly #type: string;
  readonly #code: string;
  /** Unlike `#code`, this may be `null` or `undefined`. */
  readonly #plainCode: string;

  constructor(context: ProbeContext, type: string, isPlainClass: boolean) {
    this.#context = context;
    this.#type = isPlainClass ? type : `NonNullable<${type}>`;
    this.#code = `(anything as ${this.#type})`;
    this.#plainCode = `(anything as ${type})`;
    this.line = isPlainClass && !context.isThorough ? undefined : context.probe.askType(type);
  }

  /** An instance that may be `null` is reported, as the factory would find no member on it. */
  presence(name: string, location: SourceRange | undefined): Check {
    return (report) => {
      const { program } = report;
      const [type] = program.typesAt(this.line ? [this.line.subject] : []);
      if (!type || !program.types.isUnion(type) || program.types.withoutNullish(type) === type) return;
      report.unchecked(`that ${quote(name)} is there to be used, as it may be null or undefined`, location);
    };
  }

  method(use: MethodUse): Check {
    const { method, role, location } = use;
    const lookUp = this.#lookUp(method);
    const call = this.#call(method, use);
    return (report) => {
      if (!report.hasErrorIn(lookUp)) return call(report);
      const describe = (type: string): string => `${type} has no ${role}method ${quote(method)}.`;
      report.error('INVALID_MAP', this.#missing(report, describe, method), location);
    };
  }

  /** The subject of the line has the type that a method returns, unless the method returns the instance itself. */
  resultOf(method: string): Line {
    const result = `ReturnType<NonNullable<${this.#context.types.typeOfKey(this.#type, method)}>>`;
    return this.#context.probe.askType(`Exclude<${result}, ${this.#type}>`);
  }

  /**
   * Probes one step on the way to the member that a reference injects. `path` has all the keys up to and including
   * `key`.
   */
  member(key: string, path: string, owner: string, location: SourceRange | undefined): Check {
    const lookUp = this.#lookUp(key);
    const reach = this.#reach(key, false);
    return (report) => {
      if (report.hasErrorIn(lookUp)) {
        const reason = this.#missing(report, () => `${quote(owner)} has no member ${quote(path)}.`, key);
        return report.error('INVALID_MAP', reason, location);
      }
      reach(report);
      const { types } = report.program;
      const type = this.#typeIn(report.program);
      if (types.memberNamesOf(type).includes(key) && !types.requiredMemberNamesOf(type).includes(key))
        report.unchecked(`that ${quote(owner)} has the member ${quote(path)}, as it is optional`, location);
    };
  }

  /** As at run time, the setter is used if there is one, and otherwise the field. */
  property(use: PropertyUse): Check {
    const { method } = use.step;
    // After a dot, a member that is missing or private is an error, and so leads to the thorough probe.
    if (!this.#context.isThorough && isIdentifier(method))
      return probeCall(this.#context, { ...use, kind: 'call', code: `${this.#plainCode}.${method}` });
    const lookUp = this.#lookUp(method);
    const setter = this.#call(method, use);
    const field = this.#field(use);
    return (report) => (report.hasErrorIn(lookUp) ? field : setter)(report);
  }

  #call(method: string, use: Call): Check {
    const code = `${this.#code}[${stringOf(method)}]`;
    return allOf([this.#reach(method, true), probeCall(this.#context, { ...use, kind: 'call', code })]);
  }

  /** Notes a member that the factory can use, although code that is written in the usual way could not. */
  #reach(member: string, isCalled: boolean): Check {
    const code = this.#plainCode + accessOf(member);
    const line = this.#context.probe.ask('', code, isCalled ? ' satisfies {};' : ';');
    return (report) => {
      if (report.hasErrorIn(line)) report.irregularities.hiddenMembers.add(member);
    };
  }

  #field({ step: { key, method }, args: [site], location }: PropertyUse): Check {
    const lookUp = this.#lookUp(key);
    const reach = this.#reach(key, false);
    const { probe, definesFields } = this.#context;
    const variants = variantsOf(this.#context, site!).map((variant) =>
      writeValue(probe, variant, `${this.#code}[${stringOf(key)}] = `, ';'),
    );
    const describe = (type: string): string => `${type} has no setter for ${quote(key)}.`;
    return (report) => {
      const { program } = report;
      if (report.hasErrorIn(lookUp))
        return report.error('MISSING_SETTER', this.#missing(report, describe, key, propertyOf), location);
      report.irregularities.fields.add(key);
      reach(report);
      const type = this.#typeIn(program);
      const fail = (cause: string, advice?: string): void => {
        const message = `${describe(program.types.nameOf(type))} ${cause}`;
        report.error('MISSING_SETTER', advise(message, advice), location);
      };
      if (program.errorsIn(variants[0]![0]!.line).some((each) => means(each, 'readOnly')))
        return fail('It is read-only.');
      const presence = program.types.presenceOf(type, key, definesFields);
      if (presence === 'method') return fail('It is a method.', 'To call it, list it under "calls".');
      if (presence === 'absent') {
        const advice = `Give it an initial value, or add ${method}().`;
        return fail('It is declared, but a new instance does not have it.', advice);
      }
      if (presence === 'unknown') {
        const subject = `that ${quote(report.node.name)} has the field ${quote(key)} once it is made`;
        report.unchecked(`${subject}, as its type leaves that open`, location);
      }
      for (const lines of variants) report.checkValue(lines);
    };
  }

  /** Explains that the instance has no member `wanted`. `spell` gives the name that a map has for a member. */
  #missing(
    { program }: ComponentReport,
    describe: (typeName: string) => string,
    wanted: string,
    spell: (member: string) => string = (member) => member,
  ): Explanation {
    const { types } = program;
    const type = this.#typeIn(program);
    const advice = didYouMean(wanted, types.memberNamesOf(type).map(spell)) ?? asyncAdviceFor(types, type);
    return advise(describe(types.nameOf(type)), advice);
  }

  /** An indexed type, unlike an expression, reaches private members and fails whatever the strictness. */
  #lookUp(member: string): Line {
    return this.#context.probe.ask('anything as ', `(${this.#type})[${stringOf(member)}]`, ';');
  }

  #typeIn(program: Program): Type {
    return program.types.withoutNullish(program.typesAt([this.line!.subject])[0]!);
  }
}
