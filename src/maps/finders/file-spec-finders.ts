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
    return new this(new Stated(pathOf(file)) as never);
  }

  /** `file` names the map in messages, and is where its imports and modules are resolved from. */
  static fromString(text: string, file?: string | FileUrl): XmlSpecFinder {
    return new this(statedText(text, file) as never);
  }
}

/** Finds specs in a YAML or JSON map. The map and its imports are read once, when the finder is made. */
export class YamlSpecFinder extends MapSpecFinder {
  /** Takes a path, a file URL or the map's text. */
  constructor(source: string | FileUrl) {
    super(read(source, 'yaml'));
  }

  static fromFile(file: string | FileUrl): YamlSpecFinder {
    return new this(new Stated(pathOf(file)) as never);
  }

  /** `file` names the map in messages, and is where its imports and modules are resolved from. */
  static fromString(text: string, file?: string | FileUrl): YamlSpecFinder {
    return new this(statedText(text, file) as never);
  }
}

/** A source that says outright whether it is a file or text. */
class Stated {
  constructor(
    readonly file: string | undefined,
    readonly text?: string,
  ) {}
}

function statedText(text: string, file: string | FileUrl | undefined): Stated {
  checkArgument(typeof text === 'string', 'the text of a map');
  return new Stated(file === undefined ? file : pathOf(file), text);
}

/** What could be a path is taken for one, so that a mistyped path is reported as missing and not as bad syntax. */
function guess(source: string | FileUrl): Stated {
  if (typeof source !== 'string') return new Stated(pathOf(source));
  const looksLikeText = /^\s*([<{]|$)|[\n\r]|:(\s|$)/.test(source);
  return looksLikeText && !existsSync(source) ? new Stated(undefined, source) : new Stated(pathOf(source));
}

function read(source: string | FileUrl | Stated, family: Format): ReadonlyMap<string, Definition> {
  const { file, text } = source instanceof Stated ? source : guess(source);
  const format = family === 'yaml' && file && formatOf(file) === 'json' ? 'json' : family;
  const loader = new MapLoader();
  const { definitions, faults } =
    text === undefined ? loader.loadFile(file!, format) : loader.loadText(text, file, format);
  if (faults[0]) throw withCallerStack(faults[0]);
  return definitions;
}
