import { isTypeScript } from '../../classes/module-files.js';
import { advise, type Diagnostic, type Wording } from '../../errors/diagnostic.js';
import { didYouMean, quote } from '../../errors/text.js';
import type { ExportFact, FaultyExport } from '../code/type-facts.js';
import type { Binding, ResolvedMention } from '../code/imports.js';
import type { Line } from '../code/probe.js';
import { isIdentifier } from '../code/syntax.js';
import { errorIn, notChecked } from '../diagnostics.js';
import type { Mention } from '../modules/class-sources.js';
import { formatOfFile } from '../modules/destination.js';
import type { CompilerMessage, Program } from '../typescript/compiler.js';
import type { Type } from '../typescript/declared.js';
import { means, textOfMessage } from '../typescript/messages.js';
import type { Moves } from './moves.js';
import type { Prober } from './prober.js';

export const UNRESOLVED = 'a name that tsc cannot resolve, as from an import that fails or has no types';

export interface TypeContext {
  readonly prober: Prober;
  readonly exports: ExportTable;
}

interface ExportQuestion {
  readonly mention: ResolvedMention;
  readonly importLine: Line;
  readonly line: Line;
}

/** Knows whether each export that a map names is there, and whether it has a type. */
export class ExportTable {
  readonly facts = new Map<ResolvedMention, ExportFact>();
  /** While this error is there, the compiler cannot check anything. */
  readonly obstacle: string | undefined;

  constructor(
    prober: Prober,
    private readonly moves: Moves,
  ) {
    const { imports } = prober;
    const known = prober.remember('exports', () => new Map<string, ExportFact>());
    const keys = new Map(imports.mentions.map((mention) => [mention, imports.keyOf(mention)]));
    const asked = new Map([...keys].flatMap(([mention, key]) => (known.has(key) ? [] : [[key, mention]])));
    if (asked.size > 0) {
      const { facts, obstacle } = askAbout([...asked.values()], prober);
      for (const [i, key] of [...asked.keys()].entries()) known.set(key, facts[i]!);
      this.obstacle = obstacle;
    }
    for (const [mention, key] of keys) this.facts.set(mention, known.get(key)!);
    // The file with the syntax error may be one that the next version of the map no longer leads to.
    if (this.obstacle !== undefined) known.clear();
  }

  /** No program could run with these errors, so every command reports them. */
  get errors(): Diagnostic[] {
    if (this.obstacle !== undefined) return [];
    return [...this.facts].flatMap(([mention, fact]) =>
      fact.kind === 'faulty' && !mayBeComputed(mention) ? this.#errorOf(mention, fact) : [],
    );
  }

  /** Only `check` reports these, because a program may run in spite of them. */
  get checkDiagnostics(): Diagnostic[] {
    return [...this.facts].flatMap(([mention, fact]) => {
      const { name, source, location } = mention;
      if (fact.kind === 'faulty') return mayBeComputed(mention) ? this.#errorOf(mention, fact) : [];
      if (fact.kind === 'untyped') return notChecked(fact.reason, location);
      if (fact.kind !== 'value') return [];
      if (fact.isEsmOnly) {
        const message = `that a generated module compiles, as the project's options let CommonJS import no ES module such as ${quote(source.specifier)}`;
        return notChecked(message, location);
      }
      if (fact.form !== 'class' || !fact.isIncomplete) return [];
      return notChecked(`the use of ${quote(name)}, as it extends ${UNRESOLVED}`, location);
    });
  }

  /** The very name in another file is a better guess than a similar name in this one. */
  #errorOf(mention: ResolvedMention, { reason, isMissing }: FaultyExport): Diagnostic {
    const { message, advice } = advise(reason);
    const moved = isMissing ? this.moves.adviceFor(mention, mention.module, advice.length > 0) : undefined;
    return classError(mention, moved === undefined ? reason : advise(message, moved));
  }
}

export function classError({ node, location }: Mention, reason: Wording): Diagnostic {
  return errorIn(node, 'UNKNOWN_CLASS', reason, location);
}

