import { propertyOf } from '../../specs/values.js';
import type { PlanNode, Step } from '../../plan/plan-node.js';
import type { ErrorCode, MapLocation } from '../../errors/component-factory-error.js';
import { quote, suggest } from '../../errors/text.js';
import type { ComponentTypes } from '../code/component-types.js';
import type { Imports } from '../code/imports.js';
import type { Line, Probe, Verdicts } from '../code/probe.js';
import { isIdentifier, stringOf } from '../code/syntax.js';
import type { Exports } from '../link/exports.js';
import { problemIn, type Findings } from '../problems.js';
import type { CallKind, Diagnostic, Program, Span, Type } from '../typescript/compiler.js';
import { means } from '../typescript/diagnostics.js';
import {
  explainCall,
  explainDeclaration,
  explainValue,
  isEnumValue,
  memberNamesOf,
  type Callee,
} from './explanations.js';
import { locate, writeValue, type Placed, type ValueLine } from './value-lines.js';

/** What all the components of one probe are written with. */
export interface Writing {
  readonly probe: Probe;
  readonly types: ComponentTypes;
  readonly imports: Imports;
  readonly exports: Exports;
  /** Whether to add what is only needed once something has failed: fields, and each argument by itself. */
  readonly isThorough: boolean;
}

/** What the compiler made of the probe. */
export interface Answers {
  readonly program: Program;
  readonly verdicts: Verdicts;
  readonly definesFields: (file: string) => boolean;
}

export interface Judgement extends Findings {
  /** The arguments and properties that the compiler has accepted. */
  readonly accepted: ValueLine[][];
}

type Judge = (answers: Answers, judgement: Judgement) => void;

/** A value whose members are used. Only the thorough probe is sure to have a `line`, with it as the subject. */
interface Instance {
  readonly type: string;
  readonly code: string;
  readonly line: Line | undefined;
}

/** tsc reports only the first wrong argument of a call, so up to this many are also tried one by one. */
const MOST_TRIED_ALONE = 24;

/**
 * Writes the calls that building one component would make, and turns the verdicts on them into findings. It
 * declares no variable and puts each call behind `void`, so that the compiler has no flow of control to follow.
 */
export class ComponentProbe {
  readonly node: PlanNode;
  /** All of its lines. */
  readonly span: Span;
  /** The subject has the component's own type, where that is not simply its class. */
  readonly self: Line | undefined;
  readonly #writing: Writing;
  readonly #judges: Judge[] = [];

  constructor(writing: Writing, node: PlanNode) {
    const { probe, types, imports, exports } = writing;
    const { kind, receiver } = node.spec;
    const start = probe.length;
    this.node = node;
    this.#writing = writing;

    const fact = exports.factOf(imports.mentionOf(node, 'target'));
    if (kind === 'value') {
      this.#declaredValue();
    } else if (receiver || fact?.kind === 'value' || fact?.kind === 'type') {
      const isPlain = kind === 'class' && fact?.kind === 'value' && fact.form === 'class';
      const own = types.ownTypeOf(node);
      this.#making();
      const instance = this.#instance(own, isPlain);
      this.self = isPlain ? undefined : instance.line;
      if (!isPlain && node.links.steps.length > 1)
        this.#judges.push(this.#mayBeNull(instance, node.name, node.spec.origin?.target));
      this.#members(instance);
      this.#declaredType();
    }
    this.span = { start, end: probe.length };
  }

  judge(answers: Answers): Judgement {
    const judgement: Judgement = { problems: [], gaps: [], accepted: [] };
    for (const judge of this.#judges) judge(answers, judgement);
    return judgement;
  }

  /** An instance of a plain class is never null, and the quick probe need not ask about it. */
  #instance(wholeType: string, isPlain: boolean): Instance {
    const { probe, isThorough } = this.#writing;
    const type = isPlain ? wholeType : `NonNullable<${wholeType}>`;
    const line = isPlain && !isThorough ? undefined : probe.ask('', `anything as ${wholeType}`, ';');
    return { type, code: `(anything as ${type})`, line };
  }

