import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import type ts from 'typescript';
import { isFile } from '../../classes/module-files.js';
import { isGeneratedFile } from '../generated-files.js';
import { has, type Backend } from './backend.js';
import type { CompilerMessage, Program } from './compiler.js';
import { declarationsIn } from './declarations.js';
import type { Span } from './declared.js';
import { indexByStart, means, textOfMessage } from './messages.js';
import { nodesAt } from './syntax-tree.js';
import { typesOf } from './types.js';

/** Answers the tooling's questions in one way, whichever adapter is behind it. */
export function programOf(backend: Backend): Program {
  const { enums } = backend;
  const nodes = (spans: readonly Span[]): ts.Node[] =>
    spans.length > 0 ? nodesAt(backend.probe(), spans) : [];
  const symbolAt = (span: Span): ts.Symbol | undefined => backend.symbolsAt(nodes([span]))[0];
  const declarationsOf = (symbol: ts.Symbol): ts.Node[] =>
    backend.declarationsOf(symbol).map((declaration) => declaration.node());

  const types = typesOf(backend);

  return {
    types,
    declarations: declarationsIn(backend, types, nodes),
    errorsIn: indexByStart(() => backend.typeErrors()),
    declarationErrorsIn: indexByStart(() => backend.declarationErrors()),
    obstacle() {
      // The module of another map may wait for this one to be generated, and has no class to wire.
      const isOfSource = ({ file }: CompilerMessage): boolean => file === undefined || !isGeneratedFile(file);
      const error =
        backend.syntaxErrors().find(isOfSource) ??
        backend.optionErrors().find((each) => means(each, 'brokenOptions'));
      return error && describe(error);
    },
    sourceFiles: () => backend.sourceFiles(),
    typesAt: (spans) => backend.typesAt(nodes(spans)),
    expectedTypesAt: (spans) => backend.contextualTypesAt(nodes(spans)),

    moduleAt(specifier) {
      const symbol = symbolAt(specifier);
      if (!symbol) return undefined;
      const source = declarationsOf(symbol).find(({ kind }) => kind === enums.SyntaxKind.SourceFile);
      return {
        file: (source as ts.SourceFile | undefined)?.fileName,
        exports: backend.exportsOf([symbol])[0]!.map(({ name }) => name),
      };
    },

    requiredTypeArgumentsAt(name) {
      const symbol = symbolAt(name);
      if (!symbol) return 0;
      const target = has(symbol, enums.SymbolFlags.Alias) ? backend.aliasedOf([symbol])[0]! : symbol;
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

function describe(error: CompilerMessage): string {
  const { file, start } = error;
  const message = textOfMessage(error);
  if (file === undefined || !isFile(file)) return message;
  const line = readFileSync(file, 'utf8').slice(0, start).split('\n').length;
  return `${message} (${relative('.', file)}, line ${line})`;
}
