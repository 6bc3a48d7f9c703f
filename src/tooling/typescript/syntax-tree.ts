import { relative } from 'node:path';
import type ts from 'typescript';
import type { SourceRange } from '../../errors/diagnostic.js';
import type { Enums } from './backend.js';
import type { Span } from './declared.js';

/** Finds the smallest node that covers each span, all in one walk. */
export function nodesAt(root: ts.Node, spans: readonly Span[]): ts.Node[] {
  const nodes = new Map<Span, ts.Node>();
  function descend(node: ts.Node, inside: readonly Span[]): void {
    let next = 0;
    for (const span of inside) nodes.set(span, node);
    node.forEachChild((child) => {
      const reached: Span[] = [];
      while (next < inside.length && inside[next]!.start < child.end) reached.push(inside[next++]!);
      const covered = reached.filter(({ start, end }) => start >= child.pos && end <= child.end);
      if (covered.length > 0) descend(child, covered);
      return next === inside.length;
    });
  }
  const sorted = spans.toSorted((a, b) => a.start - b.start);
  descend(root, sorted);
  return spans.map((span) => nodes.get(span)!);
}

/** The result may include `root` itself. */
export function findAll(root: ts.Node, matches: (node: ts.Node) => boolean): ts.Node[] {
  const found: ts.Node[] = [];
  function visit(node: ts.Node): void {
    if (matches(node)) found.push(node);
    node.forEachChild(visit);
  }
  visit(root);
  return found;
}

/** Finds the places under `root` where a type is given by a name. */
export function typeNamesIn(root: ts.Node, { SyntaxKind }: Enums): ts.Node[] {
  const kinds = [SyntaxKind.TypeReference, SyntaxKind.ImportType, SyntaxKind.TypeQuery];
  return findAll(root, ({ kind }) => kinds.includes(kind));
}

export function isClass(node: ts.Node, { SyntaxKind }: Enums): node is ts.ClassLikeDeclaration {
  return node.kind === SyntaxKind.ClassDeclaration || node.kind === SyntaxKind.ClassExpression;
}

export function extendedBy(node: ts.Node, { SyntaxKind }: Enums): ts.Node[] {
  return heritageOf(node, SyntaxKind.ExtendsKeyword);
}

/** Lists what a class or an interface names after `extends` and `implements`, or only after `keyword`. */
export function heritageOf(node: ts.Node, keyword?: ts.SyntaxKind): ts.Node[] {
  const clauses = [...((node as ts.InterfaceDeclaration).heritageClauses ?? [])];
  return clauses.flatMap(({ token, types }) => (token === (keyword ?? token) ? [...types] : []));
}

export function hasModifier(node: ts.Node, ...kinds: ts.SyntaxKind[]): boolean {
  return [...((node as ts.PropertyDeclaration).modifiers ?? [])].some(({ kind }) => kinds.includes(kind));
}

export function nameOf(node: ts.Node): string | undefined {
  return (node as { name?: { text?: string } }).name?.text;
}

/** If the declaration has no name, the range is empty and at the start of the declaration. */
export function rangeOfName(node: ts.Node): SourceRange {
  const source = node.getSourceFile();
  const { name } = node as ts.NamedDeclaration;
  const offset = (name ?? node).getStart(source);
  const start = source.getLineAndCharacterOfPosition(offset);
  const end = source.getLineAndCharacterOfPosition(name?.end ?? offset);
  return {
    file: relative('.', source.fileName),
    line: start.line + 1,
    column: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
  };
}
