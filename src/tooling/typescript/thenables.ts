import type ts from 'typescript';
import { reachableFrom } from '../../support/graph.js';
import { has, isLibrary, type Backend } from './backend.js';
import { extendedBy } from './syntax-tree.js';

/** A foreign thenable has a method `then`, and is neither the language's `Promise` nor declared to extend that. */
export function isForeignThenable(backend: Backend, type: ts.Type): boolean {
  const { checker, enums } = backend;
  if (!has(type, enums.TypeFlags.Object | enums.TypeFlags.Intersection)) return false;
  const then = checker.getPropertyOfType(type, 'then');
  if (!then) return false;
  const [signatures] = backend.signaturesOf([checker.getTypeOfSymbol(then)], enums.SignatureKind.Call);
  return signatures!.length > 0 && !extendsPromise(backend, type);
}

function extendsPromise(backend: Backend, root: ts.Type): boolean {
  let isFound = false;
  reachableFrom([root], (type) => {
    if (has(type, backend.enums.TypeFlags.Intersection)) return backend.constituentsOf(type);
    const [symbol] = backend.symbolsOf([type]);
    const declarations = symbol ? backend.declarationsOf(symbol) : [];
    isFound ||= symbol?.name === 'Promise' && declarations.some(({ path }) => isLibrary(path));
    return isFound
      ? []
      : backend.typesAt(declarations.flatMap((each) => extendedBy(each.node(), backend.enums)));
  });
  return isFound;
}
