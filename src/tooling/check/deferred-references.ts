// A lazy or provider reference builds when it is used, long after start-up. The types say which never can.

import { quote } from '../../errors/text.js';
import { eagerEdgesOf, targetsOf, type Edge, type PlanNode } from '../../plan/plan-node.js';
import { reachableFrom } from '../../support/graph.js';
import { ComponentTypes, type TypeFacts } from '../code/component-types.js';
import { Verdicts, type Line } from '../code/probe.js';
import { stringOf } from '../code/syntax.js';
import type { Typed } from '../link/link.js';
import { problemIn, type Problem } from '../problems.js';
import type { Session } from '../session.js';
import type { Wiring } from '../wiring.js';

/** Each is `false` only if every value of the type is such, so `any` and a union that may not be pass. */
const TESTS = `type Unless<T, Bad> = 0 extends 1 & T ? true : [T] extends [never] ? true : [T] extends [Bad] ? false : true;
type NoPromise<T> = Unless<T, Promise<unknown>>;
type NoThenable<T> = Unless<T, PromiseLike<unknown>>;
type NoPrimitive<T> = Unless<T, string | number | boolean | bigint | symbol | null>;`;

export function deferredProblems(
  session: Session,
  wiring: Wiring,
  { prober }: Typed,
  facts: TypeFacts,
): Problem[] {
  const references = [...wiring.nodes.values()].flatMap((holder) =>
    holder.links.edges
      .filter(({ kind }) => kind === 'lazy' || kind === 'provider')
      .map((edge) => ({ holder, edge, built: transientsOf(edge, wiring) })),
  );
  if (references.length === 0) return [];

  const types = new ComponentTypes(wiring, prober.imports, facts, 'probe');
  const { probe } = prober.start();
  const test = (name: string, type: string): Line => probe.ask('true satisfies ', `${name}<${type}>`, ';');
  const [{ primitive, asynchronous }, used] = types.noting(() => {
    const lazy = new Set(
      references
        .filter(({ edge }) => edge.kind === 'lazy')
        .map(({ edge }) => types.values.typeOfTarget(edge.source)),
    );
    const built = new Set(references.flatMap((reference) => reference.built));
    return {
      primitive: new Map([...lazy].map((type) => [type, test('NoPrimitive', type)])),
      asynchronous: new Map(
        [...built].map((node) => [
          node,
          awaitedTypesOf(node, types, facts).map((type) =>
            test(node.spec.isAsync ? 'NoThenable' : 'NoPromise', type),
          ),
        ]),
      ),
    };
  });
  probe.write(`${TESTS}\n${types.declarationsFor(used)}`);
  const verdicts = session.remember(
    `deferred ${prober.scope} ${probe.text}`,
    () => new Verdicts(prober.open(probe).diagnostics()),
  );
  // An error inside the type is a missing member, which is reported elsewhere.
  const fails = (line: Line): boolean =>
    verdicts.on(line).length > 0 && verdicts.on(line.subject).length === 0;

  return references.flatMap(({ holder, edge: { kind, source }, built }) => {
    const subject = `${kind === 'lazy' ? 'lazy' : 'the provider of'} ${quote(source.name)}`;
    const slow = built.find((node) => asynchronous.get(node)!.some(fails));
    if (slow) {
      const message = `${subject} builds synchronously, but ${quote(slow.name)} is asynchronous and transient. Make that shared, and create it first.`;
      return problemIn(holder, 'ASYNC_REQUIRED', message, source.location);
    }
    if (kind !== 'lazy' || !fails(primitive.get(types.values.typeOfTarget(source))!)) return [];
    return problemIn(
      holder,
      'INVALID_ARGUMENT',
      `${subject} is no object, so no proxy can stand for it. Use a provider.`,
      source.location,
    );
  });
}

/** What each use builds anew. A shared or scoped component may have been built by then. */
function transientsOf({ target }: Edge, wiring: Wiring): PlanNode[] {
  const isTransient = ({ lifetime }: PlanNode): boolean => lifetime === 'transient';
  const reached = reachableFrom([target].filter(isTransient), (node) =>
    targetsOf(eagerEdgesOf(node).filter(({ source }) => !source.options.promise)).filter(isTransient),
  );
  return [...reached].flatMap(({ name }) => wiring.nodes.get(name) ?? []);
}

/** What its function, its calls and its `init` return. */
function awaitedTypesOf(node: PlanNode, types: ComponentTypes, facts: TypeFacts): string[] {
  const own = types.ownTypeOf(node);
  const returned =
    node.spec.kind === 'class' || facts.unawaited?.has(node) ? undefined : types.returnTypeOf(node);
  const started = node.links.steps
    .filter(({ kind }) => kind === 'call' || kind === 'init')
    .map(({ method }) => `ReturnType<NonNullable<NonNullable<${own}>[${stringOf(method)}]>>`);
  return returned === undefined ? started : [returned, ...started];
}
