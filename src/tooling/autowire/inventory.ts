// The inventory is all that autowiring asks the compiler at the start of a round. It takes one probe.

import { readFileSync } from 'node:fs';
import type { Definition } from '../../maps/definitions/definition.js';
import type { PlanNode } from '../../plan/plan-node.js';
import { namedValueOf, toValue } from '../../specs/values.js';
import { zip } from '../../support/lists.js';
import { stringOf } from '../code/syntax.js';
import { TOOLING_COST, tooManySources } from '../costs.js';
import type { TypeContext } from '../link/exports.js';
import { assumedFacts, withUnawaited } from '../link/facts.js';
import type {
  Annotation,
  Declarations,
  ExportedClass,
  Overload,
  Span,
  TypeOrigin,
  TypeShape,
} from '../typescript/declared.js';
import { isAutowired, makerOfReplaced, withoutExtension } from './definitions.js';
import type { Draft } from './draft.js';
import { memberAt } from './type-kinds.js';
import type { DiscoveredFile } from '../discovery/files.js';

/** A callee is the constructor, function or method that makes a written component. */
export interface Callee {
  readonly overloads: readonly Overload[];
  /** These are the types of the arguments that the component has so far. */
  argumentShapes(): TypeShape[];
}

/** An inventory is valid only until the next program is opened. */
export interface Inventory {
  readonly declarations: Declarations;
  readonly obstacle: string | undefined;
  /** Other components see each written component as having this type. */
  readonly shapes: ReadonlyMap<string, TypeShape>;
  /** Each written component has this type before `as` narrows it. */
  readonly ownShapes: ReadonlyMap<string, TypeShape>;
  /** The type of a written component is declared in these annotations. */
  annotationsOf(name: string): Annotation[];
  /** The function of a written component has a `new` of each of these classes in its body. */
  classesMadeBy(name: string): TypeOrigin[];
  /** The function of a replaced definition returns each of these classes, or else has a `new` of it. Only discovered files tell. */
  classesOfReplaced(definition: Definition): TypeOrigin[];
  readonly callees: ReadonlyMap<string, Callee>;
  readonly classes: ReadonlyMap<DiscoveredFile, readonly ExportedClass[]>;
}

