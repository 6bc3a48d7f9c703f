import { relative } from 'node:path';
import { countWhile } from '../../support/lists.js';
import type { CompilerMessage } from './compiler.js';
import type { Span } from './declared.js';

/** The compiler's codes are grouped by what they mean here. They are the same in every version. */
const CODES = {
  missingModule: [2307, 2580, 2591, 2732, 2792, 2834, 2835],
  untypedModule: [7016],
  cannotRequire: [1471, 1479],
  // These report a missing reference or type package, malformed `paths`, or an option that has been removed.
  brokenOptions: [2688, 5061, 5062, 5063, 5064, 5066, 5102, 5108, 6053],
  missingExport: [1192, 2305, 2306, 2459, 2460, 2613, 2614, 2724],
  missingMember: [2339, 2551, 2576, 2694],
  onlyAType: [1361, 1362, 2693, 2702, 2708],
  onlyAValue: [2503, 2709, 2713, 2749],
  needsTypeArguments: [2314, 2707],
  argumentCount: [2554, 2555, 2575],
  noOverload: [2769],
  notCallable: [2348, 2349, 2571, 18046],
  notConstructable: [2350, 2351, 2511, 2673, 2674, 7009],
  possiblyMissing: [2721, 2722, 2723],
  readOnly: [2540, 2542],
  surplusKey: [2353, 2561],
  mismatch: [1360, 2322, 2345, 2375, 2379, 2412, 2559, 2560, 2719, 2739, 2740, 2741, 2820],
} as const;

export function means({ code }: CompilerMessage, meaning: keyof typeof CODES): boolean {
  return (CODES[meaning] as readonly number[]).includes(code);
}

/** For a code that is not known, the compiler's own text is shown, with its absolute paths made short. */
export function textOfMessage({ message }: CompilerMessage): string {
  return message
    .replace(/import\("[^"]*"[^)]*\)\./g, '')
    .replace(/(?<=['"])(?:[A-Za-z]:)?\/[^'"]+/g, (path) => relative('.', path));
}

/** Looks messages up by where they start. The compiler is asked for them at the first look-up. */
export function indexByStart(fetch: () => CompilerMessage[]): (span: Span) => CompilerMessage[] {
  let sorted: CompilerMessage[] | undefined;
  return ({ start, end }) => {
    const all = (sorted ??= fetch().sort((a, b) => a.start - b.start));
    const countBefore = (position: number): number => countWhile(all.length, (i) => all[i]!.start < position);
    return all.slice(countBefore(start), countBefore(end));
  };
}
