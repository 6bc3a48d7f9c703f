// This file decides what a map should write for each failure of autowiring.

import type { Advice } from '../../../errors/diagnostic.js';
import { quote } from '../../../errors/text.js';
import { decoratedBy } from '../../../maps/passes/decoration.js';
import { groupBy } from '../../../support/lists.js';
import type { ArgumentSlot, TypeShape } from '../../typescript/declared.js';
import { hasName, isWritten, type Candidate } from '../candidates.js';
import { targetOf } from '../definitions.js';
import { likenessOf } from '../names.js';
import type { NearMiss } from '../near-misses.js';
import { coreOf, isBuiltIn } from '../relations.js';
import { annotated } from '../slots.js';
import { obstacleIn } from '../type-kinds.js';
import type { SlotFailure, WiredComponent, WireFailure } from '../wire-result.js';
import { Adviser, type AdviceContext, type Answer } from './adviser.js';
import { causeOf, remedyFor } from './miss-advice.js';
import { referenceTo, UNKNOWN, type WrittenValue } from './notations.js';
import { settingFor, valueByType } from './usual-values.js';
import { capitalised, describe, sentenceOf, typeTextOf } from './wording.js';

/** Up to this many slots that have the same written candidates are each told to name one. */
const MAX_SEPARATE_ANSWERS = 5;

const USUAL_FOR_WRAPPED = /^_?(inner|wrapped|decorated|delegate|next|target|base|origin|real|underlying)/;

export interface Remedy {
  /** Failures that one line mends together have the same text here. */
  readonly decision?: string;
  /** The hint names a component that comes close to what is missing. */
  readonly hint?: string | undefined;
  advice(): string | Advice | undefined;
}

/** The slot needs this value among the arguments of its component. */
interface OwnValue {
  readonly value: WrittenValue;
  readonly hint?: string;
}

export class Remedies {
  readonly #numbers = new Map<object, number>();
  readonly #byDecision: ReadonlyMap<string, unknown[]>;

  constructor(
    private readonly context: AdviceContext,
    wired: readonly WiredComponent[],
  ) {
    const failures = wired.flatMap(({ call }) => call.failures).filter((failure) => 'path' in failure);
    this.#byDecision = groupBy(failures, (failure) => this.#decisionOf(failure));
  }

  of(wired: WiredComponent): Map<WireFailure, Remedy> {
    const { component, call } = wired;
    const adviser = new Adviser(this.context, component, call);
    const answers: Answer[] = [];
    const remedyOf = (failure: WireFailure): Remedy => {
      if (failure.kind === 'overloads') {
        const slots = failure.overloads.flatMap(({ parameters }) => parameters).filter(({ name }) => name);
        const isInAll = ({ name }: ArgumentSlot): boolean =>
          failure.overloads.every(({ parameters }) => parameters.some((each) => each.name === name));
        const slot = slots.find((each) => !isInAll(each)) ?? slots[0];
        const args = { [slot?.name ?? UNKNOWN]: { componentRef: UNKNOWN } };
        return { advice: () => sentenceOf(adviser.withArguments(args)) };
      }
      if (failure.kind !== 'wrapped' && !('path' in failure)) return { advice: () => undefined };
      const found =
        failure.kind === 'wrapped'
          ? { value: { componentRef: decoratedBy(component.root) ?? UNKNOWN } }
          : this.#ofSlot(failure, wired, adviser);
      if (!('value' in found)) return found;
      answers.push({
        path: failure.kind === 'wrapped' ? this.#likeliestOf(failure.places, wired) : failure.path,
        value: found.value,
      });
      return { ...found, advice: () => sentenceOf(adviser.answer(answers)) };
    };
    return new Map(call.failures.map((failure) => [failure, remedyOf(failure)]));
  }