export function takeInventory(
  context: TypeContext,
  draft: Draft,
  files: readonly DiscoveredFile[],
): Inventory {
  const { prober } = context;
  const { wiring } = prober;
  const definitionOf = (name: string): Definition | undefined =>
    draft.written.get(wiring.map.layerOf(name)?.definition.name ?? name);
  const written = [...wiring.nodes.values()].filter(
    ({ name }) => definitionOf(name) !== undefined || draft.typeHolders.has(name),
  );
  const autowired = written.filter(({ name, spec }) => {
    const definition = definitionOf(name);
    return spec.kind !== 'value' && definition !== undefined && isAutowired(definition);
  });

  if (!wiring.budget.spendFor('discovery', files.length * TOOLING_COST.discoveredFile))
    throw tooManySources();
  const facts = withUnawaited(prober, assumedFacts(context));
  const types = prober.typesWith(facts);
  const probe = prober.start();
  const ask = (type: string): Span => probe.askType(type).subject;
  const specifiers = files.map(({ path }) => probe.ask('import ', prober.specifierFor(path), ';').subject);
  const commonJs = files.filter(assignsItsExports);
  const values = commonJs.map(({ path }) => ask(`typeof import(${prober.specifierFor(path)})`));
  probe.write(types.declarationsFor(wiring.nodes.keys()));
  const seen = written.map(({ name }) => ask(types.typeOfName(name)));
  const own = written.map((node, i) => (node.spec.as === undefined ? seen[i]! : ask(types.ownTypeOf(node))));
  const calleeOf = (node: PlanNode): string => {
    const { receiver, target } = node.spec;
    if (receiver)
      return `NonNullable<NonNullable<${types.typeOfName(receiver.name)}>[${stringOf(target as string)}]>`;
    const mention = prober.imports.mentionOf(node, 'target');
    return mention ? `typeof ${prober.imports.codeOf(mention)}` : 'any';
  };
  const calls = autowired.map((node) => ({
    node,
    callee: ask(calleeOf(node)),
    args: node.spec.args.map((arg) => ask(types.values.typeOf(toValue(arg)))),
  }));
  const declarers = new Map<string, Span>();
  const makers = new Map<string, Span>();
  for (const node of written) {
    const { kind } = node.spec;
    if (kind === 'function' || kind === 'method') makers.set(node.name, ask(calleeOf(node)));
    const value = namedValueOf(node.spec);
    if (value?.kind === 'export') makers.set(node.name, ask(types.values.typeOf(value)));
    const type = prober.imports.mentionsOf(node).findLast(({ isType }) => isType);
    if (type)
      declarers.set(node.name, ask(prober.imports.codeOf(prober.imports.mentionOf(node, 'as') ?? type)));
    else if (makers.has(node.name)) declarers.set(node.name, makers.get(node.name)!);
  }

  const replacedMakers = new Map<Definition, Span>();
  for (const definition of wiring.replaced.filter((each) => each.peek('factory'))) {
    const { paths = [], members = [] } = makerOfReplaced(definition) ?? {};
    const file = files.find(({ path }) => paths.includes(withoutExtension(path)));
    const keys = members.map((member) => `[${stringOf(member)}]`).join('');
    if (file)
      replacedMakers.set(definition, ask(`(typeof import(${prober.specifierFor(file.path)}))${keys}`));
  }

  const program = prober.open(probe);
  const { declarations } = program;
  const shapesAt = (spans: readonly Span[]): TypeShape[] => declarations.shapesOf(program.typesAt(spans));
  const callees = new Map<string, Callee>();
  for (const kind of ['construct', 'call'] as const) {
    const ofKind = calls.filter(({ node }) => (node.spec.kind === 'class') === (kind === 'construct'));
    const overloads = declarations.overloadsOf(program.typesAt(ofKind.map(({ callee }) => callee)), kind);
    for (const [i, { node, args }] of ofKind.entries())
      callees.set(node.name, { overloads: overloads[i]!, argumentShapes: () => shapesAt(args) });
  }
  const isOpen = (node: PlanNode): boolean => facts.inferred!.has(node) && node.spec.as === undefined;
  const names = written.map(({ name }) => name);
  const classes = zip(files, declarations.classesAt(specifiers));
  for (const [file, value] of zip(commonJs, program.typesAt(values)))
    classes.set(file, [...classes.get(file)!, ...declarations.classesIn(value)]);
  const shapes = shapesAt(seen).map((shape, i) => (isOpen(written[i]!) ? markUninferred(shape) : shape));
  return {
    declarations,
    obstacle: program.obstacle(),
    shapes: zip(names, shapes),
    ownShapes: zip(names, shapesAt(own)),
    annotationsOf(name) {
      const declarer = wiring.aliasChainOf(name).find((each) => declarers.has(each.name));
      if (declarer) return declarations.annotationsAt(declarers.get(declarer.name)!);
      const end = wiring.aliasChainOf(name).at(-1);
      const value = end && namedValueOf(end.spec);
      if (value?.kind !== 'reference' || !value.source.options.property) return [];
      const { name: holder, options } = value.source;
      const member = memberAt(shapes[names.indexOf(holder)], options.property!.split('.'), declarations);
      return member?.annotation ? [member.annotation] : [];
    },
    classesMadeBy: (name) => (makers.has(name) ? declarations.classesMadeAt(makers.get(name)!) : []),
    classesOfReplaced(definition) {
      const maker = replacedMakers.get(definition);
      if (!maker) return [];
      const products = declarations
        .productsOf(shapesAt([maker])[0]!)
        .flatMap(({ named }) => named?.origin ?? []);
      return products.some(({ isClass }) => isClass) ? products : declarations.classesMadeAt(maker);
    },
    callees,
    classes,
  };
}

function assignsItsExports({ path }: DiscoveredFile): boolean {
  return /\b(module\.exports|export\s*=)/.test(readFileSync(path, 'utf8'));
}

/** Unmarked, a `Signer<unknown>` would fit every `Signer`, and two dependants would share what was meant for one. */
function markUninferred(shape: TypeShape): TypeShape {
  if (!shape.named) return shape;
  const args = shape.named.args.map((arg): TypeShape =>
    arg.form === 'top' ? { ...arg, form: 'uninferred' } : arg,
  );
  return { ...shape, named: { ...shape.named, args } };
}
