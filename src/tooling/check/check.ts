import { advise, type Diagnostic, type SourceRange } from '../../errors/diagnostic.js';
import { didYouMean, quote } from '../../errors/text.js';
import type { PlanNode } from '../../plan/plan-node.js';
import { groupBy } from '../../support/lists.js';
import type { TypeFacts } from '../code/type-facts.js';
import { errorAt, errorIn, notChecked, prefixed } from '../diagnostics.js';
import type { TypeContext } from '../link/exports.js';
import { typeFactsOf } from '../link/facts.js';
import { unlocatedError, type Linked } from '../link/link.js';
import type { Project } from '../projects/project.js';
import type { Session } from '../session.js';
import { placeholdersOf, type Wiring } from '../wiring.js';
import { checkDeferred } from './deferred-references.js';
import { quoteFirst } from './explanations.js';
import { checkTypes, type TypeVerdict } from './type-check.js';

/** Finds every fault of a map, and everything that could hide one. */
export function check(session: Session, linked: Linked): readonly Diagnostic[] {
  const { diagnostics, wiring, isDraft } = linked;
  if (isDraft) return diagnostics;
  return diagnostics.concat(unusedTags(wiring), bareNames(session, linked), typeDiagnostics(session, linked));
}

/** A tag that no component has is most likely a typing mistake. At run time it is no fault, as code may add components. */
function unusedTags({ map, nodes, isComplete }: Wiring): Diagnostic[] {
  const given = new Set([...map.names()].flatMap((name) => [...(map.tagsOf(name)?.keys() ?? [])]));
  return [...nodes.values()].flatMap((node) =>
    placeholdersOf(node).flatMap(({ value: { kind, source: tagged } }) => {
      if (!isComplete || kind !== 'tagged' || tagged.options.optional || given.has(tagged.tag)) return [];
      const advice = didYouMean(tagged.tag, given) ?? 'If it may be empty, add optional: true.';
      const reason = advise(`no component has the tag ${quote(tagged.tag)}.`, advice);
      return errorIn(node, 'UNKNOWN_COMPONENT', reason, tagged.location);
    }),
  );
}

/** Without --pear, a bare name may be one that the program registers. */
function bareNames(session: Session, { unlocated }: Linked): Diagnostic[] {
  const groups = groupBy(unlocated, ({ isType }) =>
    session.sources.pear && !isType ? 'missing' : 'unknown',
  );
  const errors = (groups.get('missing') ?? []).map((mention) => unlocatedError(mention, session));
  const names = [...new Set(groups.get('unknown')?.map(({ name }) => name))];
  if (names.length === 0) return errors;
  const advice = 'Say where bare names live with --classes or --pear.';
  return [...errors, notChecked(advise(`the use of ${quoteFirst(5, names)}.`, advice))];
}

function typeDiagnostics(session: Session, { typeContext, resolved, wiring, project }: Linked): Diagnostic[] {
  const usesMember = [...wiring.nodes.values()].some(
    ({ spec, links }) => spec.kind === 'method' || links.edges.some(({ source }) => source.options.property),
  );
  if (resolved.length === 0 && !usesMember) return [];
  if (!typeContext) {
    const subject = 'exports, arguments, setters, and init and dispose methods, as ';
    return [notChecked(prefixed(subject, session.whyNoCompiler!))];
  }
  const { exports, prober } = typeContext;
  if (exports.obstacle !== undefined) return stopped(exports.obstacle);
  const facts = typeFactsOf(typeContext);
  const found = judgeTypes(session, typeContext, project);
  if (!found) return stopped('with these options it reports no type error at all');
  return exports.checkDiagnostics.concat(
    uncheckedGenerics(facts),
    checkDeferred(prober, facts),
    found.diagnostics,
  );
}

const verdicts = new WeakMap<TypeContext, TypeVerdict | undefined>();

/** Both `check` and `generate` need this, and a command that does both asks the compiler once. */
export function judgeTypes(
  { projects }: Session,
  context: TypeContext,
  project: Project,
): TypeVerdict | undefined {
  const definesFields = (file: string): boolean => projects.definesFields(file, project);
  if (!verdicts.has(context))
    verdicts.set(context, checkTypes(context.prober, typeFactsOf(context), definesFields));
  return verdicts.get(context);
}

function stopped(cause: string): Diagnostic[] {
  return [errorAt('INVALID_MAP', `the types could not be checked, as tsc stopped: ${cause}`)];
}

function uncheckedGenerics({ open = [], exports }: TypeFacts): Diagnostic[] {
  const unchecked = ({ name }: PlanNode, cause: string, range: SourceRange | undefined): Diagnostic => {
    const advice = 'Declare them with "as", naming a type alias that gives them';
    return notChecked(advise(`the type arguments of ${quote(name)}, as ${cause}.`, advice), range);
  };
  const named = [...exports!].filter(([, fact]) => fact.kind === 'type' && fact.requiredArguments > 0);
  return [
    ...open.map((node) =>
      unchecked(node, 'none can be inferred from its arguments', node.spec.origin?.target),
    ),
    ...named.map(([{ node, name, location }]) => unchecked(node, `${quote(name)} is generic`, location)),
  ];
}
