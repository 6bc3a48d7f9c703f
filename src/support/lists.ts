export function zip<Key, Value>(keys: readonly Key[], values: readonly Value[]): Map<Key, Value> {
  return new Map(keys.map((key, i) => [key, values[i]!]));
}

/** As `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Key, Item>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) addTo(groups, keyOf(item), item);
  return groups;
}

export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!groups.has(key)) groups.set(key, []);
  groups.get(key)!.push(item);
}

/** Compares by code units, so that the order is the same in every locale. */
function compareTexts(a: string, b: string): number {
  return a === b ? 0 : a < b ? -1 : 1;
}

/** Sorts by the first key, then by the second, and so on. */
export function sortedBy<Item>(items: readonly Item[], keysOf: (item: Item) => readonly string[]): Item[] {
  // No key holds this character, and it comes before all others.
  const keyed = items.map((item) => ({ item, key: keysOf(item).join('\0') }));
  return keyed.sort((a, b) => compareTexts(a.key, b.key)).map(({ item }) => item);
}

/** A binary search: how many of the indexes from 0 pass a test that, once it fails, fails for all later ones. */
export function countWhile(length: number, passes: (index: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = (low + high) >> 1;
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
