import { filesOfModule, isInstalled, isTypeScript } from '../../classes/module-files.js';
import { isOverLimit } from '../../errors/component-factory-error.js';
import { advise, type Diagnostic } from '../../errors/diagnostic.js';
import { quote } from '../../errors/text.js';
import type { PlanNode } from '../../plan/plan-node.js';
import { judgeTypes } from '../check/check.js';
import { ComponentTypes } from '../code/component-types.js';
import type { TypeFacts } from '../code/type-facts.js';
import { Imports, type ResolvedMention } from '../code/imports.js';
import { isError, notChecked, prefixed } from '../diagnostics.js';
import { typesFileOf } from '../generated-files.js';
import { exactPathOf } from '../letter-case.js';
import { typeFactsOf } from '../link/facts.js';
import { unlocatedError, unreachableError, type Linked } from '../link/link.js';
import type { Prober } from '../link/prober.js';
import { outputDestination, type Destination } from '../modules/destination.js';
import type { Project } from '../projects/project.js';
import type { Session } from '../session.js';
import { makesFactory } from './classes.js';
import { moduleSource, type ModuleDraft } from './module-source.js';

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
  const destination = outputDestination(exactPathOf(output), project, session.projects, modules);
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

  const isInCycle = typeContext?.prober.importsOutput || [...new Set(modules)].some(makesFactory);
  const facts = typeContext ? typeFactsOf(typeContext) : {};
  const draft: ModuleDraft = { wiring, imports, facts, destination, checked: undefined, isInCycle };
  if (destination.language === 'javascript') {
    const declarations: Destination = { ...destination, language: 'declarations' };
    const types = moduleSource({
      ...draft,
      imports: new Imports(mentions, declarations),
      destination: declarations,
    });
    return {
      diagnostics,
      files: [
        { name: output, text: moduleSource(draft) },
        { name: typesFileOf(output), text: types },
      ],
    };
  }
  if (!typeContext) return { diagnostics, files: [{ name: output, text: moduleSource(draft) }] };

  const typed = {
    ...draft,
    facts: { ...facts, withoutCall: uncompilableCalls(typeContext.prober, facts, destination.project) },
  };
  try {
    const checked = judgeTypes(session, typeContext, project)?.irregularities;
    return { diagnostics, files: [{ name: output, text: moduleSource({ ...typed, checked }) }] };
  } catch (error) {
    if (!isOverLimit(error)) throw error;
    const message =
      'the calls of the module, which are left out, as the map is too large for the memory of this process.';
    return {
      diagnostics: [...diagnostics, notChecked(advise(message, 'Raise --max-old-space-size'))],
      files: [{ name: output, text: moduleSource(typed) }],
    };
  }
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

/**
 * Finds the components whose types cannot come from a call. A project that emits declarations has to write out
 * the type of each call, and may have no name for it: the type is not exported, or belongs to a package of a
 * package. And the compiler refuses text for an enum, which a map may give.
 */
function uncompilableCalls(prober: Prober, facts: TypeFacts, project: Project): Set<PlanNode> {
  const types = new ComponentTypes(prober.wiring, prober.imports, facts, 'module');
  const nodes = prober.wiring.dependenciesFirst().filter((node) => types.callOf(node) !== undefined);
  if (nodes.length === 0 || project.options.isolatedDeclarations) return new Set(nodes);

  const probe = prober.start();
  const lines = nodes.map((node) => probe.ask('', types.callOf(node)!, ''));
  probe.write(types.declaration);
  const fails = prober.answer('calls', probe, (program) =>
    lines.map(
      (line) =>
        program.errorsIn(line).length > 0 ||
        (project.emitsDeclarations && program.declarationErrorsIn(line).length > 0),
    ),
  );
  return new Set(nodes.filter((_, i) => fails[i]));
}
