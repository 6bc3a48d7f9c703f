// A class that a map names in vain has usually been moved or renamed. The project's sources say where it went.

import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import {
  isDeclaration,
  isWithin,
  portable,
  SCRIPT_EXTENSION,
  sourceOfModule,
} from '../../classes/module-files.js';
import { isPath, packageNameOf, parseModuleName } from '../../classes/module-names.js';
import { packageAround } from '../../classes/packages.js';
import { MAX_SUGGESTIONS, nearest, quote } from '../../errors/text.js';
import { sortedBy } from '../../support/lists.js';
import { filesBelow } from '../folders.js';
import { isGeneratedText } from '../generated-files.js';
import type { Mention } from '../modules/class-sources.js';
import type { Module } from '../modules/resolution.js';
import { moduleNameOf } from '../modules/spelling.js';
import type { Project } from '../projects/project.js';
import type { Wiring } from '../wiring.js';

/** This is only for a guess, so it need not find every form of export, and it needs no compiler. */
const DECLARATION =
  /\bexport\s+(default\s+)?(?:(?:abstract|async|declare)\s+)*(class|function|interface|type|const|let)\b[\s*]*([\w$]*)/g;

const MAX_GUESSES = 3;

interface Export {
  readonly path: string;
  /** The name is `default` for a default export, and `declared` is then the name of its class or function. */
  readonly name: string;
  readonly declared: string;
  readonly keyword: string;
}

export class Moves {
  #exports: readonly Export[] | undefined;
  #suggestions = 0;

  constructor(
    private readonly wiring: Wiring,
    private readonly mentions: readonly Mention[],
    private readonly project: Project,
  ) {}

  /** `module` is set if only the export is missing. With `onlyByName`, nothing is suggested but the same name elsewhere. */
  adviceFor(mention: Mention, module?: Module, onlyByName: boolean = false): string | undefined {
    const { specifier, from, members } = mention.source!;
    const isOwn = module ? module.kind === 'file' : packageNameOf(specifier) === undefined;
    if (!isOwn || !parseModuleName(mention.name) || ++this.#suggestions > MAX_SUGGESTIONS) return undefined;
    const path = module?.kind === 'file' ? module.path : undefined;
    const guesses = this.#guessesFor(mention, path).slice(0, onlyByName ? 1 : undefined);
    const likeliest = guesses.find((each) => each.length > 0);
    if (!likeliest) return undefined;
    const names = likeliest.slice(0, MAX_GUESSES).map(({ path, name }) => {
      const member = [name, ...members.slice(1)].join('.');
      return quote(moduleNameOf(path, member, from));
    });
    return `Did you mean ${names.join(' or ')}?`;
  }

  /** Each list is less likely than the one before it. */
  #guessesFor(mention: Mention, path: string | undefined): Export[][] {
    const { specifier, from, members } = mention.source!;
    const [wanted] = members;
    const all = this.#all.filter((each) => isOfKind(each, mention));
    const stem = stemOf(specifier);
    const isSame = (each: Export): boolean =>
      wanted === 'default' ? each.name === wanted && stemOf(each.path) === stem : each.declared === wanted;
    // If the map has that name right elsewhere, nothing has moved.
    const isNamed = ({ path, name }: Export): boolean =>
      this.mentions.some(
        ({ source }) =>
          source!.members[0] === name && sourceOfModule(source!.specifier, source!.from) === path,
      );
    const same = all.filter((each) => isSame(each) && (stemOf(each.path) === stem || !isNamed(each)));

    // A class that the map names elsewhere is not the new name of this one.
    const named = new Set(this.mentions.map(({ source }) => source!.members[0]));
    const free = all.filter(({ name }) => name === 'default' || !named.has(name));
    const folder = isPath(specifier) ? dirname(resolve(from, '..', specifier)) : undefined;
    const inFile = free.filter((each) =>
      path === undefined ? stemOf(each.path) === stem : each.path === path,
    );
    const inFolder = free.filter((each) => path === undefined && dirname(each.path) === folder);
    const alike = (some: Export[]): Export[] => {
      const name = nearest(
        wanted,
        some.map((each) => each.name),
      );
      return some.filter(
        (each) => each.name === name || (wanted !== 'default' && sharesWords(each.name, wanted)),
      );
    };
    const few = (some: Export[]): Export[] => (some.length <= MAX_GUESSES ? some : []);
    const closest = same.filter((each) => stemOf(each.path) === stem);
    return [
      closest.length > 0 ? closest : same,
      few(alike(inFile)),
      few(inFile),
      few(alike(inFolder)),
      few(alike(free)),
    ];
  }

  get #all(): readonly Export[] {
    if (this.#exports) return this.#exports;
    const { folder, outputs, tsconfig, files: held } = this.project;
    const root = tsconfig === undefined ? (packageAround(this.wiring.path)?.folder ?? folder) : folder;
    const files = (held.size > 0 ? [...held] : filesBelow(root)).filter(
      (file) =>
        SCRIPT_EXTENSION.test(file) && !isDeclaration(file) && !outputs.some((each) => isWithin(each, file)),
    );
    return (this.#exports = sortedBy(files, (file) => [portable(file)]).flatMap(exportsIn));
  }
}

function exportsIn(path: string): Export[] {
  const text = readFileSync(path, 'utf8');
  return [...(isGeneratedText(text) ? [] : text.matchAll(DECLARATION))].map(
    ([, isDefault, keyword, declared]) => ({
      path,
      name: isDefault ? 'default' : declared!,
      declared: declared!,
      keyword: keyword!,
    }),
  );
}

function isOfKind({ keyword }: Export, { isType, key, node, source }: Mention): boolean {
  if (isType) return ['class', 'interface', 'type'].includes(keyword);
  if (key !== 'target' || source!.members.length > 1) return !['interface', 'type'].includes(keyword);
  return node.spec.kind === 'class' ? keyword === 'class' : ['function', 'const', 'let'].includes(keyword);
}

/** A file system may ignore case, so the stem does too. */
function stemOf(path: string): string {
  return basename(path.replace(SCRIPT_EXTENSION, '').replace(/[/\\]index$/, '')).toLowerCase();
}

/** `Mailer` may have become `SmtpMailer`, and the reverse. */
function sharesWords(a: string, b: string): boolean {
  const [shorter, longer] = a.length < b.length ? [a, b] : [b, a];
  return shorter.length > 2 && (longer.startsWith(shorter) || longer.endsWith(shorter));
}
