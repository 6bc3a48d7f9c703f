// The first stage of every command: the map is read, autowired and linked.

import { formatOf } from '../maps/files/map-file.js';
import { MapLoader } from '../maps/files/map-loader.js';
import { autowire, needsTypes, type Autowired } from './autowire/autowire.js';
import { discoverFiles, type DiscoveredFiles } from './autowire/files.js';
import { link } from './link/link.js';
import { realPathOf, type Session } from './session.js';
import { Wiring, type Definitions } from './wiring.js';

export interface Analysis extends Autowired {
  readonly discovery: DiscoveredFiles;
}

export function analyse(session: Session): Analysis {
  const { map, projects } = session;
  const loader = new MapLoader((source) => projects.compiledPathsOf(source)).loadFile(map, formatOf(map)!);
  const discovery = discoverFiles(loader.discover);
  const wire = (definitions: Definitions): Wiring => new Wiring(realPathOf(map), loader, definitions);
  const linked = needsTypes(loader.definitions, discovery.files)
    ? autowire(session, loader.definitions, wire, discovery.files)
    : link(session, wire(loader.definitions));
  return { ...linked, diagnostics: [...linked.diagnostics, ...discovery.diagnostics], discovery };
}
