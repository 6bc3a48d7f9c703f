import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import type ts from 'typescript';
import { isFile } from '../../classes/module-files.js';
import { has, type Backend, type Flaw } from './backend.js';
import type { Program, Span } from './compiler.js';
import { declarationsIn } from './declarations.js';
import { means, wordsOf } from './diagnostics.js';
import { nodesAt } from './syntax-tree.js';
import { typesOf } from './types.js';

/** Answers the tooling's questions in one way, whichever adapter is behind it. */
export function programOf(backend: Backend): Program {
  const { checker, enums } = backend;
  const nodes = (spans: readonly Span[]): ts.Node[] =>
    spans.length > 0 ? nodesAt(backend.probe(), spans) : [];
  const symbolAt = (span: Span): ts.Symbol | undefined => checker.getSymbolAtLocation(nodes([span])[0]!);
  const declarationsOf = (symbol: ts.Symbol): ts.Node[] =>
    backend.declarationsOf(symbol).map((declaration) => declaration.node());

  const types = typesOf(backend);

  return {
    types,
    declarations: declarationsIn(backend, types, nodes),
    diagnostics: () => backend.diagnostics(),
    declarationDiagnostics: () => backend.declarationDiagnostics(),
    obstacle() {
      const flaw = backend.flaws()[0] ?? backend.optionFlaws().find((each) => means(each, 'brokenOptions'));
      return flaw && describe(flaw);
    },
    sourceFiles: () => [...backend.sourceFiles()],
    typesAt: (spans) => backend.typesAt(nodes(spans)),
    expectedTypesAt: (spans) => backend.contextualTypesAt(nodes(spans)),

    moduleAt(specifier) {
      const symbol = symbolAt(specifier);
      if (!symbol) return undefined;
      const source = declarationsOf(symbol).find(({ kind }) => kind === enums.SyntaxKind.SourceFile);
      return {
        file: (source as ts.SourceFile | undefined)?.fileName,
        exports: checker.getExportsOfModule(symbol).map(({ name }) => name),
      };
    },

    requiredTypeArgumentsAt(name) {
      const symbol = symbolAt(name);
      if (!symbol) return 0;
      const target = has(symbol, enums.SymbolFlags.Alias) ? checker.getAliasedSymbol(symbol) : symbol;
      const counts = declarationsOf(target).map((node) => {
        const parameters = [...((node as ts.InterfaceDeclaration).typeParameters ?? [])];
        // TypeScript 7 renamed `default`.
        return parameters.filter((each) => !each.default && !(each as { defaultType?: ts.Node }).defaultType)
          .length;
      });
      return Math.max(0, ...counts);
    },
  };
}

function describe({ file, start, ...flaw }: Flaw): string {
  const message = wordsOf(flaw);
  if (file === undefined || !isFile(file)) return message;
  const line = readFileSync(file, 'utf8').slice(0, start).split('\n').length;
  return `${message} (${relative('.', file)}, line ${line})`;
}
