// The page is one file, which holds its own script, style and data.

import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { formatLocation, type Diagnostic, type Severity } from '../../errors/diagnostic.js';
import { printable } from '../../errors/text.js';
import { formatOf } from '../../maps/files/map-file.js';
import type { PageComponent, PageModel } from '../../page/model.js';
import type { PlanNode } from '../../plan/plan-node.js';
import { reachableFrom } from '../../support/graph.js';
import { groupBy } from '../../support/lists.js';
import type { Autowired } from '../autowire/autowire.js';
import { UNDECIDED } from '../autowire/definitions.js';
import { formatLine } from '../diagnostics.js';
import { placeholdersOf, type Wiring } from '../wiring.js';
import { boxOf, describeKind, leftOutOf } from './drawing.js';

/** Every page starts with this text. It must never change, as only a file that has it is overwritten. */
export const PAGE_START = '<!doctype html>\n<!-- Written by crafty graph -->';

const UNKNOWN_FAULTS = ['The map has no such component.'];

const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'";

export function pageOf(
  map: string,
  linked: Autowired,
  diagnostics: readonly Diagnostic[],
  first: string | undefined,
): string {
  const built = (name: string): string => readFileSync(new URL(name, import.meta.url), 'utf8').trim();
  // The data has no `<` in it, so nothing that a map says can end the script element.
  const data = JSON.stringify(modelOf(map, linked, diagnostics, first)).replaceAll('<', '\\u003c');
  return [
    PAGE_START,
    '<html lang="en">',
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="content-security-policy" content="${POLICY}">`,
    '<title>Wiring</title>',
    `<style>${built('page.css')}</style>`,
    `<body><noscript>This page needs JavaScript.</noscript>`,
    `<script type="application/json" id="model">${data}</script>`,
    `<script>${built('page.js')}</script>`,
    '</html>',
  ].join('\n');
}

function modelOf(
  map: string,
  linked: Autowired,
  diagnostics: readonly Diagnostic[],
  first: string | undefined,
): PageModel {
  const { wiring } = linked;
  const owned = diagnostics.flatMap((each) => ownersOf(each, wiring).map((owner) => ({ owner, each })));
  const byOwner = groupBy(owned, ({ owner }) => owner);
  const linesOf = (owner: string | undefined, severity: Severity): string[] => [
    ...new Set(
      byOwner.get(owner)?.flatMap(({ each }) => (each.severity === severity ? formatLine(each) : [])),
    ),
  ];

  const defined = [...wiring.map.names()].map((name) => ({
    ...componentOf(name, linked),
    faults: linesOf(name, 'error'),
    warnings: linesOf(name, 'warning'),
  }));
  const needed = new Set(defined.flatMap(({ needs }) => needs.map(({ name }) => name)));
  const unknown = [...needed]
    .filter((name) => !wiring.map.has(name))
    .map((name) => ({
      name,
      summary: 'unknown',
      facts: [],
      needs: [],
      faults: UNKNOWN_FAULTS,
      warnings: [],
    }));
  const components = [...defined, ...unknown];
  return {
    title: printable(basename(map)),
    first:
      first ?? (components.find(({ faults }) => faults.length > 0) ?? mainRootOf(components, needed))?.name,
    components,
    faults: [...linesOf(undefined, 'error'), ...autowiringNotesOf(linked)],
    warnings: linesOf(undefined, 'warning'),
  };
}

/** Finds the components that a fault is shown at. A cycle is shown at each of its members. */
function ownersOf({ code, path }: Diagnostic, wiring: Wiring): (string | undefined)[] {
  if (code === 'CIRCULAR_DEPENDENCY' && path.length > 0) return path.slice(path.indexOf(path.at(-1)!));
  if (code === 'CAPTIVE_DEPENDENCY')
    return [path.findLast((name) => wiring.nodes.get(name)?.lifetime === 'shared')];
  return [path.findLast((name) => wiring.map.has(name))];
}

function autowiringNotesOf({ wiring, reasonsOf }: Autowired): string[] {
  const isPartial = !wiring.isComplete || [...wiring.map.names()].some((name) => !wiring.nodes.has(name));
  return reasonsOf && isPartial
    ? ['Autowiring has left out what cannot be read, and may choose otherwise once that is mended.']
    : [];
}

/** At most this many roots are compared, because each takes a walk through the graph. */
const MAX_ROOTS = 50;

/** The main root is the component that nothing needs, and that leads to the most others. */
function mainRootOf(
  components: readonly PageComponent[],
  needed: ReadonlySet<string>,
): PageComponent | undefined {
  const needs = new Map(components.map((each) => [each.name, each.needs.map(({ name }) => name)]));
  const roots = components
    .filter(({ name, needs }) => !needed.has(name) && needs.length > 0)
    .slice(0, MAX_ROOTS)
    .map((root) => ({ root, size: reachableFrom([root.name], (name) => needs.get(name)!).size }));
  return roots.sort((a, b) => b.size - a.size)[0]?.root ?? components[0];
}

function componentOf(name: string, linked: Autowired): Omit<PageComponent, 'faults' | 'warnings'> {
  const { wiring } = linked;
  const { source, at } = wiring.map.definitionOf(name)!;
  const location = source.locate(at);
  const verb = formatOf(location?.file ?? '') ? 'Written' : 'Discovered';
  const place = [`${verb} at`, location && formatLocation(location)];
  const node = wiring.nodes.get(name);
  if (!node) return { name, summary: 'cannot be read', facts: factsOf([place]), needs: [] };

  const { kind, as, tags, init, dispose } = node.registration.spec;
  const [what, scope] = describeKind(node, wiring, (written) => written);
  const heading = { class: 'Class', function: 'Made by', method: 'Made by', value: 'Kind', provided: 'Kind' };
  const { shortCaption, arrows } = boxOf(node, linked);
  return {
    name,
    summary: shortCaption,
    facts: factsOf([
      [heading[kind], what],
      ['Declared as', as],
      ['Scope', scope],
      ['Tags', [...(tags?.keys() ?? [])].join(', ')],
      ['Environment', variablesOf(node).join(', ')],
      ['Left out', leftOutOf(node, linked).join(', ')],
      ['Decorates', wiring.map.layerOf(name)?.wrapping?.name],
      ['Started by', init && `${init}()`],
      ['Closed by', dispose && `${dispose}()`],
      place,
    ]),
    needs: arrows.map(({ to, role, reasons, options, deferred }) => ({
      name: to,
      role: [role, ...options].join(', '),
      why: reasons.join(', ') || 'written',
      isDeferred: deferred,
    })),
  };
}

/** The default of a choice is shown, as it is only the key of a case. Any other default may be a secret. */
function variablesOf(node: PlanNode): string[] {
  const variables = placeholdersOf(node).flatMap(({ value: { kind, source } }) => {
    if ((kind !== 'env' && kind !== 'choice') || source.name === UNDECIDED) return [];
    const hasDefaultCase = kind === 'choice' && source.fallback !== undefined;
    return hasDefaultCase ? `${source.name} (by default ${source.fallback})` : source.name;
  });
  return [...new Set(variables)];
}

function factsOf(all: readonly (string | undefined)[][]): PageComponent['facts'] {
  return all.flatMap(([heading, text]) => (text ? [[heading!, text] as const] : []));
}
