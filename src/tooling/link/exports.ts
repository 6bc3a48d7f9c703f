import { isTypeScript } from '../../classes/module-files.js';
import { quote, suggest } from '../../errors/text.js';
import type { Resolved } from '../code/imports.js';
import { Verdicts, type Line } from '../code/probe.js';
import { formatOfFile } from '../modules/destination.js';
import { problemIn, type Gap, type Problem } from '../problems.js';
import type { Session } from '../session.js';
import type { Diagnostic, Form, Program, Type } from '../typescript/compiler.js';
import { means, wordsOf } from '../typescript/diagnostics.js';
import type { Prober } from './prober.js';

/** What the compiler says of one class, function or type. */
export type Fact =
  | {
      readonly kind: 'value';
      readonly form: Form;
      readonly isIncomplete: boolean;
      readonly isEsmOnly: boolean;
    }
  | { readonly kind: 'type'; readonly requiredArguments: number }
  | { readonly kind: 'faulty' | 'untyped'; readonly message: string };

export const UNRESOLVED = 'a name that tsc cannot resolve, as from an import that fails or has no types';

interface Knowledge {
  readonly facts: Map<string, Fact>;
  obstacle: string | undefined;
}

interface Question {
  readonly mention: Resolved;
  readonly importLine: Line;
  readonly line: Line;
}

/** The exports that a map names: whether each is there, and has a type. */
export class Exports {
  readonly #prober: Prober;
  readonly #known: Knowledge;
  readonly #facts = new Map<Resolved, Fact>();

  constructor(session: Session, prober: Prober) {
    const { imports } = prober;
    this.#prober = prober;
    this.#known = session.remember<Knowledge>(`exports ${prober.scope}`, () => ({
      facts: new Map(),
      obstacle: undefined,
    }));
    // The file with the syntax error may be one that the map no longer leads to.
    if (this.#known.obstacle !== undefined) this.#known.facts.clear();
    const keys = new Map(imports.mentions.map((mention) => [mention, imports.keyOf(mention)]));
    const unknown = new Map(
      [...keys].filter(([, key]) => !this.#known.facts.has(key)).map(([mention, key]) => [key, mention]),
    );
    if (unknown.size > 0 || this.#known.obstacle !== undefined) this.#learn([...unknown.values()]);
    for (const [mention, key] of keys) this.#facts.set(mention, this.#known.facts.get(key)!);
  }

  /** What keeps the compiler from judging anything, if something does. */
  get obstacle(): string | undefined {
    return this.#known.obstacle;
  }

  factOf(mention: Resolved | undefined): Fact | undefined {
    return mention && this.#facts.get(mention);
  }

  /** The faults that no program could run with. */
  get problems(): Problem[] {
    return this.#faults((mention) => !mayBeComputed(mention));
  }

  /** Those that a program might: the exports of CommonJS JavaScript can be made where the compiler cannot see. */
  get suspicions(): Problem[] {
    return this.#faults(mayBeComputed);
  }

  get gaps(): Gap[] {
    return [...this.#facts].flatMap(([{ name, source, location }, fact]) => {
      if (fact.kind === 'value' && fact.isEsmOnly) {
        return {
          message: `that a generated module compiles, as the project's options let CommonJS import no ES module such as ${quote(source.specifier)}`,
          location,
        };
      }
      if (fact.kind === 'untyped') return { message: fact.message, location };
      const isIncomplete = fact.kind === 'value' && fact.form === 'class' && fact.isIncomplete;
      return isIncomplete
        ? { message: `the use of ${quote(name)}, as it extends ${UNRESOLVED}`, location }
        : [];
    });
  }

  #faults(isWanted: (mention: Resolved) => boolean): Problem[] {
    if (this.obstacle !== undefined) return [];
    return [...this.#facts].flatMap(([mention, fact]) =>
      fact.kind === 'faulty' && isWanted(mention)
        ? problemIn(mention.node, 'UNKNOWN_CLASS', fact.message, mention.location)
        : [],
    );
  }

  #learn(mentions: readonly Resolved[]): void {
    const { imports } = this.#prober;
    const { probe, importLines } = this.#prober.start();
    const questions = mentions.map((mention): Question => {
      const binding = imports.bindingOf(mention);
      const before = namesType(mention) ? 'anything as ' : 'void ';
      return {
        mention,
        importLine: importLines.get(binding)!,
        line: probe.ask(before, imports.codeOf(mention), ';'),
      };
    });
    const program = this.#prober.open(probe);
    const verdicts = new Verdicts(program.diagnostics());
    // TypeScript 7.0 gives no type for a type's bare name, so for one of those the whole cast is asked about.
    const types = program.typesAt(
      questions.map(({ mention, line }) =>
        namesType(mention) ? { ...line.subject, start: line.start } : line.subject,
      ),
    );
    const forms = program.types.formsOf(types);
    const incomplete = program.types.incompleteAmong(types);
    this.#known.obstacle = program.obstacle();

    for (const [i, question] of questions.entries()) {
      const { mention, line } = question;
      const diagnostics = [...verdicts.on(question.importLine), ...verdicts.on(line)];
      const fault = diagnostics
        .map((each) => faultOf(each, question, program))
        .find((each) => each !== undefined);
      let fact: Fact;
      if (fault !== undefined) {
        fact = { kind: 'faulty', message: fault };
      } else if (diagnostics.some((each) => means(each, 'needsTypeArguments'))) {
        fact = { kind: 'type', requiredArguments: program.requiredTypeArgumentsAt(line.subject) };
      } else if (program.types.isAny(types[i]!)) {
        fact = { kind: 'untyped', message: lackOfType(question, diagnostics, program) };
      } else {
        fact = mention.isType
          ? { kind: 'type', requiredArguments: 0 }
          : {
              kind: 'value',
              form: forms[i]!,
              isIncomplete: incomplete.has(types[i]!),
              isEsmOnly: diagnostics.some((each) => means(each, 'cannotRequire')),
            };
      }
      this.#known.facts.set(imports.keyOf(mention), fact);
    }
  }
}

