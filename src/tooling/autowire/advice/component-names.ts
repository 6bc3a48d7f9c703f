import { addTo } from '../../../support/lists.js';
import type { TypeOrigin, TypeShape } from '../../typescript/declared.js';
import { coreOf } from '../relations.js';

/** Finds names for the components that advice says to write, so that all the lines of a run can be pasted together. */
export class ComponentNames {
  readonly #taken: Set<string>;
  /** The slots of each name want these types. */
  readonly #wanted = new Map<string, object[]>();
  readonly #given = new Map<object, string>();

  constructor(taken: Iterable<string>, slots: Iterable<readonly [name: string | undefined, TypeShape]>) {
    this.#taken = new Set(taken);
    for (const [name, shape] of slots) if (name !== undefined) addTo(this.#wanted, name, coreOf(shape).type);
  }

  /** A component is named as its slot, unless slots of other types have that name too. Then it is named as its type. */
  for(slotName: string | undefined, shape: TypeShape, origin: TypeOrigin | undefined): string {
    const { type } = coreOf(shape);
    // Two aliases may stand for one type, and a generic type has one origin for many.
    const isGeneric = (origin?.typeParameters.length ?? 0) > 0 || (coreOf(shape).alias?.args.length ?? 0) > 0;
    const key = origin && !isGeneric ? origin : type;
    const known = this.#given.get(key);
    if (known !== undefined) return known;
    const isOwn =
      slotName !== undefined &&
      !this.#taken.has(slotName) &&
      (this.#wanted.get(slotName) ?? []).every((each) => each === type);
    const wish = isOwn ? slotName : lowerFirst(origin ? wordsFor(shape, origin) : (slotName ?? 'component'));
    let name = wish;
    for (let count = 2; this.#taken.has(name); count++) name = `${wish}${count}`;
    this.#taken.add(name);
    this.#given.set(key, name);
    return name;
  }
}

/** `Repository<User>` gives `UserRepository`. */
function wordsFor(shape: TypeShape, origin: TypeOrigin): string {
  const { named, alias } = coreOf(shape);
  const [first] = [alias, named].find((each) => each?.origin === origin)?.args ?? [];
  return ((first?.alias ?? first?.named)?.origin.name ?? '') + origin.name;
}

/** `S3Client` gives `s3Client`, and `HTTPClient` gives `httpClient`. */
function lowerFirst(name: string): string {
  return name.replace(/^\p{Lu}+(?=\p{Lu}\p{Ll}|\d|$)|^./u, (start) => start.toLowerCase());
}
