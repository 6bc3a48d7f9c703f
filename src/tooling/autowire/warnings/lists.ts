// A list that is worked out may have a member too few or too many. Nothing fails then, so it has to be said.

import { quote } from '../../../errors/text.js';
import { groupBy } from '../../../support/lists.js';
import type { TypeOrigin } from '../../typescript/declared.js';
import { causeOf, remedyFor } from '../advice/miss-advice.js';
import type { WrittenKeys, WrittenValue } from '../advice/notations.js';
import { describe, listed } from '../advice/wording.js';
import type { AnnotatedType } from '../aliases.js';
import { hasName, hasNameLike, isExcepted, isWritten, type Candidate } from '../candidates.js';
import type { Every } from '../every.js';
import { isNullable, type NearMiss } from '../near-misses.js';
import type { Doubt, Holder, Reading, WarningContext } from './doubt.js';
import { mereLikenessOf } from './likenesses.js';
import { otherSourceOf } from './sources.js';
import { namesOtherRoles } from '../names.js';
import type { Gateway } from '../outline.js';

/** The list of a parameter is the same as an `every` with these keys. */
export type ListOptions = Pick<Every, 'typeName' | 'type' | 'except' | 'excepted'> & {
  readonly option: Every['option'] | 'promise';
};

interface ListMember {
  readonly name: string;
  /** An optional member is left out while it is switched off. */
  readonly isOptional?: boolean;
}

interface ListDoubt extends Doubt<readonly ListMember[]> {
  /** Under `except`, this name keeps the members as they are, and ends the doubt. */
  readonly except?: string | undefined;
}

export class ListReadings {
  readonly #doubts: readonly ListDoubt[];

  constructor(
    private readonly context: WarningContext,
    private readonly holder: Holder,
    private readonly wanted: AnnotatedType,
    private readonly members: readonly Candidate[],
    private readonly options: ListOptions,
  ) {
    this.#doubts = this.#doubtsAbout(members, options.excepted);
  }

  /** A list that is written out ends every doubt. So the first line settles them all, and the others say that they do not. */
  get doubts(): Doubt[] {
    const lists = this.#doubts.flatMap(({ readings: [only, another] }) =>
      only && !another && 'value' in only ? [only.value] : [],
    );
    const isOneOfMany = lists.length > 1;
    const all = isOneOfMany ? [withAllChanges(this.members, lists)] : [];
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
    const names = this.#doubts.flatMap(({ except }) => except ?? []);
    const isCertain =
      this.#doubtsAbout(this.members, new Set([...this.options.excepted, ...names])).length === 0;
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

