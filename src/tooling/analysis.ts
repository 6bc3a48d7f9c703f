// The first stage of every command: the map is read, autowired and linked.

import { formatOf } from '../maps/files/map-file.js';
import { MapLoader } from '../maps/files/map-loader.js';
import { autowire, needsTypes, type Autowired } from './autowire/autowire.js';
import { discoverFiles, type DiscoveredFiles } from './autowire/files.js';
import { link } from './link/link.js';
import { problemOf } from './problems.js';
import { realPathOf, type Session } from './session.js';
import { Wiring, type MapContents } from './wiring.js';

export interface Analysis extends Autowired {
  readonly discovery: DiscoveredFiles;
}

export function analyse(session: Session): Analysis {
  const { map, projects } = session;
  const loader = new MapLoader((source) => projects.compiledPathsOf(source)).loadFile(map, formatOf(map)!);
  const { definitions, faults, paths: files, complete: isComplete } = loader;
  const contents: MapContents = { definitions, faults, path: realPathOf(map), files, isComplete };
  const discovery = discoverFiles(loader.discover);
  const linked = needsTypes(contents, discovery)
    ? autowire(session, contents, discovery)
    : link(session, new Wiring(contents));
  return { ...linked, problems: [...linked.problems, ...discovery.faults.map(problemOf)], discovery };
}
