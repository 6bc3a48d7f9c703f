// This file is built on its own, as CommonJS. A plain `require` inside a function is the one way of loading
// that is synchronous, happens only when a map needs the package, and is followed by bundlers.
/* eslint-disable @typescript-eslint/no-require-imports */

import type * as Resolver from 'exsolve';
import type * as XmlParser from 'fast-xml-parser';
import type * as Yaml from 'js-yaml';

export function loadXmlParser(): typeof XmlParser {
  return require('fast-xml-parser') as typeof XmlParser;
}

export function loadYaml(): typeof Yaml {
  return require('js-yaml') as typeof Yaml;
}

export function loadResolver(): typeof Resolver {
  return require('exsolve') as typeof Resolver;
}