  /** A slot that has a namesake is meant for that, and not for what its decorator wraps. */
  #likeliestOf(
    places: readonly (readonly ArgumentSlot[])[],
    { whole }: WiredComponent,
  ): readonly ArgumentSlot[] {
    const open = places.filter((path) => !this.context.candidates.namesakeOf(path.at(-1)!.name, whole));
    return open.find((path) => USUAL_FOR_WRAPPED.test(path.at(-1)!.name ?? '')) ?? open[0] ?? places[0]!;
  }

  /** A slot is mended either by a value of its own, or by a line elsewhere. */
  #ofSlot(failure: SlotFailure, wired: WiredComponent, adviser: Adviser): Remedy | OwnValue {
    const { kind, option, wanted, path } = failure;
    if (kind === 'unresolved') return { advice: () => 'Mend its import.' };
    if (kind === 'several') return this.#ofRivals(failure, wired, adviser);
    if (kind === 'primitive') return { value: settingFor(failure, wired, this.context) };
    if (option && isBuiltIn(wanted.named, 'Promise'))
      return { advice: () => 'Take a promise of the component, or the component itself.' };

    const value = option ? undefined : valueByType(failure, adviser, this.context);
    if (value !== undefined) return { value };
    // The function itself comes before a provider of its result.
    const { shape } = path.at(-1)!;
    const own =
      option === 'provider'
        ? this.#bestMissFor({ ...failure, wanted: shape, option: undefined }, wired)
        : undefined;
    if (own && this.context.nearMisses.isUsable(own, shape))
      return { hint: `${describe(own.candidate)} fits as it is.`, value: referenceTo(own.part, undefined) };
    const miss = this.#bestMissFor(failure, wired);
    const maker = miss ? undefined : this.#ofMaker(failure, wired);
    if (maker) return maker;
    return miss ? this.#ofMiss(miss, failure, wired, adviser) : this.#ofMissing(failure, wired, adviser);
  }

  /** A function with parameters is never made of a component, but the function or a provider of one may be meant. */
  #ofMaker({ wanted, option, path }: SlotFailure, { whole }: WiredComponent): OwnValue | undefined {
    const { candidates, declarations } = this.context;
    const [product] =
      !option && coreOf(wanted).form === 'function' ? declarations.productsOf(coreOf(wanted)) : [];
    const makers = product && !obstacleIn(product) ? candidates.for(product, whole) : [];
    const maker =
      makers.find((each) => hasName(each, path.at(-1)!.name)) ?? makers.find(isWritten) ?? makers[0];
    if (!maker) return undefined;
    const { kind, target } = this.context.outline.specOf(maker.name) ?? {};
    if (kind === 'function' && hasName(maker, path.at(-1)!.name)) {
      const hint = `${describe(maker)} has its name, but is what the function returns. Remove it if nothing else needs that.`;
      return { hint, value: { export: target as string } };
    }
    const hint = `A provider of ${describe(maker)} would pass its arguments in place of all that the component has.`;
    return { hint, value: referenceTo(maker.name, 'provider') };
  }

  #ofMissing(failure: SlotFailure, { call, whole }: WiredComponent, adviser: Adviser): Remedy {
    const { candidates, declarations } = this.context;
    const slot = failure.path.at(-1)!;
    if (call.unusedWrapped) {
      const hint = `It decorates ${quote(call.unusedWrapped.name)}, which fits none of its parameters.`;
      return {
        hint,
        advice: () => `If it is meant here, make it ${typeTextOf(failure.wanted, declarations)}.`,
      };
    }
    const namesake = candidates.namesakeOf(slot.name, whole);
    const lacksTypeArguments =
      namesake?.shape.named?.args.some(({ form }) => form === 'uninferred') === true &&
      candidates.related(failure.wanted).includes(namesake);
    if (lacksTypeArguments) {
      const hint = `${quote(namesake.name)} has its name, but nothing gives that its type arguments.`;
      const advice = (): Advice =>
        sentenceOf(adviser.typeArguments(namesake, annotated(slot, failure.wanted)));
      return { decision: `${this.#decisionOf(failure)} ${namesake.name}`, hint, advice };
    }
    const hint =
      namesake && `${quote(slot.name!)} has its name, but is ${declarations.nameOf(namesake.shape)}.`;
    const advice = (): Advice =>
      sentenceOf(adviser.missingComponent(slot.name, annotated(slot, failure.wanted)));
    return { decision: this.#decisionOf(failure), hint, advice };
  }

  #ofMiss(
    miss: NearMiss,
    failure: SlotFailure,
    { whole }: WiredComponent,
    adviser: Adviser,
  ): Remedy | OwnValue {
    const { nearMisses, declarations } = this.context;
    const { path, wanted, option } = failure;
    const type = annotated(path.at(-1)!, wanted);
    const hint = `${capitalised(causeOf(miss, type, declarations))}.`;
    const elsewhere = (line: () => Advice): Remedy => ({
      decision: this.#decisionOf(failure),
      hint,
      advice: () => sentenceOf(line(), 'To use it'),
    });
    if (!nearMisses.isUsable(miss, wanted))
      return elsewhere(() => remedyFor(miss, type, option === 'list', adviser));
    if (option === 'list') {
      const isMember = (each: NearMiss): boolean =>
        !each.candidate.standsFor.has(whole) && nearMisses.isUsable(each, wanted);
      const names = new Set(
        [miss, ...nearMisses.for(wanted, 'all').filter(isMember)].map(({ part }) => part),
      );
      return { hint, value: [...names].map((name) => referenceTo(name, undefined)) };
    }
    const as =
      miss.part === miss.candidate.name && this.#isCommon(failure) ? adviser.exactNameOf(type) : undefined;
    return as === undefined
      ? { hint, value: referenceTo(miss.part, option) }
      : elsewhere(() => this.#aliasOf(miss.part, as, failure, adviser));
  }

  /** To a decorator, the component that it wraps comes first: any other advice would build a second one. */
  #bestMissFor(
    { wanted, option, path }: SlotFailure,
    { component, call, whole }: WiredComponent,
  ): NearMiss | undefined {
    const { nearMisses } = this.context;
    const wrapped = call.unusedWrapped;
    const all = nearMisses.for(wanted, option === 'list' ? 'all' : 'one');
    if (wrapped) {
      const candidate = this.context.candidates.named(whole)!;
      const part = decoratedBy(component.root)!;
      if (nearMisses.isAccepted(wrapped.shape, wanted))
        return { candidate, reason: 'undeclared', part, shape: wrapped.shape };
      return all.find((miss) => miss.candidate === candidate && miss.reason === 'as');
    }
    const others = all.filter(
      ({ candidate, reason }) => !candidate.standsFor.has(whole) && reason !== 'base' && reason !== 'unfit',
    );
    return others.find(({ candidate }) => hasName(candidate, path.at(-1)!.name)) ?? others[0];
  }

  #ofRivals(failure: SlotFailure, { call }: WiredComponent, adviser: Adviser): Remedy | OwnValue {
    const { path, option, wanted, rivals = [] } = failure;
    const { candidates, relations, names, outline } = this.context;
    const slot = path.at(-1)!;
    const name = candidates.nameLike(slot.name ?? '');
    const namesake = candidates.for(wanted, '').find((each) => isWritten(each) && hasName(each, name));
    // A choice comes before its cases.
    // In `auditLogger`, the name of the type tells nothing. What another parameter gets comes last.
    const role = slot.name?.replace(coreOf(wanted).named?.origin.name ?? '', '');
    const taken = call.tree.kind === 'list' ? call.tree.items.map(targetOf) : [];
    const scoreOf = (each: Candidate): number =>
      likenessOf(each, role) - (taken.some((name) => hasName(each, name)) ? 0.5 : 0);
    const [likest] = rivals.filter(isWritten).toSorted((a, b) => scoreOf(b) - scoreOf(a));
    const rival = namesake ?? rivals.find(({ standsFor }) => standsFor.size > 1) ?? likest ?? rivals[0]!;
    const value = { value: referenceTo(namesake ? name! : rival.name, option) };
    // A component that is merely written would fill an optional slot with a warning.
    if (namesake || (!isWritten(rival) && path.some(({ isOptional }) => isOptional))) return value;
    const decision = this.#decisionOf(failure);
    const asExample = (advice: Advice): Advice => ({ ...advice, text: 'Write the one to use, as in' });
    if (!isWritten(rival)) {
      // Another name would break the references that the map has to the class.
      const newName = (): string =>
        outline.isReferredTo(rival)
          ? rival.name
          : names.for(undefined, rival.shape, rival.discovered!.origin);
      return { decision, advice: () => asExample(adviser.writeClass(newName(), rival.discovered!)) };
    }
    const as = this.#isCommon(failure) ? adviser.exactNameOf(annotated(slot, wanted)) : undefined;
    if (as === undefined || rivals.some(({ shape }) => relations.isExactly(shape, wanted))) return value;
    return { decision, advice: () => asExample(this.#aliasOf(rival.name, as, failure, adviser)) };
  }

  #aliasOf(componentRef: string, as: string, { path, wanted }: SlotFailure, adviser: Adviser): Advice {
    const slot = path.at(-1)!;
    const { origin } = adviser.typeNameOf(annotated(slot, wanted))!;
    return adviser.write(this.context.names.for(slot.name, wanted, origin), { componentRef, as });
  }

  #isCommon(failure: SlotFailure): boolean {
    return this.#byDecision.get(this.#decisionOf(failure))!.length > MAX_SEPARATE_ANSWERS;
  }

  /** Two failures ask for one decision if they want the same type, and have the same candidates. */
  #decisionOf({ kind, wanted, path, rivals = [] }: SlotFailure): string {
    const alias =
      kind === 'primitive' ? undefined : this.context.aliases.aliasOf(annotated(path.at(-1)!, wanted));
    const keyOf = (shape: TypeShape, depth: number): unknown => {
      const { named, alias, type } = coreOf(shape);
      const reference = alias ?? named;
      return [
        this.#numberOf(reference?.origin ?? type),
        depth > 0 && reference?.args.map((arg) => keyOf(arg, depth - 1)),
      ];
    };
    return JSON.stringify([
      kind,
      keyOf(wanted, 3),
      alias && this.#numberOf(alias),
      rivals.map(({ name }) => name),
    ]);
  }

  #numberOf(identity: object): number {
    if (!this.#numbers.has(identity)) this.#numbers.set(identity, this.#numbers.size);
    return this.#numbers.get(identity)!;
  }
}
