// A list that is worked out may have a member too few or too many. Nothing fails then, so it has to be said.

import { quote } from '../../../errors/text.js';
import { groupBy } from '../../../support/lists.js';
import type { TypeOrigin, TypeShape } from '../../typescript/declared.js';
import { causeOf, remedyFor } from '../advice/miss-advice.js';
import { describe, listed } from '../advice/wording.js';
import type { AnnotatedType } from '../aliases.js';
import { hasName, hasNameLike, isExcepted, isWritten, type Candidate } from '../candidates.js';
import { hasOwnRole } from '../names.js';
import { isNullable, type NearMiss } from '../near-misses.js';
import type { Gateway } from '../outline.js';
import { doubtsAboutCopy, makersOf } from './copies.js';
import type { Doubt, Holder, WarningContext } from './doubt.js';
import { mereLikenessOf } from './likenesses.js';
import { otherSourceOf } from './sources.js';
import { boundsOf, undeclaredArgumentOf } from './type-arguments.js';

export interface ListMember {
  readonly name: string;
  /** An optional member is left out while it is switched off. */
  readonly isOptional?: boolean;
}

export interface ListDoubt extends Doubt<readonly ListMember[]> {
  /** Under `except`, this name keeps the members as they are, and ends the doubt. */
  readonly except?: string | undefined;
}

export class ListDoubts {
  /** The members of a deferred list are built later than its holder, so they may need that. */
  constructor(
    private readonly context: WarningContext,
    private readonly holder: Holder,
    private readonly wanted: AnnotatedType,
    private readonly isDeferred: boolean,
  ) {}

  about(members: readonly Candidate[], excepted: ReadonlySet<string>): ListDoubt[] {
    return [
      ...this.#bypassed(members, excepted),
      ...this.#wrapped(members),
      ...this.#givenBeside(members),
      ...this.#siblings(members),
      ...this.#lookAlikes(members),
      ...this.#twins(members),
      ...this.#builtTwice(members, excepted),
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
    const isSecondReading = (miss: NearMiss): boolean => {
      const { candidate, reason } = miss;
      const { name, standsFor, discovered } = candidate;
      if (
        isExcepted(candidate, excepted) ||
        standsFor.has(whole) ||
        [...standsFor].some((each) => present.has(each))
      )
        return false;
      if (discovered?.obstacle) return !bases.has(discovered.origin);
      const isGuess = ['undeclared', 'base', 'uncalled', 'unfit'].includes(reason);
      if (nearMisses.mayFitByChance(miss)) return false;
      if (isGuess && [...otherSlots].some((slot) => hasName(candidate, slot))) return false;
      return this.isDeferred || !outline.needs(name, whole);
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
    return [...groupBy(passed, ({ gateway }) => gateway.instances).values()].flatMap((group) => {
      const { gateway } = group[0]!;
      if (group.length === 1 && this.#isDecided(gateway, excepted)) return [];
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
      return { cause, readings: [reading], except: candidate?.name };
    });
  }

  /**
   * One case is left in the list. A map excepts the cases of a choice to get the choice itself, so that case may
   * merely be newer than the list.
   */
  #isDecided({ candidate, instances }: Gateway, excepted: ReadonlySet<string>): boolean {
    const count = [...instances].filter((each) => excepted.has(each)).length;
    if (count === 0) return false;
    if (!candidate || isExcepted(candidate, excepted)) return true;
    return count === 1 && !this.context.outline.isUnused(candidate);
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
        slot.name !== undefined &&
        hasOwnRole(this.holder.slotName, slot.name, [this.wanted.shape, slot.shape]);
      return member && isApart && (members.length > 1 || hasNameLike(member, slot.name))
        ? withoutOne(members, `${quote(slot.name)} gets ${describe(member)} too`, [member])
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
    const isBound = boundsOf(members, this.wanted, this.context);
    return members.flatMap((member) => {
      const likeness =
        mereLikenessOf(member, this.wanted.shape, this.context) ??
        undeclaredArgumentOf(member, this.wanted, this.context, isBound) ??
        otherSourceOf(member, this.wanted, this.context)?.cause;
      return likeness === undefined ? [] : withoutOne(members, `${describe(member)} ${likeness}`, [member]);
    });
  }

  #builtTwice(members: readonly Candidate[], excepted: ReadonlySet<string>): ListDoubt[] {
    const { context, holder, wanted } = this;
    const isOffered = (maker: Candidate): boolean =>
      members.includes(maker) ||
      isExcepted(maker, excepted) ||
      context.nearMisses.for(wanted.shape, 'all').some(({ candidate }) => candidate === maker);
    return members.flatMap((member) => [
      ...makersOf(member, context)
        .filter((maker) => members.includes(maker))
        .map(({ name }) =>
          withoutOne(members, `${describe(member)} is there both by itself and as ${quote(name)} makes it`, [
            member,
          ]),
        ),
      ...doubtsAboutCopy(member, holder, context, isOffered),
    ]);
  }

  /** A class is discovered again once the map has written a subclass, or has replaced the component that made it. */
  #superseded(members: readonly Candidate[]): ListDoubt[] {
    const { replacements, relations } = this.context;
    const subclasses = new Map<TypeOrigin | undefined, Candidate>();
    for (const each of members) {
      // A discovered class may well extend another member, unless the name of that says that it is only a base.
      const isOnlyBase = ({ named }: TypeShape): boolean =>
        /^(Base|Abstract)[A-Z]|Base$/.test(named?.origin.name ?? '');
      const ancestors = relations.ancestorsOf(each.shape);
      for (const { named } of each.discovered ? ancestors.slice(1).filter(isOnlyBase) : ancestors)
        subclasses.set(named?.origin, each);
    }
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

function withoutOne(members: readonly Candidate[], cause: string, suspects: readonly Candidate[]): ListDoubt {
  const readings = suspects.map((suspect) => ({
    purpose: `To leave out ${quote(suspect.name)}`,
    value: members.filter((each) => each !== suspect),
  }));
  return { cause, readings };
}
