import { PROBE_HELPERS, TYPE_HELPERS } from '../code/helpers.js';
import type { Binding, Imports } from '../code/imports.js';
import { Probe, type Line } from '../code/probe.js';
import { stringOf } from '../code/syntax.js';
import type { Destination } from '../modules/destination.js';
import { specifierOf } from '../modules/spelling.js';
import type { Project } from '../projects/project.js';
import type { Session } from '../session.js';
import type { MemoryFile, Program } from '../typescript/compiler.js';

/** Puts probes before the compiler. All have one place and the same imports, so it reads the sources once. */
export class Prober {
  readonly imports: Imports;
  readonly #session: Session;
  readonly #destination: Destination;
  readonly #tsconfig: MemoryFile;

  constructor(session: Session, imports: Imports, destination: Destination, others: readonly Project[]) {
    this.imports = imports;
    this.#session = session;
    this.#destination = destination;
    this.#tsconfig = destination.project.configFor(destination.path, others);
  }

  /** What is learnt from a probe holds for any other with the same scope. */
  get scope(): string {
    return this.#tsconfig.path + this.#tsconfig.text;
  }

  /** A new probe with the imports and the helpers. The subject of each import's line is its specifier. */
  start(): { probe: Probe; importLines: Map<Binding, Line> } {
    const probe = new Probe();
    const importLines = new Map<Binding, Line>();
    for (const binding of this.imports.bindings) {
      const statement = this.imports.statementFor([binding]);
      const specifier = stringOf(binding.specifier);
      const at = statement.lastIndexOf(specifier);
      importLines.set(
        binding,
        probe.ask(statement.slice(0, at), specifier, statement.slice(at + specifier.length)),
      );
    }
    probe.write(
      ['export {};', ...Object.values(TYPE_HELPERS), ...PROBE_HELPERS, ...this.imports.constants.lines].join(
        '\n',
      ),
    );
    return { probe, importLines };
  }

  /** Makes a file part of the program. The subject of the line is its specifier. */
  include(probe: Probe, path: string): Line {
    return probe.ask('import ', this.specifierFor(path), ';');
  }

  /** As code. */
  specifierFor(path: string): string {
    return stringOf(specifierOf({ kind: 'file', path, specifier: path }, this.#destination)!);
  }

  open(probe: Probe): Program {
    return this.#session.openProgram(this.#tsconfig, { path: this.#destination.path, text: probe.text });
  }
}
