import { zip } from '../../support/lists.js';
import { ComponentTypes } from '../code/component-types.js';
import type { TypeFacts } from '../code/type-facts.js';
import { constantOf } from '../code/constants.js';
import { DECLARED_HELPERS } from '../code/helpers.js';
import type { Binding, Imports } from '../code/imports.js';
import { standInFor } from '../code/module-types.js';
import { Probe, type Line } from '../code/probe.js';
import { stringOf } from '../code/syntax.js';
import type { Destination } from '../modules/destination.js';
import { specifierOf } from '../modules/spelling.js';
import type { Project } from '../projects/project.js';
import type { Session } from '../session.js';
import type { MemoryFile, Program } from '../typescript/compiler.js';
import type { Wiring } from '../wiring.js';

/** Gives probes to the compiler. They all have the same path and imports, so it reads the sources only once. */
export class Prober {
  readonly #tsconfig: MemoryFile;
  #facts: TypeFacts = {};
  #standIn: MemoryFile | undefined;
  #importsOutput = false;

  constructor(
    private readonly session: Session,
    readonly wiring: Wiring,
    readonly imports: Imports,
    private readonly destination: Destination,
    others: readonly Project[],
  ) {
    this.#tsconfig = destination.project.configFor(destination.path, others);
  }

  /** This is set, after `assume`, if a module that the map names imports the map's own module, directly or not. */
  get importsOutput(): boolean {
    return this.#importsOutput;
  }

  /** From now on, a source that imports the map's module gets the types that these facts lead to. */
  assume(facts: TypeFacts): void {
    if (this.session.output === undefined) return;
    this.#facts = facts;
    if (facts.inferred!.size > 0) this.#standIn = undefined;
    const probe = this.start();
    this.#importsOutput = this.answer('imports', probe, () => this.session.isOutputImported);
  }

  /** Starts a probe with the imports and the helpers. The subject of each of `importLines` is a specifier. */
  start(importLines?: Map<Binding, Line>): Probe {
    const probe = new Probe(this.wiring.budget);
    for (const binding of this.imports.bindings) {
      const statement = this.imports.statementFor([binding]);
      const specifier = stringOf(binding.specifier);
      const at = statement.lastIndexOf(specifier);
      const line = probe.ask(statement.slice(0, at), specifier, statement.slice(at + specifier.length));
      importLines?.set(binding, line);
    }
    const constants = this.imports.bindings.flatMap((binding) => constantOf(binding)?.declaration ?? []);
    probe.write(['export {};', ...DECLARED_HELPERS.values(), ...constants].join('\n'));
    return probe;
  }

  typesWith(facts: TypeFacts): ComponentTypes {
    return new ComponentTypes(this.wiring, this.imports, facts, 'probe');
  }

  /** Spells the string literal by which a probe imports a file. */
  specifierFor(path: string): string {
    return stringOf(specifierOf({ kind: 'file', path, specifier: path }, this.destination)!);
  }

  open(probe: Probe): Program {
    return this.session.openProgram(this.#tsconfig, this.destination.path, probe, this.#standInNow());
  }

  /** What is remembered holds for every probe with the same tsconfig and stand-in, until a source changes. */
  remember<T>(key: string, make: () => T): T {
    const standIn = this.#importsOutput ? this.#standInNow()!.text : '';
    return this.session.remember(`${this.#tsconfig.path} ${this.#tsconfig.text} ${standIn} ${key}`, make);
  }

  /** Compiles a probe and reads the result, unless the same probe has been answered before. */
  answer<T>(topic: string, probe: Probe, read: (program: Program) => T): T {
    return this.remember(`${topic} ${probe.text}`, () => read(this.open(probe)));
  }

  /** Asks a question about each item, in one probe that also declares the types of the components which it names. */
  askEach<Item, Question, Answer>(
    topic: string,
    items: readonly Item[],
    facts: TypeFacts,
    write: (item: Item, probe: Probe, types: ComponentTypes) => Question,
    read: (questions: Question[], program: Program) => Answer[],
  ): Map<Item, Answer> {
    if (items.length === 0) return new Map();
    const types = this.typesWith(facts);
    const probe = this.start();
    const [questions, used] = types.trackUses(() => items.map((item) => write(item, probe, types)));
    probe.write(types.declarationsFor(used));
    const answers = this.answer(topic, probe, (program) => read(questions, program));
    return zip(items, answers);
  }

  #standInNow(): MemoryFile | undefined {
    const { output } = this.session;
    if (output === undefined) return undefined;
    return (this.#standIn ??= standInFor(
      output,
      this.wiring,
      this.imports.mentions,
      this.#facts,
      this.destination,
    ));
  }
}
