import { existsSync } from 'node:fs';
import { pathOf, type FileUrl } from '../../classes/paths.js';
import { checkArgument, withCallerStack } from '../../errors/component-factory-error.js';
import type { Definition } from '../definitions/definition.js';
import { formatOf, type Format } from '../files/map-file.js';
import { MapLoader } from '../files/map-loader.js';
import { MapSpecFinder } from './map-spec-finder.js';

/** Finds specs in an XML map. The map and its imports are read once, when the finder is made. */
export class XmlSpecFinder extends MapSpecFinder {
  /** Takes a path, a file URL or the map's text. */
  constructor(source: string | FileUrl) {
    super(read(source, 'xml'));
  }

  static fromFile(file: string | FileUrl): XmlSpecFinder {
    return new this(new ExplicitSource(pathOf(file)) as never);
  }

  /** `file` names the map in messages, and is where its imports and modules are resolved from. */
  static fromString(text: string, file?: string | FileUrl): XmlSpecFinder {
    return new this(explicitText(text, file) as never);
  }
}

/** Finds specs in a YAML or JSON map. The map and its imports are read once, when the finder is made. */
export class YamlSpecFinder extends MapSpecFinder {
  /** Takes a path, a file URL or the map's text. */
  constructor(source: string | FileUrl) {
    super(read(source, 'yaml'));
  }

  static fromFile(file: string | FileUrl): YamlSpecFinder {
    return new this(new ExplicitSource(pathOf(file)) as never);
  }

  /** `file` names the map in messages, and is where its imports and modules are resolved from. */
  static fromString(text: string, file?: string | FileUrl): YamlSpecFinder {
    return new this(explicitText(text, file) as never);
  }
}

/** Says outright whether a map is a file or text, where the constructor would have to guess. */
class ExplicitSource {
  constructor(
    readonly file: string | undefined,
    readonly text?: string,
  ) {}
}

function explicitText(text: string, file: string | FileUrl | undefined): ExplicitSource {
  checkArgument(typeof text === 'string', 'the text of a map');
  return new ExplicitSource(file === undefined ? file : pathOf(file), text);
}

/** What could be a path is taken for one, so that a mistyped path is reported as missing and not as bad syntax. */
function guess(source: string | FileUrl): ExplicitSource {
  const isText =
    typeof source === 'string' && /^\s*([<{]|$)|[\n\r]|:(\s|$)/.test(source) && !existsSync(source);
  return isText ? new ExplicitSource(undefined, source) : new ExplicitSource(pathOf(source));
}

function read(source: string | FileUrl | ExplicitSource, family: Format): ReadonlyMap<string, Definition> {
  const { file, text } = source instanceof ExplicitSource ? source : guess(source);
  const format = family === 'yaml' && file && formatOf(file) === 'json' ? 'json' : family;
  const loader = new MapLoader();
  const { definitions, faults } =
    text === undefined ? loader.loadFile(file!, format) : loader.loadText(text, file, format);
  if (faults[0]) throw withCallerStack(faults[0]);
  return definitions;
}
