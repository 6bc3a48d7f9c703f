// A generic class gets its type arguments as a `new` written by hand would: from its arguments, or from `as`.

import type { PlanNode } from '../../plan/plan-node.js';
import { ComponentTypes, type TypeFacts } from '../code/component-types.js';
import type { Session } from '../session.js';
import type { Signature, Type, Types } from '../typescript/compiler.js';
import type { Wiring } from '../wiring.js';
import type { Typed } from './link.js';

export interface Generics extends TypeFacts {
  /** The components whose type arguments are `any`, for want of anything to infer them from. */
  readonly open: readonly PlanNode[];
}

/** `empty`: nothing is inferred, but only because none of the optional arguments is given. */
type Outcome = 'inferred' | 'open' | 'empty';

export const NO_GENERICS: Generics = {
  inferred: new Set(),
  open: [],
  requiredArgumentsOf: () => 0,
  isPlainClass: () => false,
  isFaulty: () => false,
};

/** Before the compiler is asked: each generic class has the type of its `new`, however little that infers. */
export function assumedGenerics(wiring: Wiring, { prober, exports }: Typed): Generics {
  const { imports } = prober;
  const requiredArgumentsOf: TypeFacts['requiredArgumentsOf'] = (mention) => {
    const fact = exports.factOf(mention);
    return fact?.kind === 'type' ? fact.requiredArguments : 0;
  };
  const isPlainClass: TypeFacts['isPlainClass'] = (mention) => {
    const fact = exports.factOf(mention);
    return fact?.kind === 'value' && fact.form === 'class';
  };
  const generic = wiring.dependenciesFirst().filter((node) => {
    const fact = exports.factOf(imports.mentionOf(node, 'target'));
    return node.spec.kind === 'class' && fact?.kind === 'value' && fact.form === 'generic';
  });
  const isFaulty: TypeFacts['isFaulty'] = (mention) => exports.factOf(mention)?.kind === 'faulty';
  return { inferred: new Set(generic), open: [], requiredArgumentsOf, isPlainClass, isFaulty };
}

export function inferGenerics(session: Session, wiring: Wiring, typed: Typed): Generics {
  const { prober } = typed;
  const { imports } = prober;
  const assumed = assumedGenerics(wiring, typed);
  const generic = [...assumed.inferred];
  const undeclared = generic.filter((node) => !imports.mentionOf(node, 'as'));
  if (undeclared.length === 0) return assumed;

  const types = new ComponentTypes(wiring, imports, assumed, 'probe');
  const { probe } = prober.start();
  probe.write(types.declarationsFor(undeclared.map(({ name }) => name)));
  const spans = undeclared.flatMap((node) => [
    probe.ask('void ', imports.codeOf(imports.mentionOf(node, 'target')!), ';').subject,
    probe.ask('void (', `anything as ${types.typeOfName(node.name)}`, ');').subject,
  ]);
  const outcomes = session.remember(`generics ${prober.scope} ${probe.text}`, () => {
    const program = prober.open(probe);
    const answers = program.typesAt(spans);
    return undeclared.map((node, i) => outcomeOf(node, answers[2 * i]!, answers[2 * i + 1]!, program.types));
  });

  const uninferred = new Set(undeclared.filter((_, i) => outcomes[i] !== 'inferred'));
  // Each dependant gets its own transient. One that starts empty fits them all, as `new Store()` would.
  const fitsAll = ({ lifetime, spec }: PlanNode): boolean =>
    lifetime === 'transient' && spec.properties.size === 0;
  return {
    ...assumed,
    inferred: new Set(generic.filter((node) => !uninferred.has(node))),
    open: undeclared.filter(
      (node, i) => outcomes[i] === 'open' || (outcomes[i] === 'empty' && !fitsAll(node)),
    ),
  };
}

function outcomeOf(node: PlanNode, theClass: Type, instance: Type, types: Types): Outcome {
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