  /** The factory would find no member on it. */
  #mayBeNull(instance: Instance, name: string, location: MapLocation | undefined): Judge {
    return ({ program }, { gaps }) => {
      const [type] = program.typesAt([instance.line!.subject]) as [Type];
      if (!program.types.isUnion(type) || program.types.withoutNullish(type) === type) return;
      gaps.push({
        message: `that ${quote(name)} is there to be used, as it may be null or undefined`,
        location,
      });
    };
  }

  #making(): void {
    const { types, imports } = this.#writing;
    const { kind, target, receiver, args, origin } = this.node.spec;
    if (kind === 'provided') return;
    const name = (target as string).replace(/^.+#(?!default$)/, '');
    const callee = receiver ? `${receiver.name}.${name}` : name;
    const placed = args.map((value, i): Placed => ({
      value,
      place: `argument ${i + 1} of ${callee}`,
      location: locate(args, i),
      isSkippable: false,
    }));
    if (receiver) {
      const owner = this.#instance(types.typeOfName(receiver.name), false);
      this.#judges.push(this.#mayBeNull(owner, receiver.name, origin?.target));
      this.#judges.push(this.#method(owner, name, placed, origin?.target));
    } else {
      const code = imports.codeOf(imports.mentionOf(this.node, 'target')!);
      this.#judges.push(
        this.#call(code, kind === 'class' ? 'construct' : 'call', name, placed, origin?.target),
      );
    }
  }

  #members(self: Instance): void {
    const data = this.node.spec;
    for (const step of this.node.links.steps)
      if (step.kind === 'set') this.#judges.push(this.#property(self, step));
    for (const hook of ['init', 'dispose'] as const) {
      const method = data[hook];
      if (method) this.#judges.push(this.#method(self, method, [], data.origin?.[hook], `${hook} `));
    }
  }

  /** The start of an assignment to the type that `as` names, if that is a type. */
  #assignmentToDeclared(): string | undefined {
    const { types, imports, exports } = this.#writing;
    if (exports.factOf(imports.mentionOf(this.node, 'as'))?.kind !== 'type') return undefined;
    return `(anything as { declared: ${types.typeOfName(this.node.name)} }).declared = `;
  }

  #declaredType(): void {
    const assignment = this.#assignmentToDeclared();
    if (assignment === undefined) return;
    const { probe, types } = this.#writing;
    const line = probe.ask(assignment, `anything as ${types.ownTypeOf(this.node)}`, ';');
    this.#judges.push(this.#declaration([{ ...this.#asDeclared(undefined), line }]));
  }

  #declaredValue(): void {
    const assignment = this.#assignmentToDeclared();
    if (assignment === undefined) return;
    const { probe, types } = this.#writing;
    const placed = this.#asDeclared(this.node.spec.args[0]);
    this.#judges.push(this.#declaration(writeValue(probe, types, placed, assignment, ';')));
  }

  #asDeclared(value: unknown): Placed {
    const { as, origin } = this.node.spec;
    return { value, place: `its type ${as!.replace(/^.+#/, '')}`, location: origin?.as, isSkippable: false };
  }

  #declaration([whole, ...members]: ValueLine[]): Judge {
    return (answers, judgement) => {
      const [diagnostic] = faultsOn(answers, whole!.line);
      if (diagnostic) {
        const message = explainDeclaration(answers.program, diagnostic, whole!.line);
        this.#fail(judgement, 'INVALID_MAP', message, whole!.location);
      } else {
        this.#judgeValue(answers, judgement, [whole!, ...members]);
      }
    };
  }

  /** An indexed type, unlike an expression, reaches private members and fails whatever the strictness. */
  #lookUp({ type }: Instance, member: string): Line {
    return this.#writing.probe.ask('anything as ', `(${type})[${stringOf(member)}]`, ';');
  }

  #method(
    owner: Instance,
    method: string,
    args: Placed[],
    location: MapLocation | undefined,
    role: string = '',
  ): Judge {
    const lookUp = this.#lookUp(owner, method);
    const call = this.#call(
      `${owner.code}[${stringOf(method)}]`,
      'call',
      `${role}${method}()`,
      args,
      location,
    );
    return (answers, judgement) => {
      if (answers.verdicts.on(lookUp).length === 0) return call(answers, judgement);
      const { types } = answers.program;
      const type = typeAt(answers, owner);
      const message = `${types.nameOf(type)} has no ${role}method ${quote(method)}.${suggest(method, memberNamesOf(types, type))}`;
      this.#fail(judgement, 'INVALID_MAP', message, location);
    };
  }

  /** As at run time: the setter if there is one, and else the field. */
  #property(self: Instance, step: Step): Judge {
    const { key, method, location } = step;
    const value = this.node.spec.properties.get(key);
    const placed: Placed = { value, place: `property ${quote(key)}`, location, isSkippable: true };
    const callWith = (code: string): Judge => this.#call(code, 'call', `${method}()`, [placed], location);
    // After a dot, a member that is missing or private is an error, and so leads to the thorough probe.
    if (!this.#writing.isThorough && isIdentifier(method)) return callWith(`${self.code}.${method}`);
    const lookUp = this.#lookUp(self, method);
    const setter = callWith(`${self.code}[${stringOf(method)}]`);
    const field = this.#field(self, step, placed);
    return (answers, judgement) =>
      (answers.verdicts.on(lookUp).length === 0 ? setter : field)(answers, judgement);
  }

  #field(self: Instance, { key, method, location }: Step, placed: Placed): Judge {
    const { probe, types: written } = this.#writing;
    const lookUp = this.#lookUp(self, key);
    const lines = writeValue(probe, written, placed, `${self.code}[${stringOf(key)}] = `, ';');
    return (answers, judgement) => {
      const { types } = answers.program;
      const type = typeAt(answers, self);
      const fail = (advice: string): void =>
        this.#fail(
          judgement,
          'MISSING_SETTER',
          `${types.nameOf(type)} has no setter for ${quote(key)}.${advice}`,
          location,
        );
      if (answers.verdicts.on(lookUp).length > 0)
        return fail(suggest(key, memberNamesOf(types, type).map(propertyOf)));
      if (answers.verdicts.on(lines[0]!.line).some((each) => means(each, 'readOnly')))
        return fail(' It is read-only.');
      const presence = types.presenceOf(type, key, answers.definesFields);
      const remedy = `Give it an initial value, or add ${method}().`;
      if (presence === 'absent')
        return fail(` It is declared, but a new instance does not have it. ${remedy}`);
      if (presence === 'unknown') {
        this.#doubt(
          judgement,
          `has the field ${quote(key)} once it is made, as its type leaves that open`,
          location,
        );
      }
      this.#judgeValue(answers, judgement, lines);
    };
  }

  #call(
    code: string,
    kind: CallKind,
    name: string,
    args: Placed[],
    location: MapLocation | undefined,
  ): Judge {
    const { probe, types, isThorough } = this.#writing;
    const attempt = (isTried: (position: number) => boolean): { callee: Callee; values: ValueLine[][] } => {
      const line = probe.ask(kind === 'construct' ? 'void new ' : 'void ', code, '(');
      const values: ValueLine[][] = [];
      for (const [position, arg] of args.entries()) {
        if (isTried(position)) values.push(writeValue(probe, types, arg, '', ','));
        else probe.write('anything,');
      }
      probe.write(');');
      return { callee: { name, kind, line }, values };
    };
    const { callee, values } = attempt(() => true);
    const later = isThorough && args.length <= MOST_TRIED_ALONE ? [...args.keys()].slice(1) : [];
    const alone = later.map((only) => attempt((position) => position === only).values[0]!);

    return (answers, judgement) => {
      const { verdicts, program } = answers;
      const onCallee = verdicts.on(callee.line);
      const onValues = values.flat().flatMap(({ line }) => verdicts.on(line));
      const fault = onCallee.find((each) => !means(each, 'possiblyMissing')) ?? onValues.find(isOfArguments);
      if (fault) {
        const message = explainCall(
          program,
          fault,
          callee,
          args.map(({ value }) => value),
        );
        return this.#fail(
          judgement,
          isOfArguments(fault) ? 'INVALID_ARGUMENT' : 'UNKNOWN_CLASS',
          message,
          location,
        );
      }
      if (onCallee.length > 0) this.#doubt(judgement, `has ${name}, as it is optional`, location);
      for (const lines of values) this.#judgeValue(answers, judgement, lines);
      if (onValues.length > 0) for (const lines of alone) this.#judgeValue(answers, judgement, lines);
    };
  }

  #judgeValue(answers: Answers, judgement: Judgement, lines: readonly ValueLine[]): void {
    const before = judgement.problems.length;
    for (const written of lines) {
      for (const diagnostic of faultsOn(answers, written.line)) {
        this.#fail(
          judgement,
          'INVALID_ARGUMENT',
          explainValue(answers.program, diagnostic, written),
          written.location,
        );
      }
    }
    if (judgement.problems.length === before) judgement.accepted.push([...lines]);
  }

  #fail({ problems }: Judgement, code: ErrorCode, message: string, location: MapLocation | undefined): void {
    problems.push(problemIn(this.node, code, message, location));
  }

  #doubt({ gaps }: Judgement, predicate: string, location: MapLocation | undefined): void {
    gaps.push({ message: `that ${quote(this.node.name)} ${predicate}`, location });
  }
}

function faultsOn({ verdicts, program }: Answers, line: Line): Diagnostic[] {
  return verdicts.on(line).filter((diagnostic) => !isEnumValue(program, diagnostic, line));
}

function typeAt({ program }: Answers, { line }: Instance): Type {
  return program.types.withoutNullish(program.typesAt([line!.subject])[0]!);
}

/** A fault of the arguments together, on whichever line tsc puts it. */
function isOfArguments(diagnostic: Diagnostic): boolean {
  return means(diagnostic, 'argumentCount') || means(diagnostic, 'noOverload');
}
