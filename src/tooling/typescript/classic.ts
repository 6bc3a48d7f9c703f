// This is the adapter for TypeScript 5 and 6, which run in this process.

import { dirname, resolve } from 'node:path';
import type TypeScript from 'typescript';
import { isDeclaration, isInside, isTypeScript } from '../../classes/module-files.js';
import { overBudget, type Budget } from '../../errors/budget.js';
import { countOf } from '../../errors/text.js';
import { charge, TOOLING_COST, tooManySources } from '../costs.js';
import { has, isLibrary, type Backend } from './backend.js';
import type { Compiler, CompilerMessage, MemoryFile, Program } from './compiler.js';
import { isUnresolved } from './incomplete-types.js';
import { programOf } from './program.js';
import { typeNamesIn } from './syntax-tree.js';

/** A program leaves this for the next one with the same options. Parsing the libraries takes most of a first run. */
interface Cache {
  readonly files: Map<string, TypeScript.SourceFile>;
  /** These files are known to be as they are on disk. */
  readonly current: Set<string>;
  program?: TypeScript.Program | undefined;
}

export class ClassicCompiler implements Compiler {
  readonly major: number;
  readonly #caches = new Map<string, Cache>();

  constructor(private readonly ts: typeof TypeScript) {
    this.major = parseInt(ts.version);
  }

  filesOf(tsconfig: string): string[] {
    const host = { ...this.ts.sys, onUnRecoverableConfigFileDiagnostic: (): void => {} };
    return this.ts.getParsedCommandLineOfConfigFile(tsconfig, undefined, host)?.fileNames ?? [];
  }

  open(
    tsconfig: MemoryFile,
    probe: MemoryFile,
    budget: Budget,
    standIns: readonly MemoryFile[] = [],
  ): Program {
    const ts = this.ts;
    const json: unknown = JSON.parse(tsconfig.text);
    const folder = dirname(tsconfig.path);
    const config = ts.parseJsonConfigFileContent(json, ts.sys, folder, undefined, tsconfig.path);
    // Without the file behind the options, a #private import of an output does not lead back to its source.
    Object.defineProperty(config.options, 'configFile', {
      value: ts.parseJsonText(tsconfig.path, tsconfig.text),
    });

    const key = JSON.stringify(config.options);
    const cache: Cache = this.#caches.get(key) ?? { files: new Map(), current: new Set() };
    this.#caches.set(key, cache);
    cache.program = ts.createProgram({
      rootNames: config.fileNames,
      options: config.options,
      projectReferences: config.projectReferences ?? [],
      host: this.#hostFor(config.options, probe, standIns, cache, budget),
      ...(cache.program && { oldProgram: cache.program }),
    });
    return programOf(backendOf(ts, cache.program, probe.path, config.errors));
  }

  forgetFiles(): void {
    for (const cache of this.#caches.values()) {
      cache.current.clear();
      // The old program remembers where each import led, and which led nowhere.
      cache.program = undefined;
    }
  }

  close(): void {
    this.#caches.clear();
  }

  #hostFor(
    options: TypeScript.CompilerOptions,
    probe: MemoryFile,
    standIns: readonly MemoryFile[],
    cache: Cache,
    budget: Budget,
  ): TypeScript.CompilerHost {
    const ts = this.ts;
    const memory = new Map([probe, ...standIns].map((file) => [file.path, file]));
    charge(budget, 'the compiler', TOOLING_COST.compiler);
    const getSourceFile: TypeScript.CompilerHost['getSourceFile'] = (name, settings) => {
      const inMemory = memory.get(resolve(name));
      const key = `${typeof settings === 'object' ? settings.impliedNodeFormat : ''} ${name}`;
      let file = cache.files.get(key);
      if (inMemory || !cache.current.has(key)) {
        const text = inMemory ? inMemory.text : ts.sys.readFile(name);
        if (text === undefined) return undefined;
        // The nodes can be counted only after parsing, which one huge file could be too much for.
        if (!inMemory && !isLibrary(name) && !budget.allows(costOfParsing(name, text)))
          throw tooManySources();
        if (file?.text !== text) cache.files.set(key, (file = ts.createSourceFile(name, text, settings)));
        cache.current.add(key);
      }
      if (!budget.spendFor(key, costOf(file!))) throw inMemory ? overBudget() : tooManySources();
      return file;
    };
    return Object.assign(ts.createCompilerHost(options), {
      getSourceFile,
      fileExists: (name: string) => ts.sys.fileExists(name) || memory.has(resolve(name)),
      directoryExists: (name: string) =>
        ts.sys.directoryExists(name) || standIns.some(({ path }) => isInside(resolve(name), path)),
      // JSDoc is parsed only as far as tsc parses it. TypeScript 5.2 and earlier have no such setting.
      jsDocParsingMode: (ts as Partial<typeof ts>).JSDocParsingMode?.ParseForTypeErrors,
      // As in an editor, the sources of a referenced project are read: it need not be built, and its output may be stale.
      useSourceOfProjectReferenceRedirect: () => true,
    });
  }
}

