import type { PlanNode } from '../../plan/plan-node.js';
import { ComponentTypes } from '../code/component-types.js';
import type { Session } from '../session.js';
import type { Wiring } from '../wiring.js';
import { inferGenerics, type Generics } from './generics.js';
import type { Typed } from './link.js';

/** All that the types of the components depend on, and that only the compiler can tell. */
export function typeFactsOf(session: Session, wiring: Wiring, typed: Typed): Generics {
  const generics = inferGenerics(session, wiring, typed);
  return { ...generics, unawaited: findUnawaited(session, wiring, typed, generics) };
}

/** Bluebird's promises have every member of a native one, so no conditional type can tell the two apart. */
export function findUnawaited(
  session: Session,
  wiring: Wiring,
  { prober }: Typed,
  generics: Generics,
): Set<PlanNode> {
  const called = wiring
    .dependenciesFirst()
    .filter(({ spec: { kind, isAsync } }) => (kind === 'function' || kind === 'method') && !isAsync);
  if (called.length === 0) return new Set();

  const types = new ComponentTypes(wiring, prober.imports, generics, 'probe');
  const { probe } = prober.start();
  probe.write(types.declarationsFor(called.map(({ name }) => name)));
  const spans = called.map(
    (node) => probe.ask('', `anything as ${types.returnTypeOf(node) ?? 'any'}`, ';').subject,
  );
  const answers = session.remember(`thenables ${prober.scope} ${probe.text}`, () => {
    const program = prober.open(probe);
    return program.typesAt(spans).map((type) => program.types.isForeignThenable(type));
  });
  return new Set(called.filter((_, i) => answers[i]));
}
