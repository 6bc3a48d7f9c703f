import { quote } from '../../errors/text.js';
import { typeFactsOf } from '../link/facts.js';
import type { Generics } from '../link/generics.js';
import { unplacedProblem, type Linked, type Typed } from '../link/link.js';
import { merge, type Findings, type Gap } from '../problems.js';
import type { Session } from '../session.js';
import { deferredProblems } from './deferred-references.js';
import { unusedTags } from './tags.js';
import { checkTypes, CompilerSilence } from './type-check.js';

/** Every fault of a map, and everything that could hide one. */
export function check(session: Session, linked: Linked): Findings {
  if (linked.isDraft) return linked;
  return merge([
    linked,
    unusedTags(linked.wiring),
    bareNames(session, linked),
    typeFindings(session, linked),
  ]);
}

/** Without --pear, a bare name may be one that the program registers. */
function bareNames(session: Session, { unplaced }: Linked): Findings {
  if (session.sources.pear) {
    const needed = unplaced.filter(({ isType }) => !isType);
    return {
      problems: needed.map((mention) => unplacedProblem(mention, session)),
      gaps: unplacedGaps(unplaced.filter(({ isType }) => isType)),
    };
  }
  return { problems: [], gaps: unplacedGaps(unplaced) };
}

function unplacedGaps(unplaced: Linked['unplaced']): Gap[] {
  const names = [...new Set(unplaced.map(({ name }) => quote(name)))];
  if (names.length === 0) return [];
  const listed = names.slice(0, 5).join(', ') + (names.length > 5 ? ` and ${names.length - 5} more` : '');
  return [
    {
      message: `the use of ${listed}. Say where bare names live with --classes or --pear.`,
      location: undefined,
    },
  ];
}

function typeFindings(session: Session, linked: Linked): Findings {
  const { typed, resolved, wiring } = linked;
  const usesMember = [...wiring.nodes.values()].some(
    ({ spec, links }) => spec.kind === 'method' || links.edges.some(({ source }) => source.options.property),
  );
  if (resolved.length === 0 && !usesMember) return merge([]);
  if (!typed) {
    const message = `exports, arguments, setters, and init and dispose methods, as ${session.lackOfCompiler!}`;
    return { problems: [], gaps: [{ message, location: undefined }] };
  }
  if (typed.exports.obstacle !== undefined) return stopped(typed.exports.obstacle);
  try {
    const generics = typeFactsOf(session, wiring, typed);
    const found = checkTypes(session, linked, typed, generics);
    const gaps = [...typed.exports.gaps, ...genericGaps(typed, generics)];
    const problems = [...typed.exports.suspicions, ...deferredProblems(session, wiring, typed, generics)];
    return merge([{ problems, gaps }, found]);
  } catch (error) {
    if (error instanceof CompilerSilence)
      return stopped('with these options it reports no type error at all');
    throw error;
  }
}

function stopped(cause: string): Findings {
  const message = `the types could not be checked, as tsc stopped: ${cause}`;
  return { problems: [{ code: 'INVALID_MAP', message, location: undefined }], gaps: [] };
}

function genericGaps({ prober }: Typed, generics: Generics): Gap[] {
  const advice = 'Declare them with "as", naming a type alias that gives them';
  const named = prober.imports.mentions.filter((mention) => generics.requiredArgumentsOf(mention) > 0);
  return [
    ...generics.open.map(({ name, spec }) => ({
      message: `the type arguments of ${quote(name)}, as none can be inferred from its arguments. ${advice}`,
      location: spec.origin?.target,
    })),
    ...named.map(({ node, name, location }) => ({
      message: `the type arguments of ${quote(node.name)}, as ${quote(name)} is generic. ${advice}`,
      location,
    })),
  ];
}
