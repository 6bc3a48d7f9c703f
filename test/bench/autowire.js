// crafty generate on a map that names only its root, beside tsc alone on the classes.

import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { cli, compilers, projectOf, secondsFor } from './projects.js';
import { figure, printTable, printTargets } from './report.js';

const MAP = `defaults: { shared: true, autowire: true }
discover: [./src]
components: { root: { className: ./src/c0#C0 } }`;

/** A file for each class. Every other class is needed through an interface. */
export function autowiredSources(size) {
  const typeOf = (i) => (i % 2 ? `I${i}` : `C${i}`);
  const files = Array.from({ length: size }, (_, i) => {
    const below = [2 * i + 1, 2 * i + 2].filter((child) => child < size);
    const lines = [
      ...below.map((child) => `import type { ${typeOf(child)} } from './c${child}.js';`),
      i % 2 ? `export interface I${i} { id: ${i} }` : '',
      `export class C${i} ${i % 2 ? `implements I${i}` : ''} {`,
      `  id = ${i} as const; constructor(${below.map((child) => `readonly c${child}: ${typeOf(child)}`)}) {} }`,
    ];
    return [`src/c${i}.ts`, lines.join('\n')];
  });
  return { 'wiring.yml': MAP, ...Object.fromEntries(files) };
}

function measure(size, typescript, runs) {
  const dir = projectOf(autowiredSources(size), typescript);
  try {
    const alone = secondsFor(dir, ['node_modules/typescript/bin/tsc'], runs);
    const generate = secondsFor(dir, [cli, 'generate', 'wiring.yml', '-o', 'wiring.ts'], runs);
    const names = readFileSync(join(dir, 'wiring.ts'), 'utf8').match(/"(C\d+|root)"/g).length;
    const references = names - 3 * size; // Each row has its own name and that of its class, which has a spelling too.
    if (references !== size - 1) throw new Error(`${references} references were wired`);
    return { alone, generate };
  } finally {
    rmSync(dir, { recursive: true });
  }
}

export function measureAutowiring(only) {
  const rows = Object.entries(compilers)
    .sort()
    .filter(([version]) => version === (only ?? version))
    .map(([version, typescript]) => ({
      version,
      small: measure(1000, typescript),
      large: measure(10_000, typescript, 1),
    }));
  printTable(
    ['seconds to autowire', '1,000: tsc alone', 'generate', '10,000: tsc alone', 'generate'],
    rows.map(({ version, small, large }) => [
      version,
      ...[small.alone, small.generate, large.alone, large.generate].map(figure),
    ]),
  );
  printTargets(
    rows.flatMap(({ version, small, large }) => [
      [`${version}: seconds to autowire 1,000 classes`, small.generate, '<=', 2 * small.alone + 1],
      [`${version}: 10,000 classes / 1,000`, large.generate / small.generate, '<=', 12],
    ]),
  );
}
