import { propertyOf } from '../../container/build/calls.js';
import type { PlanNode, Step } from '../../container/plan/plan-node.js';
import type { ErrorCode, MapLocation } from '../../errors/component-factory-error.js';
import { quote, suggest } from '../../errors/text.js';
import type { ComponentTypes } from '../code/component-types.js';
import type { Imports } from '../code/imports.js';
import type { Line, Probe, Verdicts } from '../code/probe.js';
import { stringOf } from '../code/syntax.js';
import type { Exports } from '../link/exports.js';
import { problemIn, type Findings } from '../problems.js';
import type { CallKind, Diagnostic, Program, Span, Type } from '../typescript/compiler.js';
import { means } from '../typescript/diagnostics.js';
import { explainCall, explainDeclaration, explainValue, memberNamesOf, type Callee } from './explanations.js';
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

/** tsc reports only the first wrong argument of a call, so up to this many are also tried one by one. */
const MOST_TRIED_ALONE = 24;

/** Writes the calls that building one component would make, and turns the verdicts on them into findings. */
export class ComponentProbe {
  readonly node: PlanNode;
  /** All of its lines. */
  readonly span: Span;
  /** The subject has the component's own type. A setting, and a class that could not be imported, have none. */
  readonly self: Line | undefined;
  readonly #writing: Writing;
  readonly #judges: Judge[] = [];

  constructor(writing: Writing, node: PlanNode) {
    const { probe, types, imports, exports } = writing;
    const { kind, receiver } = node.entry.data;
    const start = probe.length;
    this.node = node;
    this.#writing = writing;

    // A function for each keeps tsc's flow analysis linear.
    probe.write('void function () {');
    const fact = exports.factOf(imports.mentionOf(node, 'target'));
    if (kind === 'value') {
      this.#declaredValue();
    } else if (receiver || fact?.kind === 'value' || fact?.kind === 'type') {
      this.#making();
      this.self = this.#instance(types.ownTypeOf(node));
      this.#members(this.self);
      this.#declaredType();
    }
    probe.write('};');
    this.span = { start, end: probe.length };
  }

  judge(answers: Answers): Judgement {
    const judgement: Judgement = { problems: [], gaps: [], accepted: [] };
    for (const judge of this.#judges) judge(answers, judgement);
    return judgement;
  }

  /** Declares `it`, for the rest of the block. */
  #instance(type: string): Line {
    return this.#writing.probe.ask('const ', 'it', `: NonNullable<${type}> = anything;`);
  }