/** Declarations are mostly comments, and so go by their members. Dense code has a node for every few characters. */
function costOfParsing(name: string, text: string): number {
  return isDeclaration(name) ? countOf(';', text) * 2 : text.length / 8;
}

/** `nodeCount` is what `tsc --diagnostics` reports. Every release of TypeScript 5 and 6 has it. */
function costOf(file: TypeScript.SourceFile & { nodeCount?: number }): number {
  const perNode = file.isDeclarationFile ? TOOLING_COST.declarationNode : TOOLING_COST.syntaxNode;
  return (
    TOOLING_COST.sourceFile +
    (file.nodeCount ?? 0) * perNode +
    file.text.length * TOOLING_COST.sourceCharacter
  );
}

function backendOf(
  ts: typeof TypeScript,
  program: TypeScript.Program,
  probePath: string,
  configErrors: readonly TypeScript.Diagnostic[],
): Backend {
  const checker = program.getTypeChecker();
  const probe = program.getSourceFile(probePath)!;
  const convert = ({ file, start = 0, code, messageText }: TypeScript.Diagnostic): CompilerMessage => ({
    file: file?.fileName,
    start,
    code,
    message: typeof messageText === 'string' ? messageText : messageText.messageText,
  });

  /** TypeScript 5.4 makes a plain `any` of `Unresolved | undefined`, so there the annotation has to tell. */
  function contextualTypeAt(node: TypeScript.Node): TypeScript.Type | undefined {
    const type = checker.getContextualType(node as TypeScript.Expression);
    const annotation = type && has(type, ts.TypeFlags.Any) ? annotationFor(node) : undefined;
    const named = annotation
      ? typeNamesIn(annotation, ts).map((name) => checker.getTypeAtLocation(name))
      : [];
    return named.find((each) => isUnresolved(each, ts)) ?? type;
  }

  function annotationFor(value: TypeScript.Node): TypeScript.TypeNode | undefined {
    const { parent } = value;
    let target: TypeScript.Symbol | undefined;
    if (ts.isCallOrNewExpression(parent)) {
      const position = parent.arguments!.indexOf(value as TypeScript.Expression);
      target = checker.getResolvedSignature(parent)?.parameters[position];
    } else if (ts.isBinaryExpression(parent) && ts.isElementAccessExpression(parent.left)) {
      target = checker.getSymbolAtLocation(parent.left.argumentExpression);
    }
    return (target?.valueDeclaration as TypeScript.ParameterDeclaration | undefined)?.type;
  }

  return {
    checker,
    enums: ts,
    probe: () => probe,
    typeErrors: () => program.getSemanticDiagnostics(probe).map(convert),
    declarationErrors: () => program.getDeclarationDiagnostics(probe).map(convert),
    syntaxErrors: () => [...configErrors, ...program.getSyntacticDiagnostics()].map(convert),
    optionErrors: () => program.getOptionsDiagnostics().map(convert),
    sourceFiles: () => program.getSourceFiles().map(({ fileName }) => fileName),

    typesAt: (nodes) => nodes.map((node) => checker.getTypeAtLocation(node)),
    contextualTypesAt: (nodes) => nodes.map(contextualTypeAt),
    symbolsOf: (types) => types.map((type) => type.getSymbol()),
    signaturesOf: (types, kind) => types.map((type) => checker.getSignaturesOfType(type, kind)),
    aliasSymbolsOf: (types) => types.map((type) => type.aliasSymbol),
    symbolsAt: (nodes) => nodes.map((node) => checker.getSymbolAtLocation(node)),
    exportsOf: (modules) => modules.map((module) => checker.getExportsOfModule(module)),
    aliasedOf: (aliases) => aliases.map((alias) => checker.getAliasedSymbol(alias)),
    declaredTypesOf: (symbols) => symbols.map((symbol) => checker.getDeclaredTypeOfSymbol(symbol)),
    valueTypesOf: (symbols) => symbols.map((symbol) => checker.getTypeOfSymbol(symbol)),
    parametersOf: (signatures) => signatures.map((signature) => signature.getParameters()),
    declarationOfSignature: (signature) => signature.declaration,
    implementedInJsDoc: (node) =>
      isTypeScript(node.getSourceFile().fileName)
        ? []
        : ts.getJSDocImplementsTags(node).map((tag) => tag.class),
    prefetch() {},
    declarationsOf: ({ declarations = [] }) =>
      declarations.map((node) => ({ path: node.getSourceFile().fileName, node: () => node })),
    constituentsOf: (type) => (type as TypeScript.UnionType).types,
    aliasArgumentsOf: (type) => type.aliasTypeArguments ?? [],
    isOptional: (parameter) => checker.isOptionalParameter(parameter),
  };
}
