// Random programs whose wiring is known, each with the shortest map that the rules of autowiring allow.

import fc from 'fast-check';

/** How the dependants of a class name its type. */
const PORTS = {
  own: (i) => ({ type: `C${i}`, declaration: '', heritage: '' }),
  interface: (i) => ({
    type: `I${i}`,
    declaration: `export interface I${i} { run(): void }`,
    heritage: `implements I${i}`,
  }),
  alias: (i) => ({
    type: `A${i}`,
    declaration: `export type A${i} = { run(): void };`,
    heritage: `implements A${i}`,
  }),
  abstract: (i) => ({
    type: `B${i}`,
    declaration: `export abstract class B${i} { abstract run(): void }`,
    heritage: `extends B${i}`,
  }),
  inherited: (i) => ({
    type: `I${i}`,
    declaration: `export interface I${i} { run(): void } export interface J${i} extends I${i} {}`,
    heritage: `implements J${i}`,
  }),
  generic: (i) => ({
    type: `Port<E${i}>`,
    declaration: `export class E${i} { id = 0 }`,
    heritage: `extends Adapter<E${i}>`,
  }),
};

/** How a parameter takes its component: its text, and what the summary of a generated module has for it. */
const FORMS = {
  plain: (name, type, target) => [`${name}: ${type}`, target],
  nullable: (name, type, target) => [`${name}: ${type} | undefined`, target],
  provider: (name, type, target) => [`${name}: () => ${type}`, `provider ${target}`],
  promise: (name, type, target) => [`${name}: Promise<${type}>`, `promise ${target}`],
  list: (name, type, target) => [`${name}: readonly ${type}[]`, `[${target}]`],
  object: (name, type, target) => [`{ ${name} }: { ${name}: ${type} }`, `{${name}: ${target}}`],
};

const classAt = (index) =>
  fc.record({
    port: fc.constantFrom(...Object.keys(PORTS)),
    needs:
      index === 0
        ? fc.constant([])
        : fc.array(fc.tuple(fc.nat(index - 1), fc.constantFrom(...Object.keys(FORMS))), {
            minLength: 1,
            maxLength: 3,
          }),
    takesPort: fc.nat(3).map((n) => n === 0),
    isWritten: fc.nat(3).map((n) => n === 0),
    isDefault: fc.boolean(),
    files: fc.tuple(fc.nat(999), fc.nat(999)),
  });

/** The last class is the root. All have the same members, so only declarations tell them apart. */
export const programs = fc
  .integer({ min: 2, max: 8 })
  .chain((size) => fc.tuple(...Array.from({ length: size }, (_, i) => classAt(i))));

/**
 * The files and components of a program, under names that end in `id`. `layout` picks one of two ways to name
 * the files. With `hasRival`, one port that a single component is chosen for gets a second implementation.
 */
export function writeProgram(classes, id, { layout = 0, hasRival = false } = {}) {
  const unique = (text) => text.replace(/\b([A-Zc]|Rival|rival)(\d+)\b/g, `$1$2_${id}`);
  const ports = classes.map(({ port }, i) => PORTS[port](i));
  const pathOf = (i) => `p${id}/f${classes[i].files[layout]}_${i}`;
  const isWritten = (i) => classes[i].isWritten || classes[i].takesPort || i === classes.length - 1;
  const nameOf = (i) => `${isWritten(i) ? 'c' : 'C'}${i}`;
  const reached = new Set(classes.map((_, i) => i).filter(isWritten));
  for (const i of reached) for (const [need] of classes[i].needs) reached.add(need);

  const files = {
    [`p${id}/ports.ts`]: unique(`export interface Port<T> { run(): void; entity?: T }
      export abstract class Adapter<T> implements Port<T> { abstract run(): void; entity?: T }
      ${ports.map(({ declaration }) => declaration).join('\n')}`),
  };
  const components = {};
  const wiring = {};
  function writeClass(name, path, i, { needs, takesPort, isDefault }) {
    const parameters = needs.map(([need, form], k) => FORMS[form](`n${k}x`, ports[need].type, nameOf(need)));
    if (takesPort) parameters.splice(1, 0, ['port: number', '80']);
    const named = new Set(
      [ports[i].heritage, ...needs.map(([need]) => ports[need].type)]
        .join(' ')
        .match(/\b([ABEIJ]\d+|Port|Adapter)\b/g),
    );
    const imports = [...new Set(needs.map(([need]) => need))]
      .filter((need) => classes[need].port === 'own')
      .map(
        (need) =>
          `import type ${classes[need].isDefault ? `C${need}` : `{ C${need} }`} from '../${pathOf(need)}.js';`,
      );
    files[`${path}.ts`] =
      `import { ${unique([...named].join(', '))} } from './ports.js';\n${unique(`${imports.join('\n')}
      export ${isDefault ? 'default ' : ''}class ${name} ${ports[i].heritage} {
        constructor(${parameters.map(([text]) => text).join(', ')}) { ${ports[i].heritage.startsWith('extends') ? 'super();' : ''} }
        run() {}
      }`)}`;
    return parameters.map(([, summary]) => summary).join(', ');
  }

  for (const [i, each] of classes.entries()) {
    const summary = writeClass(`C${i}`, pathOf(i), i, each);
    if (reached.has(i)) wiring[unique(nameOf(i))] = unique(summary);
    if (!isWritten(i)) continue;
    const className = `./${pathOf(i)}${each.isDefault ? '' : unique(`#C${i}`)}`;
    components[unique(nameOf(i))] = { className, ...(each.takesPort && { constructor: { port: 80 } }) };
  }

  const contested = [...reached]
    .flatMap((i) => classes[i].needs)
    .find(([need, form]) => form !== 'list' && classes[need].port !== 'own')?.[0];
  if (!hasRival || contested === undefined) return { files, components, wiring };
  writeClass('Rival0', `p${id}/rival`, contested, { needs: [], takesPort: false, isDefault: false });
  // A written component wins over a discovered one, so its rival has to be written too.
  if (isWritten(contested))
    components[unique('rival0')] = { className: `./p${id}/rival#${unique('Rival0')}` };
  return {
    files,
    components,
    rivals: [nameOf(contested), isWritten(contested) ? 'rival0' : 'Rival0'].map(unique),
  };
}
