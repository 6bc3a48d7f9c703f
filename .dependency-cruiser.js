// Each folder of src imports only from those after it, types included.
const LAYERS = [
  'plugin',
  'cli',
  'tooling',
  'page',
  'generated',
  'maps',
  'factory',
  'runtime',
  'plan',
  'classes',
  'specs',
  'errors',
  'support',
];

// A finder is handed the factory that asks it.
const FINDER_AND_FACTORY = '^src/factory/(component-factory|spec-finder)\\.ts$';

export default {
  forbidden: [
    ...LAYERS.map((layer, i) => ({
      name: `${layer}-imports-downwards`,
      severity: 'error',
      from: { path: `^src/${layer}/` },
      to: { path: '^src/', pathNot: `^src/(${LAYERS.slice(i).join('|')})/` },
    })),
    {
      name: 'every-folder-is-a-layer',
      severity: 'error',
      from: {},
      to: { path: '^src/[^/]+/', pathNot: `^src/(${LAYERS.join('|')})/` },
    },
    {
      name: 'tooling-reads-plans-only',
      severity: 'error',
      from: { path: '^src/(plugin|cli|tooling)/' },
      to: { path: '^src/(runtime|factory)/', reachable: true },
    },
    {
      name: 'only-adapters-know-the-compiler',
      severity: 'error',
      from: { pathNot: '^src/tooling/typescript/' },
      to: { path: 'node_modules/typescript' },
    },
    {
      name: 'no-circle',
      severity: 'error',
      from: {},
      to: { circular: true, via: { pathNot: FINDER_AND_FACTORY } },
    },
  ],
  options: { tsPreCompilationDeps: true, doNotFollow: { path: 'node_modules' } },
};