/** A PEAR class is reached as a value, even for its type. */
function namesType({ isType, source }: Resolved): boolean {
  return isType && !source.isPear;
}

function mayBeComputed({ module }: Resolved): boolean {
  return module.kind === 'file' && !isTypeScript(module.path) && formatOfFile(module.path) === 'cjs';
}

function faultOf(
  diagnostic: Diagnostic,
  { mention, importLine, line }: Question,
  program: Program,
): string | undefined {
  const { specifier, members } = mention.source;
  const name = members.join('.');
  if (means(diagnostic, 'missingExport')) {
    const exported = program.moduleAt(importLine.subject)?.exports ?? [];
    return `${quote(specifier)} has no export ${quote(members[0])}.${suggest(members[0], exported)}`;
  }
  if (means(diagnostic, 'missingMember')) {
    // The error is on the missing member, and a dot stands between that and its holder.
    const [holder] = program.typesAt([{ start: line.subject.start, end: diagnostic.start - 1 }]) as [Type];
    const names = program.types.membersOf(holder).map((member) => member.name);
    return `there is no ${name}.${suggest(members.at(-1)!, names)}`;
  }
  if (means(diagnostic, 'onlyAType')) return `${name} is only a type`;
  if (means(diagnostic, 'onlyAValue')) return `${name} is not a class, an interface or a type alias`;
  return undefined;
}

/** What has no type is `any` and passes every check, so none may go unmentioned. */
function lackOfType(
  { mention, importLine }: Question,
  diagnostics: readonly Diagnostic[],
  program: Program,
): string {
  const module = quote(mention.source.specifier);
  if (program.moduleAt(importLine.subject)) return `the use of ${quote(mention.name)}, as its type is any`;
  const cause = diagnostics.find((each) => !means(each, 'missingModule') && !means(each, 'untypedModule'));
  return `the use of ${module}, as ${cause ? `tsc says: ${wordsOf(cause)}` : 'tsc finds no types for it'}`;
}
