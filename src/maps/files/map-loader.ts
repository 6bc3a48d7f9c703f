import { dirname, resolve } from 'node:path';
import { routeTo } from '../../classes/module-files.js';
import { baseOf } from '../../classes/module-names.js';
import { Budget, COST } from '../../errors/budget.js';
import { fault, type ComponentFactoryError } from '../../errors/component-factory-error.js';
import type { SourceRange } from '../../errors/diagnostic.js';
import { quote } from '../../errors/text.js';
import { MAX_CHAIN } from '../../support/limits.js';
import { FileDefinition, type Definition, type Discover } from '../definitions/definition.js';
import { FieldReader, isNothing, type Fields } from '../definitions/fields.js';
import { readDefaults } from '../definitions/lifetimes.js';
import { readMap } from '../readers/map-reader.js';
import { mapFault, spend, type Tree } from '../tree.js';
import { addressOf, type MapAddress } from './map-address.js';
import { formatOf, realPathOf, sourceOfFile, sourceOfText, unknownFormat, type Format } from './map-file.js';
import { shippedSource, type CompiledPaths, type OwningPackage } from './shipped-maps.js';
import type { TextSource } from './text-source.js';

const ROOT_KEYS = ['components', 'imports', 'defaults', 'discover', '$schema'];

/** Only the commands look into these. */
interface ProjectFiles {
  readonly compiledPathsOf: CompiledPaths;
  /** Spells a path with the letter case that it has on disk. */
  caseOnDisk(path: string): string;
}

/** A file whose imports are being loaded. */
interface OpenFile {
  readonly source: TextSource;
  readonly owner: OwningPackage | undefined;
  readonly reader: FieldReader;
  readonly fields: Fields;
  /** The imports that are still to load, with the next one last. */
  readonly imports: Tree[];
}

/** Reads a map and its imports. It goes on past a fault as far as it can, so that all are known at once. */
export class MapLoader {
  readonly definitions = new Map<string, Definition>();
  /** A later file has defined the name of each of these anew. */
  readonly replaced: Definition[] = [];
  /** The `discover` of each file, in the order loaded. A later one wins. */
  readonly discover: Discover[] = [];
  /** The faults outside any definition. A fault inside a definition is found when that is asked for. */
  readonly faults: ComponentFactoryError[] = [];
  /** Every path that was read, or that could not be. */
  readonly paths = new Set<string>();
  /** Whether every file could be read. If not, any name may be among those that are missing. */
  complete = true;
  readonly #loaded = new Set<string>();
  /** The chain of imports down to the file that is being loaded. It may be too long for recursion. */
  readonly #importers: OpenFile[] = [];
  readonly #budget = new Budget();

  constructor(
    private readonly project: ProjectFiles = { compiledPathsOf: () => [], caseOnDisk: (path) => path },
  ) {}

  loadFile(file: string, format: Format): this {
    return this.#load(() => this.#openFile({ path: this.project.caseOnDisk(resolve(file)), file }, format));
  }

  loadText(text: string, file: string | undefined, format: Format): this {
    return this.#load(() => this.#open(sourceOfText(text, file, this.#budget), format));
  }