  #making(): void {
    const { probe, types, imports } = this.#writing;
    const { kind, target, receiver, args, origin } = this.node.entry.data;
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
      probe.write('{');
      this.#judges.push(
        this.#method(this.#instance(types.typeOfName(receiver.name)), name, placed, origin?.target),
      );
      probe.write('}');
    } else {
      const code = imports.codeOf(imports.mentionOf(this.node, 'target')!);
      this.#judges.push(
        this.#call(code, kind === 'class' ? 'construct' : 'call', name, placed, origin?.target),
      );
    }
  }

  #members(self: Line): void {
    const { data } = this.node.entry;
    for (const step of this.node.steps)
      if (step.kind === 'set') this.#judges.push(this.#property(self, step));
    for (const hook of ['init', 'dispose'] as const) {
      const method = data[hook];
      if (method) this.#judges.push(this.#method(self, method, [], data.origin?.[hook], `${hook} `));
    }
  }

  /** Declares `declared`, with the type that `as` names, if that is a type. */
  #declare(): boolean {
    const { probe, types, imports, exports } = this.#writing;
    if (exports.factOf(imports.mentionOf(this.node, 'as'))?.kind !== 'type') return false;
    probe.write(`let declared: ${types.typeOfName(this.node.name)};`);
    return true;
  }

  #declaredType(): void {
    if (!this.#declare()) return;
    const { probe, types } = this.#writing;
    const line = probe.ask('declared = ', `anything as ${types.ownTypeOf(this.node)}`, ';');
    this.#judges.push(this.#declaration([{ ...this.#asDeclared(undefined), line }]));
  }

  #declaredValue(): void {
    if (!this.#declare()) return;
    const { probe, types } = this.#writing;
    const placed = this.#asDeclared(this.node.entry.data.args[0]);
    this.#judges.push(this.#declaration(writeValue(probe, types, placed, 'declared = ', ';')));
  }

  #asDeclared(value: unknown): Placed {
    const { as, origin } = this.node.entry.data;
    return { value, place: `its type ${as!.replace(/^.+#/, '')}`, location: origin?.as, isSkippable: false };
  }

  #declaration([whole, ...members]: ValueLine[]): Judge {
    return (answers, judgement) => {
      const [diagnostic] = answers.verdicts.on(whole!.line);
      if (diagnostic) {
        const message = explainDeclaration(answers.program, diagnostic, whole!.line);
        this.#fail(judgement, 'INVALID_MAP', message, whole!.location);
      } else {
        this.#judgeValue(answers, judgement, [whole!, ...members]);
      }
    };
  }

  /** An indexed type, unlike an expression, reaches private members and fails whatever the strictness. */
  #lookUp(member: string): Line {
    return this.#writing.probe.ask('anything as ', `(typeof it)[${stringOf(member)}]`, ';');
  }

  #method(
    owner: Line,
    method: string,
    args: Placed[],
    location: MapLocation | undefined,
    role: string = '',
  ): Judge {
    const lookUp = this.#lookUp(method);
    const call = this.#call(`it[${stringOf(method)}]`, 'call', `${role}${method}()`, args, location);
    return (answers, judgement) => {
      if (answers.verdicts.on(lookUp).length === 0) return call(answers, judgement);
      const { types } = answers.program;
      const type = typeAt(answers, owner);
      const message = `${types.nameOf(type)} has no ${role}method ${quote(method)}.${suggest(method, memberNamesOf(types, type))}`;
      this.#fail(judgement, 'INVALID_MAP', message, location);
    };
  }

  /** As at run time: the setter if there is one, and else the field. */
  #property(self: Line, step: Step): Judge {
    const { key, method, location } = step;
    const value = this.node.entry.data.properties.get(key);
    const placed: Placed = { value, place: `property ${quote(key)}`, location, isSkippable: true };
    const lookUp = this.#lookUp(method);
    const setter = this.#call(`it[${stringOf(method)}]`, 'call', `${method}()`, [placed], location);
    if (!this.#writing.isThorough) return setter;
    const field = this.#field(self, step, placed);
    return (answers, judgement) =>
      (answers.verdicts.on(lookUp).length === 0 ? setter : field)(answers, judgement);
  }

  #field(self: Line, { key, method, location }: Step, placed: Placed): Judge {
    const { probe, types: written } = this.#writing;
    const lookUp = this.#lookUp(key);
    const lines = writeValue(probe, written, placed, `it[${stringOf(key)}] = `, ';');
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
      const line = probe.ask(kind === 'construct' ? 'new ' : '', code, '(');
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
      const fault =
        onCallee.find((each) => !means(each, 'possiblyMissing')) ??
        values
          .flat()
          .flatMap(({ line }) => verdicts.on(line))
          .find(isOfArguments);
      if (fault) {
        const message = explainCall(program, fault, callee, args.length);
        return this.#fail(
          judgement,
          isOfArguments(fault) ? 'INVALID_ARGUMENT' : 'UNKNOWN_CLASS',
          message,
          location,
        );
      }
      if (onCallee.length > 0) this.#doubt(judgement, `has ${name}, as it is optional`, location);
      for (const lines of values) this.#judgeValue(answers, judgement, lines);
      if (judgement.problems.length > 0)
        for (const lines of alone) this.#judgeValue(answers, judgement, lines);
    };
  }

  #judgeValue({ verdicts, program }: Answers, judgement: Judgement, lines: readonly ValueLine[]): void {
    const before = judgement.problems.length;
    for (const written of lines) {
      for (const diagnostic of verdicts.on(written.line)) {
        this.#fail(
          judgement,
          'INVALID_ARGUMENT',
          explainValue(program, diagnostic, written),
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

function typeAt({ program }: Answers, { subject }: Line): Type {
  return program.typesAt([subject])[0]!;
}

/** A fault of the arguments together, on whichever line tsc puts it. */
function isOfArguments(diagnostic: Diagnostic): boolean {
  return means(diagnostic, 'argumentCount') || means(diagnostic, 'noOverload');
}
