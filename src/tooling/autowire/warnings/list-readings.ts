// Each doubt about a list is answered by a value: an `every` where that gives the right members, or else a written list.

import { quote } from '../../../errors/text.js';
import { groupBy } from '../../../support/lists.js';
import type { WrittenKeys, WrittenValue } from '../advice/notations.js';
import type { AnnotatedType } from '../aliases.js';
import { isExcepted, type Candidate } from '../candidates.js';
import type { Every } from '../every.js';
import type { Doubt, Holder, WarningContext } from './doubt.js';
import { ListDoubts, type ListDoubt, type ListMember } from './list-doubts.js';
import { unusedListsMadeOf } from './unused-lists.js';

/** The list of a parameter is the same as an `every` with these keys. */
export type ListOptions = Pick<Every, 'typeName' | 'type' | 'except' | 'excepted'> & {
  readonly option: Every['option'] | 'promise';
};

export class ListReadings {
  readonly #finder: ListDoubts;
  readonly #doubts: readonly ListDoubt[];
  /** An `every` has to except these lists, or else is warned of them. */
  readonly #unusedLists: readonly string[];

  constructor(
    private readonly context: WarningContext,
    private readonly holder: Holder,
    private readonly wanted: AnnotatedType,
    private readonly members: readonly Candidate[],
    private readonly options: ListOptions,
  ) {
    this.#finder = new ListDoubts(context, holder, wanted, options.option !== undefined);
    this.#doubts = this.#finder.about(members, options.excepted);
    this.#unusedLists = unusedListsMadeOf(wanted.shape, holder, context)
      .filter((each) => !isExcepted(each, options.excepted))
      .map(({ name }) => name);
  }

  /** These doubts are for a written `every` alone. A parameter is offered such a list in place of its own. */
  get doubtsAboutUnusedLists(): Doubt[] {
    const advice = { text: 'write a function that joins the two lists.' };
    return this.#unusedLists.map((name) => ({
      cause: `${quote(name)} is such a list too, and nothing uses it`,
      readings: [{ purpose: `To add the members of ${quote(name)}`, advice }],
    }));
  }

  /** A list that is written out ends every doubt. So the first line settles them all, and the others say that they do not. */
  get doubts(): Doubt[] {
    const lists = this.#doubts.flatMap(({ readings: [only, another] }) =>
      only && !another && 'value' in only ? [only.value] : [],
    );
    const isOneOfMany = lists.length > 1;
    // Two changes that leave nothing together are alternatives.
    const all = (isOneOfMany ? [withAllChanges(this.members, lists)] : []).filter(
      ({ value }) => value.length > 0,
    );
    return this.#doubts.map(({ cause, readings }, i) => ({
      cause,
      readings: [...(i === 0 ? all : []), ...readings].map((each) => {
        if (!('value' in each)) return each;
        const purpose = isOneOfMany ? each.purpose.replace('"', 'only "') : each.purpose;
        return { purpose, value: this.#valueFor(each.value, []) };
      }),
    }));
  }

  /** This value keeps the members, and ends every doubt. */
  get kept(): WrittenValue {
    const names = [...this.#doubts.flatMap(({ except }) => except ?? []), ...this.#unusedLists];
    const isCertain =
      this.#finder.about(this.members, new Set([...this.options.excepted, ...names])).length === 0;
    return isCertain ? this.#valueFor(this.members, names) : this.#listOf(this.members);
  }

  /** An `every` goes on collecting new classes, and keeps the other doubts open. So it is preferred where it gives these members. */
  #valueFor(members: readonly ListMember[], exceptions: readonly string[]): WrittenValue {
    const { type, option, except: written } = this.options;
    const names = new Set(members.map(({ name }) => name));
    const others = [...exceptions, ...this.members.map(({ name }) => name)];
    const added = [...new Set(others)].filter((name) => !names.has(name));
    const excepted = new Set([...this.options.excepted, ...added]);
    const collected = this.context.candidates.every(this.wanted.shape, this.holder.whole, excepted);
    const isSame = collected.length === names.size && collected.every(({ name }) => names.has(name));
    if (!isSame || option === 'promise') return this.#listOf(members);
    const every = this.options.typeName ?? this.holder.adviser.exactNameOf(this.wanted);
    if (every === undefined) return this.#listOf(members);
    const except = [...written, ...added];
    return {
      every,
      ...(type && { type }),
      ...(option && { [option]: true }),
      ...(names.size === 0 && { optional: true }),
      ...(except.length > 0 && { except }),
    };
  }

  #listOf(members: readonly ListMember[]): WrittenValue {
    const { type, option } = this.options;
    const flags = option ? { [option]: true } : {};
    const references = members.map(({ name, isOptional }): [string, WrittenKeys] => [
      name,
      { componentRef: name, ...flags, ...(isOptional && { optional: true }) },
    ]);
    if (!type) return references.map(([, reference]) => reference);
    return { collection: Object.fromEntries(references), ...(type === 'map' && { type }) };
  }
}

/** Each of `lists` is `members` with one change. */
function withAllChanges(
  members: readonly ListMember[],
  lists: readonly (readonly ListMember[])[],
): { purpose: string; value: readonly ListMember[] } {
  const present = new Set(members);
  const counts = groupBy(lists.flat(), (each) => each);
  const kept = members.filter((each) => counts.get(each)?.length === lists.length);
  const addedIn = (some: readonly (ListMember | undefined)[]): ListMember[] =>
    some.filter((each): each is ListMember => each !== undefined && !present.has(each));
  // What takes the place of a member stands first, as a written component does.
  const value = new Set([...addedIn(lists.map(([first]) => first)), ...kept, ...addedIn(lists.flat())]);
  const purpose = kept.length === members.length ? 'To add them all' : 'To make all these changes';
  return { purpose, value: [...groupBy([...value], ({ name }) => name).values()].map(([first]) => first!) };
}