function askAbout(
  mentions: readonly ResolvedMention[],
  prober: Prober,
): { facts: ExportFact[]; obstacle: string | undefined } {
  const { imports } = prober;
  const importLines = new Map<Binding, Line>();
  const probe = prober.start(importLines);
  const questions = mentions.map((mention): ExportQuestion => ({
    mention,
    importLine: importLines.get(imports.bindingOf(mention))!,
    line: probe.ask(namesType(mention) ? 'anything as ' : 'void ', imports.codeOf(mention), ';'),
  }));
  const typeLines = mentions.map((mention) => {
    const code = imports.codeOf(mention);
    const isName = !mention.isType && isIdentifier(code);
    return isName ? probe.ask('anything as ', code, ` satisfies typeof ${code}.prototype;`) : undefined;
  });
  const program = prober.open(probe);
  const errors = questions.map(({ importLine, line }) => [importLine, line].flatMap(program.errorsIn));
  // TypeScript 7.0 gives no type for a type's bare name, so for such a name the whole cast is asked about.
  const types = program.typesAt(
    questions.map(({ mention, line }) =>
      namesType(mention) ? { ...line.subject, start: line.start } : line.subject,
    ),
  );
  const forms = program.types.formsOf(types);
  const incomplete = program.types.incompleteAmong(types);

  const facts = questions.map((question, i): ExportFact => {
    const [reason] = errors[i]!.flatMap((each) => explainExport(each, question, program) ?? []);
    const isMissing = errors[i]!.some((each) => means(each, 'missingExport'));
    if (reason !== undefined) return { kind: 'faulty', reason, isMissing };
    if (errors[i]!.some((each) => means(each, 'needsTypeArguments')))
      return { kind: 'type', requiredArguments: program.requiredTypeArgumentsAt(question.line.subject) };
    if (program.types.isAny(types[i]!))
      return { kind: 'untyped', reason: explainAny(question, errors[i]!, program) };
    if (question.mention.isType) return { kind: 'type', requiredArguments: 0 };
    const isEsmOnly = errors[i]!.some((each) => means(each, 'cannotRequire'));
    const isAlsoType = typeLines[i] !== undefined && program.errorsIn(typeLines[i]).length === 0;
    return { kind: 'value', form: forms[i]!, isAlsoType, isIncomplete: incomplete.has(types[i]!), isEsmOnly };
  });
  return { facts, obstacle: program.obstacle() };
}

/** A PEAR class is reached as a value, even for its type. */
function namesType({ isType, source }: ResolvedMention): boolean {
  return isType && !source.isPear;
}

/** CommonJS JavaScript can make its exports where the compiler cannot see them. */
function mayBeComputed({ module }: ResolvedMention): boolean {
  return module.kind === 'file' && !isTypeScript(module.path) && formatOfFile(module.path) === 'cjs';
}

function explainExport(
  error: CompilerMessage,
  { mention, importLine, line }: ExportQuestion,
  program: Program,
): Wording | undefined {
  const { specifier, members } = mention.source;
  const name = members.join('.');
  if (means(error, 'missingExport')) {
    const exported = program.moduleAt(importLine.subject)?.exports ?? [];
    const [first] = members;
    return advise(`${quote(specifier)} has no export ${quote(first)}.`, didYouMean(first, exported));
  }
  if (means(error, 'missingMember')) {
    // The error is on the missing member, and a dot stands between that and its holder.
    const [holder] = program.typesAt([{ start: line.subject.start, end: error.start - 1 }]) as [Type];
    return advise(`there is no ${name}.`, didYouMean(members.at(-1)!, program.types.memberNamesOf(holder)));
  }
  if (means(error, 'onlyAType')) return `${name} is only a type`;
  if (means(error, 'onlyAValue')) return `${name} is not a class, an interface or a type alias`;
  return undefined;
}

/** An export without a type is `any` and passes every check, so each one has to be reported. */
function explainAny(
  { mention, importLine }: ExportQuestion,
  errors: readonly CompilerMessage[],
  program: Program,
): string {
  const module = quote(mention.source.specifier);
  if (program.moduleAt(importLine.subject)) return `the use of ${quote(mention.name)}, as its type is any`;
  const cause = errors.find((each) => !means(each, 'missingModule') && !means(each, 'untypedModule'));
  return `the use of ${module}, as ${cause ? `tsc says: ${textOfMessage(cause)}` : 'tsc finds no types for it'}`;
}
