// Some exports cannot be imported directly. A module takes each of them from its import, and declares a constant for its type.

import { pearExportsOf } from '../../classes/pear-class-locator.js';
import type { FunctionHelper } from './helpers.js';
import type { Binding } from './imports.js';
import { stringOf } from './syntax.js';

export interface ImportConstant {
  readonly declaration: string;
  /** The expression gives the export at run time, by calling the helper. */
  readonly expression: string;
  readonly helper: FunctionHelper;
}

export function constantOf({ access, exported, imported, local }: Binding): ImportConstant | undefined {
  const constant = (type: string, helper: FunctionHelper, args: string): ImportConstant => ({
    declaration: `declare const ${local}: ${type};`,
    expression: `${helper}(${args})`,
    helper,
  });
  if (access === 'direct') return undefined;
  if (access === 'member') {
    const name = stringOf(exported);
    return constant(`(typeof ${imported})[${name}]`, 'exportOf', `${imported}, ${name}`);
  }
  if (access === 'pear') {
    const args = [imported, ...pearExportsOf(exported).slice(0, 2).map(stringOf)].join(', ');
    return constant(`PearExport<typeof ${args}>`, 'pearExport', args);
  }
  return constant(`DefaultOf<typeof ${imported}>`, 'defaultOf', imported);
}
