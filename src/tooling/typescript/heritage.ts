import type ts from 'typescript';
import { reachableFrom } from '../../support/graph.js';
import { has, isLibrary, type Backend, type Declaration } from './backend.js';
import { extendedBy } from './syntax-tree.js';

/** A foreign thenable has a method `then`, and is neither the language's `Promise` nor declared to extend that. */
export function isForeignThenable(backend: Backend, type: ts.Type): boolean {
  const { checker, enums } = backend;
  if (!has(type, enums.TypeFlags.Object | enums.TypeFlags.Intersection)) return false;
  const then = checker.getPropertyOfType(type, 'then');
  if (!then) return false;
  const [signatures] = backend.signaturesOf([checker.getTypeOfSymbol(then)], enums.SignatureKind.Call);
  const isPromise = (symbol: ts.Symbol): boolean =>
    symbol.name === 'Promise' && backend.declarationsOf(symbol).some(({ path }) => isLibrary(path));
  return (
    signatures!.length > 0 && !symbolsWithBases(backend, type, ({ path }) => !isLibrary(path)).some(isPromise)
  );
}

/** Lists the symbol of a type and of all that it extends. Only the declarations that `isRead` accepts are followed. */
export function symbolsWithBases(
  backend: Backend,
  root: ts.Type,
  isRead: (declaration: Declaration) => boolean,
): ts.Symbol[] {
  const types = reachableFrom([root], (type) => {
    if (has(type, backend.enums.TypeFlags.Intersection)) return backend.constituentsOf(type);
    const [symbol] = backend.symbolsOf([type]);
    const declarations = symbol ? backend.declarationsOf(symbol).filter(isRead) : [];
    return backend.typesAt(declarations.flatMap(({ node }) => extendedBy(node(), backend.enums)));
  });
  return backend.symbolsOf([...types]).filter((symbol) => symbol !== undefined);
}
