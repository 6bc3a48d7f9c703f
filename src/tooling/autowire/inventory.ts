// All that autowiring asks the compiler to begin with, in one probe.

import { readFileSync } from 'node:fs';
import type { PlanNode } from '../../plan/plan-node.js';
import { toValue } from '../../specs/values.js';
import { zip } from '../../support/lists.js';
import { ComponentTypes } from '../code/component-types.js';
import { stringOf } from '../code/syntax.js';
import { findUnawaited } from '../link/facts.js';
import { assumedGenerics } from '../link/generics.js';
import type { Typed } from '../link/link.js';
import type { Session } from '../session.js';
import type { Program, Span, Type } from '../typescript/compiler.js';
import type { ExportedClass, Overload, Shape } from '../typescript/declared.js';
import type { Wiring } from '../wiring.js';
import type { DiscoveredFile } from './files.js';

export type Oracle = Program['declarations'];

/** What a written component calls. */
export interface Callee {
  readonly overloads: readonly Overload[];
  /** The types of the arguments that it has in the wiring that was asked about. */
  argumentShapes(): Shape[];
}

/** It is good until the next program is opened. */
export interface Inventory {
  readonly oracle: Oracle;
  readonly obstacle: string | undefined;
  /** The type of each written component, as others see it. */
  readonly shapes: ReadonlyMap<string, Shape>;
  /** The type of each before `as` narrows it. */
  readonly ownShapes: ReadonlyMap<string, Shape>;
  readonly callees: ReadonlyMap<string, Callee>;
  readonly classes: ReadonlyMap<DiscoveredFile, readonly ExportedClass<Type>[]>;
}

export interface Questions {
  readonly written: readonly PlanNode[];
  readonly autowired: readonly PlanNode[];
  readonly files: readonly DiscoveredFile[];
}

export function takeInventory(
  session: Session,
  wiring: Wiring,
  typed: Typed,
  { written, autowired, files }: Questions,
): Inventory {
  const { prober } = typed;
  const generics = assumedGenerics(wiring, typed);
  const facts = { ...generics, unawaited: findUnawaited(session, wiring, typed, generics) };
  const types = new ComponentTypes(wiring, prober.imports, facts, 'probe');
  const { probe } = prober.start();
  const ask = (type: string): Span => probe.ask('', `anything as ${type}`, ';').subject;

  const specifiers = files.map(({ path }) => prober.include(probe, path).subject);
  const commonJs = files.filter(assignsItsExports);
  const values = commonJs.map(({ path }) => ask(`typeof import(${prober.specifierFor(path)})`));
  probe.write(types.declarationsFor(wiring.nodes.keys()));
  const seen = written.map(({ name }) => ask(types.typeOfName(name)));
  const own = written.map((node, i) => (node.spec.as === undefined ? seen[i]! : ask(types.ownTypeOf(node))));
  const calls = autowired.map((node) => {
    const { receiver, target, args } = node.spec;
    const mention = prober.imports.mentionOf(node, 'target');
    const maker = mention ? `typeof ${prober.imports.codeOf(mention)}` : 'any';
    const method =
      receiver &&
      `NonNullable<NonNullable<${types.typeOfName(receiver.name)}>[${stringOf(target as string)}]>`;
    return {
      node,
      callee: ask(method ?? maker),
      args: args.map((arg) => ask(types.values.typeOf(toValue(arg)))),
    };
  });

  const program = prober.open(probe);
  const oracle = program.declarations;
  const shapesAt = (spans: readonly Span[]): Shape[] => oracle.shapesOf(program.typesAt(spans));
  const callees = new Map<string, Callee>();
  for (const kind of ['construct', 'call'] as const) {
    const ofKind = calls.filter(({ node }) => (node.spec.kind === 'class') === (kind === 'construct'));
    const overloads = oracle.overloadsOf(program.typesAt(ofKind.map(({ callee }) => callee)), kind);
    for (const [i, { node, args }] of ofKind.entries())
      callees.set(node.name, { overloads: overloads[i]!, argumentShapes: () => shapesAt(args) });
  }
  const isOpenToInference = (node: PlanNode): boolean =>
    generics.inferred.has(node) && node.spec.as === undefined;
  const names = written.map(({ name }) => name);
  const classes = zip(files, oracle.classesAt(specifiers));
  for (const [file, value] of zip(commonJs, program.typesAt(values)))
    classes.set(file, [...classes.get(file)!, ...oracle.classesIn(value)]);
  return {
    oracle,
    obstacle: program.obstacle(),
    shapes: zip(
      names,
      shapesAt(seen).map((shape, i) => (isOpenToInference(written[i]!) ? markUninferred(shape) : shape)),
    ),
    ownShapes: zip(names, shapesAt(own)),
    callees,
    classes,
  };
}

function assignsItsExports({ path }: DiscoveredFile): boolean {
  return /\b(module\.exports|export\s*=)/.test(readFileSync(path, 'utf8'));
}

/** A `Signer<unknown>` would do for every `Signer`, and two dependants would share what was meant for one. */
function markUninferred(shape: Shape): Shape {
  if (!shape.named) return shape;
  const args = shape.named.args.map((arg): Shape =>
    arg.form === 'top' ? { ...arg, form: 'uninferred' } : arg,
  );
  return { ...shape, named: { ...shape.named, args } };
}
