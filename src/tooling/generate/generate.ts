import { filesOfModule, isInstalled, isTypeScript } from '../../classes/module-files.js';
import { quote } from '../../errors/text.js';
import type { TypeFacts } from '../code/component-types.js';
import { Imports, type Resolved } from '../code/imports.js';
import { typeFactsOf } from '../link/facts.js';
import { NO_GENERICS } from '../link/generics.js';
import { unplacedProblem, unreachableProblem, type Linked } from '../link/link.js';
import { outputDestination, type Destination } from '../modules/destination.js';
import type { Findings, Gap } from '../problems.js';
import { realPathOf, type Session } from '../session.js';
import { uncompilableCalls } from './calls.js';
import { moduleSource } from './module-source.js';

export interface GeneratedFile {
  /** Beside the output as it was given. */
  readonly name: string;
  readonly text: string;
}

export interface Generated extends Findings {
  /** None if there are problems. */
  readonly files: readonly GeneratedFile[];
}

/** The module for a map and, if that is JavaScript, its declarations. */
export function generate(session: Session, linked: Linked, output: string): Generated {
  const { wiring, project, typed } = linked;
  // `as` hides the class of a provided component, and an import that nothing uses may not compile.
  const mentions = linked.resolved.filter(
    ({ key, isType, node }) => key === 'as' || !isType || !node.spec.as,
  );
  const modules = mentions.map(({ module }) => module);
  const destination = outputDestination(realPathOf(output), project, session.projects, modules);
  const imports = new Imports(mentions, destination);

  const unplaced = linked.unplaced.filter(({ key, isType }) => key === 'as' || !isType);
  const problems = [
    ...linked.problems,
    ...unplaced.map((mention) => unplacedProblem(mention, session)),
    ...imports.unreachable.map(unreachableProblem),
  ];
  const obstacle = typed?.exports.obstacle ?? project.flaw;
  const stop =
    obstacle === undefined
      ? []
      : [{ message: `the exports, as tsc stopped: ${obstacle}`, location: undefined }];
  const gaps = [...linked.gaps, ...stop, ...untypedScripts(mentions, destination)];
  if (problems.length > 0) return { problems, gaps, files: [] };

  let facts: TypeFacts = typed ? typeFactsOf(session, wiring, typed) : NO_GENERICS;
  if (typed && destination.language === 'typescript') {
    facts = {
      ...facts,
      callless: uncompilableCalls(session, wiring, typed.prober, facts, destination.project),
    };
  }
  const files = [{ name: output, text: moduleSource(wiring, imports, facts, destination) }];
  if (destination.language === 'javascript') {
    const declarations: Destination = { ...destination, language: 'declarations' };
    const text = moduleSource(wiring, new Imports(mentions, declarations), facts, declarations);
    files.push({ name: output.replace(/\.([cm]?)js$/, '.d.$1ts'), text });
  }
  return { problems, gaps, files };
}

/** `check` reads JavaScript whatever the project says, but the project's own tsc does not. */
function untypedScripts(mentions: readonly Resolved[], { language, project }: Destination): Gap[] {
  const { allowJs, checkJs, noImplicitAny } = project.options;
  if (language !== 'typescript' || !noImplicitAny || allowJs || checkJs) return [];
  return mentions.flatMap(({ module, source, location }) => {
    if (
      module.kind !== 'file' ||
      isInstalled(module.path) ||
      isTypeScript(module.path) ||
      filesOfModule(module.path, module.path).some(isTypeScript)
    )
      return [];
    const message = `that the module compiles, as ${quote(source.specifier)} is JavaScript. Give it declarations, or set allowJs`;
    return { message, location };
  });
}
