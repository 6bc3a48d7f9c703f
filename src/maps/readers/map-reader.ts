import type { Format } from '../files/map-file.js';
import type { TextSource } from '../files/text-source.js';
import { mapFault, type Mapping } from '../tree.js';
import { readXml } from './xml-reader.js';
import { readYaml } from './yaml-reader.js';

/** The tree of one file, in whichever format. */
export function readMap(source: TextSource, format: Format): Mapping {
  const { text } = source;
  const start = text.search(/\S/);
  if (start < 0) throw mapFault(source, 0, 'the map is empty');
  if (text.startsWith('```', start) || text.startsWith('~~~', start)) {
    const advice = 'Remove it, and the one at the end.';
    throw mapFault(source, start, 'the map starts with a Markdown code fence.', advice);
  }
  return format === 'xml' ? readXml(source) : readYaml(source, format);
}
