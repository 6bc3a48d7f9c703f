import { filesOfModule, isInstalled, isTypeScript } from '../../classes/module-files.js';
import { advise, type Diagnostic } from '../../errors/diagnostic.js';
import { quote } from '../../errors/text.js';
import { Imports, type ResolvedMention } from '../code/imports.js';
import { isError, notChecked, prefixed } from '../diagnostics.js';
import { realPathOf } from '../folders.js';
import { typeFactsOf } from '../link/facts.js';
import { unlocatedError, unreachableError, type Linked } from '../link/link.js';
import { outputDestination, type Destination } from '../modules/destination.js';
import type { Session } from '../session.js';
import { uncompilableCalls } from './calls.js';
import { moduleSource } from './module-source.js';

export interface GeneratedFile {
  /** The name is spelled as the user gave the output, and is not made absolute. */
  readonly name: string;
  readonly text: string;
}

export interface Generated {
  readonly diagnostics: readonly Diagnostic[];
  /** There are no files if there is an error. */
  readonly files: readonly GeneratedFile[];
}

/** Writes the module for a map and, if the module is JavaScript, its declarations. */
export function generate(session: Session, linked: Linked, output: string): Generated {
  const { wiring, project, typeContext } = linked;
  // `as` hides the class of a provided component, and an import that nothing uses may not compile.
  const mentions = linked.resolved.filter(
    ({ key, isType, node }) => key === 'as' || !isType || !node.spec.as,
  );
  const modules = mentions.map(({ module }) => module);
  const destination = outputDestination(realPathOf(output), project, session.projects, modules);
  const imports = new Imports(mentions, destination);

  const unlocated = linked.unlocated.filter(({ key, isType }) => key === 'as' || !isType);
  const obstacle = typeContext?.exports.obstacle ?? project.readError;
  const diagnostics = [
    ...linked.diagnostics,
    ...unlocated.map((mention) => unlocatedError(mention, session)),
    ...imports.unreachable.map(unreachableError),
    ...(obstacle === undefined ? [] : [notChecked(prefixed('the exports, as tsc stopped: ', obstacle))]),
    ...untypedScripts(mentions, destination),
  ];
  if (diagnostics.some(isError)) return { diagnostics, files: [] };

  let facts = typeContext ? typeFactsOf(typeContext) : {};
  if (typeContext && destination.language === 'typescript')
    facts = { ...facts, withoutCall: uncompilableCalls(typeContext.prober, facts, destination.project) };
  const files = [{ name: output, text: moduleSource(wiring, imports, facts, destination) }];
  if (destination.language === 'javascript') {
    const declarations: Destination = { ...destination, language: 'declarations' };
    const text = moduleSource(wiring, new Imports(mentions, declarations), facts, declarations);
    files.push({ name: output.replace(/\.([cm]?)js$/, '.d.$1ts'), text });
  }
  return { diagnostics, files };
}

/** `check` reads JavaScript whatever the project says, but the project's own tsc does not. */
function untypedScripts(
  mentions: readonly ResolvedMention[],
  { language, project }: Destination,
): Diagnostic[] {
  const { allowJs, checkJs, noImplicitAny } = project.options;
  if (language !== 'typescript' || !noImplicitAny || allowJs || checkJs) return [];
  return mentions.flatMap(({ module, source, location }) => {
    if (module.kind !== 'file' || isInstalled(module.path)) return [];
    if ([module.path, ...filesOfModule(module.path, module.path)].some(isTypeScript)) return [];
    const message = `that the module compiles, as ${quote(source.specifier)} is JavaScript.`;
    return notChecked(advise(message, 'Give it declarations, or set allowJs'), location);
  });
}
