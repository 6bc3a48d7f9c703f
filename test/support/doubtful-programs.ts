// Random programs whose wiring is known, written as people write them: with functions, choices and decorators, and
// sometimes with a line missing from the map. The rules alone may get them wrong.

import fc from 'fast-check';

/** How the parameter's type is declared. `#` stands for a number that is its own. */
const PORTS = {
  interface: 'export interface Port# { run#(): void }',
  literal: 'export type Port# = { run#(): void };',
  alias: 'export interface Base# { run#(): void } export type Port# = Base#;',
  applied: 'export interface Base#<T> { run#(): void; it?: T } export type Port# = Base#<string>;',
};

const real = 'export class Real# implements Port# { run#() {} }';
const ofClass = { className: './app#Real%' };
const ofFunction = { factory: './app#makeReal%' };

/** How the intended component is made: its source, and what the map writes for it. */
const MAKERS = {
  discovered: { source: real },
  written: { source: real, component: ofClass },
  declared: { source: real, component: { ...ofClass, as: './app#Port%' } },
  forgetful: { source: 'export class Real# { run#() {} }', component: ofClass, isInvisible: true },
  function: {
    source: 'export const makeReal# = (): Port# => ({ run#() {} });',
    component: ofFunction,
    isInvisible: true,
  },
  satisfies: {
    source: 'export const makeReal# = () => ({ run#() {} }) satisfies Port#;',
    component: ofFunction,
    isInvisible: true,
  },
  private: {
    source:
      'export class Real# implements Port# { private constructor() {} static open = () => new Real#(); run#() {} }',
    component: { factory: './app#Real%.open' },
  },
  narrowed: {
    source:
      'export interface Other# { other(): void } export class Real# implements Port#, Other# { run#() {} other() {} }',
    component: { ...ofClass, as: './app#Other%' },
  },
  choice: {
    source: real,
    component: { env: 'MODE', cases: { real: { componentRef: 'Real%' }, stub: { componentRef: 'Stub%' } } },
    hasStub: true,
    isEssential: true,
  },
  decorated: {
    source: `${real} export class Traced# implements Port# { constructor(inner: Port#) {} run#() {} }`,
    component: ofClass,
    more: { 'traced%': { className: './app#Traced%', decorates: 'NAME' } },
    isEssential: true,
  },
};

const FORMS = {
  plain: 'need#: Port#',
  optional: 'need#?: Port#',
  default: 'need#: Port# = usual',
  provider: 'need#: () => Port#',
  promise: 'need#: Promise<Port#>',
  list: 'need#: readonly Port#[]',
  member: '{ need# }: { need#: Port# }',
};

const parameter = fc.record({
  port: fc.constantFrom(...Object.keys(PORTS)),
  maker: fc.constantFrom(...Object.keys(MAKERS)),
  form: fc.constantFrom(...Object.keys(FORMS)),
  isNamesake: fc.boolean(),
  hasStub: fc.boolean(),
  hasTwin: fc.boolean(),
  hasSibling: fc.boolean(),
  isDeleted: fc.nat(3).map((n) => n === 0),
  isUnwanted: fc.boolean(),
});

/** A required parameter cannot follow one with a `?`. */
export const doubtfulPrograms = fc
  .array(parameter, { minLength: 1, maxLength: 3 })
  .map((all) => all.toSorted((a, b) => Number(a.form === 'optional') - Number(b.form === 'optional')));

/** Gives the source and the components of all the programs, and for each parameter what it is meant to get. */
export function writeDoubtfulPrograms(programs) {
  const source = ['declare const usual: never;'];
  const components = {};
  const needs = [];
  for (const [id, parameters] of programs.entries()) {
    const texts = parameters.map((each, position) => {
      const number = needs.length;
      const numbered = (text) => text.replaceAll('#', number);
      const maker = MAKERS[each.maker];
      const isDeleted = each.isDeleted && !maker.isEssential && maker.component !== undefined;
      const isWritten = maker.component !== undefined && !isDeleted;
      // Once the line of a function is gone, nothing in the project says that a stub is not what was meant.
      const hasStub = maker.hasStub || (each.hasStub && !(isDeleted && maker.isInvisible));
      const isEmptyList = each.form === 'list' && isDeleted && maker.isInvisible;
      const hasSibling = each.hasSibling && !isEmptyList && ['alias', 'applied'].includes(each.port);
      const name = numbered(each.isNamesake ? 'need#' : 'real#');

      const lines = [PORTS[each.port], maker.source];
      if (hasStub) lines.push('export class Stub# implements Port# { run#() {} }');
      if (each.hasTwin) lines.push('export class Twin# { run#() {} }');
      if (hasSibling) {
        const base = each.port === 'alias' ? 'Base#' : 'Base#<string>';
        lines.push(
          `export type Sibling# = ${base}; export const makeWrong# = (): Sibling# => ({ run#() {} });`,
        );
        components[`wrong${number}`] = { factory: `./app#makeWrong${number}` };
      }
      source.push(numbered(lines.join('\n')));
      const filled = (value) =>
        JSON.parse(JSON.stringify(value).replaceAll('%', number).replace('NAME', name));
      if (isWritten) Object.assign(components, { [name]: filled(maker.component) }, filled(maker.more ?? {}));

      const isOptional = ['optional', 'default'].includes(each.form);
      // A default stands in for a component that nothing shows to exist.
      const isUnseen = each.form === 'default' && isDeleted && maker.isInvisible;
      const isUnwanted = isUnseen || (isOptional && each.isUnwanted && !isWritten && !hasStub);
      const wanted = each.maker === 'choice' ? 'choice' : 'real';
      const all = each.form === 'list' && hasStub && wanted === 'real' ? [wanted, 'stub'] : [wanted];
      const { className, factory } = filled(maker.component ?? ofClass);
      needs.push({
        drawn: each,
        port: `./app#Port${number}`,
        holder: `it${id}`,
        position,
        name: `need${number}`,
        known: isUnwanted ? [] : all,
        maker: className ? { className } : { factory },
      });
      return numbered(FORMS[each.form]);
    });
    source.push(`export class It${id} { constructor(${texts.join(', ')}) {} }`);
    components[`it${id}`] = { className: `./app#It${id}` };
  }
  return { source: source.join('\n'), components, needs };
}
