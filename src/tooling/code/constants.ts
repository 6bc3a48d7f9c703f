// Some exports cannot be imported directly. A module takes each of them from its import, into a constant.

import { pearExportsOf } from '../../classes/pear-class-locator.js';
import type { Destination } from '../modules/destination.js';
import type { FunctionHelper, TypeHelper } from './helpers.js';
import type { Imports } from './imports.js';
import { stringOf } from './syntax.js';

export interface ImportConstant {
  readonly statement: string;
  readonly helper: FunctionHelper;
  readonly typeHelper?: TypeHelper;
}

export function constantsOf({ bindings }: Imports, language: Destination['language']): ImportConstant[] {
  return bindings.flatMap(({ access, exported, imported, local }): ImportConstant | [] => {
    const declare = (type: string, call: string): string => {
      if (language === 'declarations') return `declare const ${local}: ${type};`;
      return language === 'javascript' ? `const ${local} = ${call};` : `const ${local}: ${type} = ${call};`;
    };
    if (access === 'direct') return [];
    if (access === 'member') {
      const name = stringOf(exported);
      const statement = declare(`(typeof ${imported})[${name}]`, `exportOf(${imported}, ${name})`);
      return { statement, helper: 'exportOf' };
    }
    if (access === 'pear') {
      const args = [imported, ...pearExportsOf(exported).slice(0, 2).map(stringOf)].join(', ');
      const statement = declare(`PearExport<typeof ${args}>`, `pearExport(${args})`);
      return { statement, helper: 'pearExport', typeHelper: 'PearExport' };
    }
    const statement = declare(`DefaultOf<typeof ${imported}>`, `defaultOf(${imported})`);
    return { statement, helper: 'defaultOf', typeHelper: 'DefaultOf' };
  });
}