  #doubtsAbout(members: readonly Candidate[], excepted: ReadonlySet<string>): ListDoubt[] {
    return [
      ...this.#bypassed(members, excepted),
      ...this.#wrapped(members),
      ...this.#givenBeside(members),
      ...this.#siblings(members),
      ...this.#lookAlikes(members),
      ...this.#twins(members),
      ...this.#builtTwice(members),
      ...this.#superseded(members),
      ...this.#missing(members, excepted),
    ];
  }

  #missing(members: readonly Candidate[], excepted: ReadonlySet<string>): ListDoubt[] {
    const { nearMisses, outline, relations, declarations } = this.context;
    const { whole, otherSlots, adviser } = this.holder;
    const misses = nearMisses.for(this.wanted.shape, 'all');
    if (misses.length === 0) return [];
    const present = new Set(members.flatMap(({ standsFor }) => [...standsFor]));
    const bases = new Set(
      members.flatMap(({ shape }) => relations.ancestorsOf(shape).map(({ named }) => named?.origin)),
    );
    const isSecondReading = ({ candidate, reason }: NearMiss): boolean => {
      const { name, standsFor, discovered } = candidate;
      if (
        isExcepted(candidate, excepted) ||
        standsFor.has(whole) ||
        [...standsFor].some((each) => present.has(each))
      )
        return false;
      if (discovered?.obstacle) return !bases.has(discovered.origin);
      const isGuess = ['undeclared', 'base', 'uncalled', 'unfit'].includes(reason);
      if (isGuess && [...otherSlots].some((slot) => hasName(candidate, slot))) return false;
      return this.options.option !== undefined || !outline.needs(name, whole);
    };
    return misses.filter(isSecondReading).map((miss) => {
      // Only a choice can be left out of a list while it has no value.
      const isOptional =
        isNullable(miss.shape) &&
        nearMisses.isSwitchable(miss.candidate) &&
        nearMisses.isAccepted(miss.shape, this.wanted.shape);
      const { name } = miss.candidate;
      // What the new member wraps would otherwise be there twice.
      const wrapped = outline.partsOf(miss.candidate.instance);
      const rest = members.filter(({ instance }) => !wrapped.includes(instance));
      const purpose =
        rest.length < members.length ? `To take ${quote(name)} instead` : `To add ${quote(name)}`;
      const reading =
        isOptional || nearMisses.isUsable(miss, this.wanted.shape)
          ? { purpose, value: [...rest, { name: miss.part, isOptional }] }
          : { purpose, advice: remedyFor(miss, this.wanted, true, adviser) };
      return { cause: causeOf(miss, this.wanted, declarations), readings: [reading], except: name };
    });
  }

  /** A list goes by type, and so takes the cases of a choice, or what a decorator wraps, as they are. */
  #bypassed(members: readonly Candidate[], excepted: ReadonlySet<string>): ListDoubt[] {
    const { outline, nearMisses } = this.context;
    const passed = members.flatMap((member) =>
      outline.gatewaysTo(member, this.holder.whole).map((gateway) => ({ member, gateway })),
    );
    // To except the choice itself decides nothing: its cases are still there.
    const isDecided = ({ instances }: Gateway): boolean => [...instances].some((each) => excepted.has(each));
    return [...groupBy(passed, ({ gateway }) => gateway.instances).values()].flatMap((group) => {
      const { gateway } = group[0]!;
      if (isDecided(gateway)) return [];
      const { kind, name, candidate } = gateway;
      const inside = group.map(({ member }) => member);
      const names = listed(inside.map((each) => quote(each.name)));
      const cause =
        kind === 'decorator'
          ? `${names} is there without the decorator of ${quote(name)}`
          : `${names} ${inside.length > 1 ? 'are' : 'is'} there whatever the choice ${candidate ? '' : 'in '}${quote(name)} says`;
      const rest = members.filter((each) => !inside.includes(each));
      const isUsable = candidate && nearMisses.isAccepted(candidate.shape, this.wanted.shape);
      const reading = isUsable
        ? {
            purpose: `To take ${quote(name)} instead`,
            value: [{ name, isOptional: isNullable(candidate.shape) }, ...rest],
          }
        : { purpose: `To leave out ${names}`, value: rest };
      return { cause, readings: [reading] };
    });
  }

  #wrapped(members: readonly Candidate[]): ListDoubt[] {
    const byInstance = new Map(members.map((each) => [each.instance, each]));
    return members.flatMap((wrapper) => {
      const inner = this.context.outline
        .partsOf(wrapper.instance)
        .flatMap((each) => byInstance.get(each) ?? []);
      if (inner.length === 0) return [];
      const names = listed(inner.map(({ name }) => quote(name)));
      const subject =
        inner.length > 1
          ? `${names} are there both by themselves`
          : `${describe(inner[0]!)} is there both by itself`;
      const reading = {
        purpose: `To leave out ${names}`,
        value: members.filter((each) => !inner.includes(each)),
      };
      return { cause: `${subject} and inside ${quote(wrapper.name)}`, readings: [reading] };
    });
  }

  /** In `(primary: Db, replicas: Db[])`, the primary is hardly meant as a replica. */
  #givenBeside(members: readonly Candidate[]): ListDoubt[] {
    return this.holder.singles.flatMap(({ slot, target }) => {
      const { instance } = this.context.candidates.named(target) ?? {};
      const member = members.find((each) => each.instance === instance);
      const isApart =
        member &&
        hasNameLike(member, slot.name) &&
        namesOtherRoles(slot.name!, this.holder.slotName, this.wanted.shape);
      return isApart
        ? withoutOne(members, `${quote(slot.name!)} gets ${describe(member)} too`, [member])
        : [];
    });
  }

  #siblings(members: readonly Candidate[]): ListDoubt[] {
    return members.flatMap((member) => {
      const [own, wanted] = this.context.aliases.siblingsIn(member, this.wanted) ?? [];
      return own
        ? withoutOne(members, `${describe(member)} is declared as ${own.name}, and not as ${wanted!.name}`, [
            member,
          ])
        : [];
    });
  }

  #lookAlikes(members: readonly Candidate[]): ListDoubt[] {
    return members.flatMap((member) => {
      const likeness =
        mereLikenessOf(member, this.wanted.shape, this.context) ??
        otherSourceOf(member, this.wanted, this.context)?.cause;
      return likeness === undefined ? [] : withoutOne(members, `${describe(member)} ${likeness}`, [member]);
    });
  }

  /** Discovery does not know that a written function makes a class, unless the function's type says so. */
  #builtTwice(members: readonly Candidate[]): ListDoubt[] {
    const { inventory, nearMisses } = this.context;
    const discovered = members.filter((each) => each.discovered);
    const isMade = (each: Candidate): boolean => nearMisses.kindOf(each) !== 'class' && !each.discovered;
    return (discovered.length > 0 ? members.filter(isMade) : []).flatMap(({ name }) => {
      const made = inventory.classesMadeBy(name);
      return discovered
        .filter((each) => made.includes(each.discovered!.origin))
        .map((each) =>
          withoutOne(members, `${describe(each)} is there both by itself and as ${quote(name)} makes it`, [
            each,
          ]),
        );
    });
  }

  /** A class is discovered again once the map has written a subclass, or has replaced the component that made it. */
  #superseded(members: readonly Candidate[]): ListDoubt[] {
    const { replacements, relations } = this.context;
    const subclasses = new Map<TypeOrigin | undefined, Candidate>();
    for (const each of members.filter(({ discovered }) => !discovered))
      for (const { named } of relations.ancestorsOf(each.shape)) subclasses.set(named?.origin, each);
    return members.flatMap((member) => {
      const { discovered } = member;
      const replacer = replacements.replacerOf(member, this.wanted.shape);
      const subclass = isWritten(member) ? undefined : subclasses.get(discovered!.origin);
      if (replacer !== undefined)
        return withoutOne(
          members,
          `the map has replaced ${describe(member)} under the name ${quote(replacer)}`,
          [member],
        );
      return subclass
        ? withoutOne(members, `${describe(member)} is there beside its subclass ${quote(subclass.name)}`, [
            member,
          ])
        : [];
    });
  }

  /** Two classes of one name are often a class and its forgotten copy. Many are a convention, such as one for each folder. */
  #twins(members: readonly Candidate[]): ListDoubt[] {
    const named = members.filter(({ discovered }) => discovered?.className !== undefined);
    return [...groupBy(named, ({ discovered }) => discovered!.className!)]
      .filter(([, twins]) => twins.length === 2)
      .map(([name, twins]) => withoutOne(members, `two of its classes are both called ${name}`, twins));
  }
}

/** Each of `lists` is `members` with one change. */
function withAllChanges(
  members: readonly ListMember[],
  lists: readonly (readonly ListMember[])[],
): Reading<readonly ListMember[]> {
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

function withoutOne(members: readonly Candidate[], cause: string, suspects: readonly Candidate[]): ListDoubt {
  const readings = suspects.map((suspect) => ({
    purpose: `To leave out ${quote(suspect.name)}`,
    value: members.filter((each) => each !== suspect),
  }));
  return { cause, readings };
}