  /** What is loaded later wins, so a file's imports go before its own components, in their order. */
  #load(openRoot: () => void): this {
    this.#collectingFaults(openRoot);
    while (this.#importers.length > 0 && !this.#budget.hasRefused) {
      const file = this.#importers.at(-1)!;
      const next = file.imports.pop();
      if (!next) this.#importers.pop();
      this.#collectingFaults(() => (next ? this.#import(next, file) : this.#define(file)));
    }
    return this;
  }

  #collectingFaults(step: () => void): void {
    try {
      step();
    } catch (error) {
      this.faults.push(error as ComponentFactoryError);
      this.#budget.spend(COST.fault);
      this.complete = false;
    }
  }

  #openFile({ path, file, owner }: MapAddress, format: Format, importedAt?: SourceRange): void {
    this.paths.add(path);
    const realPath = realPathOf(path, file, importedAt);
    const cycleStart = this.#importers.findIndex(({ source }) => source.from === realPath);
    if (cycleStart >= 0) {
      const files = [...this.#importers.slice(cycleStart).map(({ source }) => source.file), file];
      throw fault('INVALID_MAP', `import cycle: ${files.join(' -> ')}`, importedAt);
    }
    if (this.#importers.length >= MAX_CHAIN) {
      throw fault('LIMIT_EXCEEDED', `a chain of imports is longer than ${MAX_CHAIN}`, importedAt);
    }
    if (this.#loaded.has(realPath)) return;
    this.#loaded.add(realPath);
    this.#open(sourceOfFile(realPath, file, this.#budget, importedAt), format, owner);
  }

  #open(source: TextSource, format: Format, owner?: OwningPackage): void {
    const reader = new FieldReader(source, this.faults);
    const fields = reader.fields(readMap(source, format));
    for (const key of fields.keys()) if (key.startsWith('x-')) fields.delete(key);
    const faultsBefore = this.faults.length;
    reader.allow(fields, ROOT_KEYS, 'the top of a map');
    if (!fields.has('components') && !fields.has('imports') && !fields.has('discover')) {
      if (this.faults.length === faultsBefore) reader.fail(0, 'the map has neither components nor imports');
    }
    const imports = itemsOf(fields.get('imports')?.value, reader, 'imports must be a list of paths');
    this.#importers.push({ source, owner, reader, fields, imports: imports.toReversed() });
  }

  #define({ source, owner, reader, fields }: OpenFile): void {
    const defaults = readDefaults(reader, fields.get('defaults'));
    const home = owner ? shippedSource(source, owner, this.project.compiledPathsOf) : source;
    const items = itemsOf(fields.get('discover')?.value, reader, 'discover must be a list of globs');
    const globs = items.flatMap((value) => {
      const text = reader.name({ key: 'a glob', at: value.at, value });
      return text === undefined ? [] : { text, at: value.at };
    });
    if (globs.length > 0) this.discover.push({ globs, source: home, defaults });

    const components = fields.get('components')?.value;
    if (components?.kind === 'mapping') {
      for (const [name, member] of reader.members(components, 'component')) {
        const definition = new FileDefinition(name, member, home, defaults);
        spend(source, member.at, COST.component + lengthOf(definition.peek('tags')?.value) * COST.tag);
        if (this.definitions.has(name)) this.replaced.push(this.definitions.get(name)!);
        this.definitions.set(name, definition);
      }
    } else if (components && !isNothing(components)) {
      reader.reject(components, 'components must be a mapping of names to components');
    }
  }

  #import(value: Tree, { source: importer, owner, reader }: OpenFile): void {
    const written = reader.name({ key: 'an import', at: value.at, value });
    if (!written) return;
    if (/\p{Cc}/u.test(written)) {
      const reason = 'this path holds a control character: in double quotes, a backslash starts an escape.';
      throw mapFault(importer, value.at, reason, 'Write / in its place.');
    }
    const location = importer.locate(value.at);
    // The `exports` of a package may lead from a name without an ending to a map.
    const address = addressOf(written, importer, owner, location);
    const format = formatOf(address.path) ?? formatOf(written);
    if (!format) throw mapFault(importer, value.at, unknownFormat(written));
    const path = this.project.caseOnDisk(address.path);
    if (!address.owner && path.slice(1) !== address.path.slice(1)) {
      const reason = `the map file ${quote(address.file)} has another letter case on disk, so other systems would not find it.`;
      throw mapFault(
        importer,
        value.at,
        reason,
        `Write ${quote(routeTo(dirname(baseOf(importer.from)), path))}.`,
      );
    }
    this.#openFile({ ...address, path }, format, location);
  }
}

function lengthOf(tree: Tree | undefined): number {
  if (tree?.kind === 'list') return tree.items.length;
  return tree?.kind === 'mapping' ? tree.members.length : 0;
}

function itemsOf(list: Tree | undefined, reader: FieldReader, otherwise: string): readonly Tree[] {
  if (list?.kind === 'list') return list.items;
  if (list && !isNothing(list)) reader.reject(list, otherwise);
  return [];
}
