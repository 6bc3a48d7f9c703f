// These functions check and write the file of `graph -o`.

import { existsSync, readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { SCRIPT_EXTENSION } from '../../classes/module-files.js';
import { quote } from '../../errors/text.js';
import { formatOf } from '../../maps/files/map-file.js';
import { UsageError } from '../diagnostics.js';
import { replaceAll } from '../generate/output-files.js';
import { PAGE_START } from './page.js';

const FORMAT_OF_ENDING = new Map([
  ['.html', 'html'],
  ['.htm', 'html'],
  ['.mmd', 'mermaid'],
  ['.dot', 'dot'],
  ['.gv', 'dot'],
]);

const TREE_LINE = /^.* \(.*\)(, as above)?$/;

/** The name of a file suggests a format. This throws if no drawing should have that name. */
export function formatFor(name: string): string {
  if (name === '') throw new UsageError('-o needs the name of a file');
  if (formatOf(name) !== undefined || SCRIPT_EXTENSION.test(name))
    throw new UsageError(`${quote(name)} is named like a map or a source file, so graph does not write it`);
  if (/\.(svg|png|jpe?g|pdf)$/i.test(name))
    throw new UsageError('graph writes no pictures. Write a .html file, or give a .dot file to Graphviz.');
  return FORMAT_OF_ENDING.get(extname(name).toLowerCase()) ?? 'tree';
}

export function writeDrawing(name: string, text: string): void {
  if (existsSync(name) && !isDrawing(readFileSync(name, 'utf8').replaceAll('\r', '')))
    throw new UsageError(`${quote(name)} was not drawn by crafty, so it is not overwritten`);
  replaceAll([{ name, text: `${text}\n` }]);
}

function isDrawing(text: string): boolean {
  const starts = [PAGE_START, 'flowchart LR\n  n0["', 'digraph wiring {\n'];
  return (
    starts.some((start) => text.startsWith(start)) ||
    text.split('\n').every((line) => line === '' || TREE_LINE.test(line))
  );
}
