// Every command starts here: the map is read, autowired and linked.

import { diagnosticOf, isOverLimit, type ComponentFactoryError } from '../errors/component-factory-error.js';
import type { Diagnostic } from '../errors/diagnostic.js';
import { formatOf } from '../maps/files/map-file.js';
import { MapLoader } from '../maps/files/map-loader.js';
import { autowire, needsTypes, type Autowired } from './autowire/autowire.js';
import { discoverFiles, type DiscoveredFiles } from './discovery/files.js';
import { internalError, isExpected } from './diagnostics.js';
import { exactPathOf } from './letter-case.js';
import { link } from './link/link.js';
import type { Session } from './session.js';
import { slipsIn } from './slips.js';
import { Wiring, type Definitions } from './wiring.js';

export interface Analysis extends Autowired {
  readonly discovery: DiscoveredFiles;
  /** This is set if the budget ran out, or we or the compiler failed. */
  readonly isAborted?: true;
}

/** Runs a command on the map. If the budget runs out, or we fail, the command runs on an empty map that has only that error. */
export function analyse<T>(
  session: Session,
  command: (session: Session, analysis: Analysis) => T,
): [Analysis, T] {
  const { map, projects } = session;
  const path = exactPathOf(map);
  const loader = new MapLoader({
    compiledPathsOf: (source) => projects.compiledPathsOf(source),
    caseOnDisk: (file) => projects.letterCase.onDisk(file),
  }).loadFile(map, formatOf(map)!);
  const discovery = discoverFiles(loader.discover, projects, session.outputFiles);
  const wire = (definitions: Definitions): Wiring => new Wiring(path, loader, definitions);
  const run = (linked: Omit<Analysis, 'discovery'>, diagnostics: Diagnostic[]): [Analysis, T] => {
    const analysis = { ...linked, diagnostics, discovery };
    return [analysis, command(session, analysis)];
  };
  try {
    const linked = needsTypes(loader.definitions, discovery.files)
      ? autowire(session, loader.definitions, wire, discovery.files)
      : link(session, wire(loader.definitions));
    return run(
      linked,
      linked.diagnostics.concat(discovery.diagnostics, slipsIn(loader.definitions, linked.wiring)),
    );
  } catch (error) {
    if (isExpected(error)) throw error;
    const cause = isOverLimit(error) ? diagnosticOf(error as ComponentFactoryError) : internalError(error);
    const nothingRead = { faults: [], paths: loader.paths, complete: false, replaced: [] };
    const empty = new Wiring(path, nothingRead, new Map());
    return run({ ...link(session, empty), isDraft: true, isAborted: true }, [cause]);
  }
}
