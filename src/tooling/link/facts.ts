// The types of the components depend on some facts that only the compiler can tell.

import type { Edge, PlanNode } from '../../plan/plan-node.js';
import { toValue } from '../../specs/values.js';
import type { TypeFacts } from '../code/type-facts.js';
import type { Signature, Types } from '../typescript/compiler.js';
import type { Type } from '../typescript/declared.js';
import type { TypeContext } from './exports.js';
import type { Prober } from './prober.js';

/** `empty` means that nothing is inferred, but only because none of the optional arguments is given. */
type Inference = 'inferred' | 'open' | 'empty';

const known = new WeakMap<TypeContext, TypeFacts>();

export function typeFactsOf(context: TypeContext): TypeFacts {
  const { prober } = context;
  if (!known.has(context))
    known.set(
      context,
      withUnawaited(
        prober,
        withGenerics(prober, withUniform(prober, { ...assumedFacts(context), typesPrivateMembers: true })),
      ),
    );
  return known.get(context)!;
}

/** Until the compiler is asked, each generic class has the type of its `new`, however little that infers. */
export function assumedFacts({ prober: { wiring, imports }, exports }: TypeContext): TypeFacts {
  const generic = wiring.dependenciesFirst().filter((node) => {
    const target = imports.mentionOf(node, 'target');
    const fact = target && exports.facts.get(target);
    return node.spec.kind === 'class' && fact?.kind === 'value' && fact.form === 'generic';
  });
  return { exports: exports.facts, inferred: new Set(generic) };
}

/** Bluebird's promises have every member of a native one, so no conditional type can tell the two apart. */
export function withUnawaited(prober: Prober, facts: TypeFacts): TypeFacts {
  const called = prober.wiring
    .dependenciesFirst()
    .filter(({ spec: { kind, isAsync } }) => (kind === 'function' || kind === 'method') && !isAsync);
  const isThenable = prober.askEach(
    'thenables',
    called,
    facts,
    (node, probe, types) => probe.askType(types.returnTypeOf(node) ?? 'any').subject,
    (spans, program) => program.typesAt(spans).map((type) => program.types.isForeignThenable(type)),
  );
  return { ...facts, unawaited: new Set(called.filter((node) => isThenable.get(node))) };
}

/** The compiler infers a type argument from the first of several providers, and then refuses the others. */
function withUniform(prober: Prober, facts: TypeFacts): TypeFacts {
  const { wiring } = prober;
  const isDeferring = ({ source: { options } }: Edge): boolean =>
    Boolean(options.provider || options.promise);
  const hasSeveral = (node: PlanNode): boolean => node.links.edges.filter(isDeferring).length > 1;
  if (![...wiring.nodes.values()].some(hasSeveral)) return facts;
  const types = prober.typesWith(facts);
  const callers = [...wiring.nodes.values()].filter(
    (node) =>
      types.callOf(node) !== undefined &&
      node.spec.args.some((arg) => types.values.uniformTypeOf(toValue(arg)) !== undefined),
  );
  const fails = prober.askEach(
    'collections',
    callers,
    facts,
    (node, probe, own) => {
      own.typeOfName(node.name); // This has the types declared that the call uses.
      return probe.ask('{ ', own.callOf(node)!, ' }');
    },
    (lines, program) => lines.map((line) => program.errorsIn(line).length > 0),
  );
  return { ...facts, uniform: new Set(callers.filter((node) => fails.get(node))) };
}

/** A generic class gets its type arguments as a `new` written by hand would: from its arguments, or from `as`. */
function withGenerics(prober: Prober, facts: TypeFacts): TypeFacts {
  const { imports } = prober;
  const generic = [...facts.inferred!];
  const undeclared = generic.filter((node) => !imports.mentionOf(node, 'as'));
  const inferences = prober.askEach(
    'generics',
    undeclared,
    facts,
    (node, probe, types) => ({
      spans: [
        probe.ask('void ', imports.codeOf(imports.mentionOf(node, 'target')!), ';').subject,
        probe.askType(types.typeOfName(node.name)).subject,
      ],
      hasUnknownArgument:
        prober.wiring.isInCycle(node.name) &&
        !node.spec.args.every((arg) => types.arguments.isKnown(toValue(arg))),
    }),
    (asked, program) => {
      const { types } = program;
      const found = program.typesAt(asked.flatMap(({ spans }) => spans));
      return undeclared.map((node, i) => {
        const [theClass, instance] = [found[2 * i]!, found[2 * i + 1]!];
        const isLost =
          asked[i]!.hasUnknownArgument && types.argumentsOf(instance).some((each) => types.isAny(each));
        return isLost ? 'open' : inferenceOf(node, theClass, instance, types);
      });
    },
  );
  // Each dependant gets its own transient. One that starts empty fits them all, as `new Store()` would.
  const fitsAll = (node: PlanNode): boolean =>
    inferences.get(node) === 'empty' && node.lifetime === 'transient' && node.spec.properties.size === 0;
  const inferred = new Set(generic.filter((node) => (inferences.get(node) ?? 'inferred') === 'inferred'));
  return { ...facts, inferred, open: generic.filter((node) => !inferred.has(node) && !fitsAll(node)) };
}

function inferenceOf(node: PlanNode, theClass: Type, instance: Type, types: Types): Inference {
  const given = node.spec.args.length;
  const signatures = types.signaturesOf(theClass, 'construct');
  const isMentioned = (parameters: Signature['parameters'], typeParameter: Type): boolean =>
    parameters.some(({ mentions }) => mentions.includes(typeParameter));

  // A type parameter that nothing is inferred for falls back on its constraint, or on `unknown`.
  const typeArguments = types.argumentsOf(instance);
  const fallsBack = signatures.some(({ typeParameters, parameters }) =>
    typeParameters.some(
      (each, i) =>
        i < typeArguments.length &&
        typeArguments[i] === types.constraintOf(each) &&
        !isMentioned(parameters.slice(0, given), each),
    ),
  );
  if (!fallsBack && !types.hasEmptyArguments(instance)) return 'inferred';
  const couldBeInferred = signatures.every(({ typeParameters, parameters }) =>
    typeParameters.every((each) => isMentioned(parameters, each)),
  );
  return given === 0 && couldBeInferred ? 'empty' : 'open';
}
