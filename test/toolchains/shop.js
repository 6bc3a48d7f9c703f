// A small program for the tests of the plugins. Its constructor can take its two arguments in either order.

const json = JSON.stringify;

export const ordersWith = (parameters, label = 'first') => `import type { Clock, Store } from './parts.js';
import type { Plugin } from './plugin.js';
export class Orders {
  text: string;
  constructor(${parameters}, plugins: Plugin[]) {
    this.text = ['${label}', store.load(), clock.now(), ...plugins.map(({ name }) => name)].join(' ');
  }
}
`;

export const pluginNamed = (name) =>
  `import type { Plugin } from './plugin.js';\nexport class ${name} implements Plugin { name = '${name}'; }\n`;

export const mapWith = (more = '') => `defaults: { shared: true, autowire: true }
discover: ['./**/*.ts', '!./**/*.test.ts']
components:
  orders: { className: ./orders#Orders${more} }
`;

export const SETTINGS = { strict: true, modules: [{ map: 'src/wiring.yml', output: 'src/wiring.ts' }] };

export const SHOP = {
  'tsconfig.json': json({
    compilerOptions: {
      strict: true,
      target: 'es2022',
      module: 'nodenext',
      lib: ['es2022', 'dom'],
      types: [],
      skipLibCheck: true,
    },
    include: ['src'],
  }),
  'src/parts.ts': `export class Store { load() { return 'stored'; } }\nexport class Clock { now() { return 'noon'; } }\n`,
  'src/plugin.ts': 'export interface Plugin { name: string }\n',
  'src/audit.ts': pluginNamed('Audit'),
  'src/orders.ts': ordersWith('store: Store, clock: Clock'),
  'src/wiring.yml': mapWith(),
  'src/main.ts': `import { createFactory } from './wiring.js';\nconsole.log(createFactory().create('orders').text);\n`,
};

/** Each edit is followed by what the program prints, or by the fault that has to be reported. */
export const EDITS = [
  [{}, { prints: 'first stored noon Audit' }],
  [
    { 'src/orders.ts': ordersWith('clock: Clock, store: Store', 'swapped') },
    { prints: 'swapped stored noon Audit' },
  ],
  [
    { 'src/new/folder/billing.ts': pluginNamed('Billing').replace('./', '../../') },
    { prints: 'swapped stored noon Audit Billing' },
  ],
  [
    { 'src/wiring.yml': mapWith(', constructor: { clock: 12 }') },
    { fault: /wiring\.yml:4:\d+: orders: argument 1 of Orders needs Clock/ },
  ],
  [{ 'src/wiring.yml': mapWith() }, { prints: 'swapped stored noon Audit Billing' }],
];
