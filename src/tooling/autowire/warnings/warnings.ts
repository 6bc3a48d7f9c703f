// The rules stop at the first reading that works. Here each of their decisions is compared with the other readings.

import type { Budget } from '../../../errors/budget.js';
import { advise, formatExplanation, type Advice, type Diagnostic } from '../../../errors/diagnostic.js';
import { quote } from '../../../errors/text.js';
import { groupBy } from '../../../support/lists.js';
import { charge, TOOLING_COST } from '../../costs.js';
import { warningAt } from '../../diagnostics.js';
import { Adviser } from '../advice/adviser.js';
import type { WrittenValue } from '../advice/notations.js';
import {
  chainOf,
  describe,
  labelOf,
  listed,
  otherPlacesOf,
  sentenceOf,
  type Place,
} from '../advice/wording.js';
import type { Candidate } from '../candidates.js';
import type { CollectedList } from '../every.js';
import { annotated } from '../slots.js';
import type { Decision, WiredComponent } from '../wire-result.js';
import { doubtsAboutComponent } from './components.js';
import { singlesOf, type Doubt, type Holder, type WarningContext } from './doubt.js';
import { ListReadings } from './list-readings.js';
import { doubtAboutNamesake, unchosenNamesakeOf } from './namesakes.js';
import { doubtAboutEmptyObject, doubtAboutFilling, doubtAboutLeavingOut } from './optional.js';
import { wrappedBesideList } from './passed-over.js';
import { doubtAboutRole, rolesIn } from './roles.js';
import { doubtsAboutTags } from './tags.js';
import { doubtsAboutUnusedLists } from './unused-lists.js';

/** A warning gives the lines of at most this many doubts. Once those are settled, the next run gives the others. */
const MAX_DOUBTS = 5;

interface SlotWarning extends Place {
  /** The text follows the name of the slot. */
  readonly text: string;
  readonly advice: readonly Advice[];
  /** This is set if the advice settles every place that has the same warning. */
  readonly isShared: boolean;
}

export function warningsOfCalls(
  context: WarningContext,
  wired: readonly WiredComponent[],
  budget: Budget,
): Diagnostic[] {
  const all: SlotWarning[] = [];
  const roles = rolesIn(wired, context.candidates);
  let length = 0;
  for (const each of wired) {
    for (const warning of each.call.decisions.flatMap(
      (decision) => warningOf(context, each, decision, roles) ?? [],
    )) {
      // The advice on a long list spells all its members.
      length += formatExplanation({ message: warning.text, advice: warning.advice }).length;
      charge(budget, 'the warnings', length * TOOLING_COST.codeCharacter);
      all.push(warning);
    }
  }
  const groups = groupBy(all, (each) => (each.isShared ? JSON.stringify([each.text, each.advice]) : each));
  const overtaken = overtakenIn(wired);
  const byComponent = groupBy(
    all.filter(({ isShared }) => !isShared),
    ({ component }) => component,
  );
  return [...groups.values()].map(([first, ...others]) => {
    const { component, path, text, advice, isShared } = first!;
    const other = isShared ? undefined : overtaken.get(component.name);
    const isOneOfSeveral = !isShared && component.discovered && byComponent.get(component)!.length > 1;
    const reason = advise(
      `${chainOf(component)}: ${labelOf(path)} ${text}`,
      otherPlacesOf(others),
      isOneOfSeveral === true
        ? `${quote(component.name)} has several warnings: join their lines into one component.`
        : undefined,
      other &&
        `Once it is written, ${quote(component.name)} comes before ${quote(other)} in a list, unless you write that first.`,
      ...advice,
    );
    return warningAt(reason, component.root.source.locate(component.root.at), [component.name]);
  });
}

/** A list has its written members first. For each discovered member, this finds one that it would pass if it were written. */
function overtakenIn(wired: readonly WiredComponent[]): Map<string, string> {
  const lists = wired.flatMap(({ call }) => call.decisions).filter(({ outcome }) => outcome === 'list');
  return new Map(
    lists.flatMap(({ chosen }) => {
      const [first, ...others] = chosen.filter(({ discovered }) => discovered);
      return others.map(({ name }) => [name, first!.name] as const);
    }),
  );
}

export function warningOfEvery(context: WarningContext, list: CollectedList): Diagnostic | undefined {
  const { component, whole, every, wanted, members } = list;
  const adviser = new Adviser(context, component);
  const readings = new ListReadings(
    context,
    { whole, adviser, slotName: undefined, otherSlots: new Set(), singles: [] },
    wanted,
    members,
    every,
  );
  const doubts = [...readings.doubts, ...readings.doubtsAboutUnusedLists];
  if (doubts.length === 0) return undefined;
  const replace = (value: WrittenValue): Advice => ({
    text: 'write in its place',
    snippet: adviser.notation.value(Array.isArray(value) ? { collection: value } : value),
  });
  const message = `${component.name}: every ${every.typeName!} is ${listTextOf(members)}, ${causesOf(doubts)}`;
  const reason = advise(message, ...adviceFor(doubts, replace(readings.kept), replace));
  return warningAt(reason, component.root.source.locate(every.at), [component.name]);
}

function warningOf(
  context: WarningContext,
  wired: WiredComponent,
  decision: Decision,
  roles: ReadonlySet<string>,
): SlotWarning | undefined {
  const { component, whole, call } = wired;
  const { path, outcome, isList, requirements, chosen } = decision;
  const slot = path.at(-1)!;
  const adviser = new Adviser(context, component, call);
  const slots = [...call.parameters, ...call.decisions.map((each) => each.path.at(-1)!)];
  const otherSlots = new Set(
    slots.map(({ name }) => name).filter((name) => !path.some((each) => each.name === name)),
  );
  const holder: Holder = { whole, adviser, slotName: slot.name, otherSlots, singles: singlesOf(call) };

  const namesake = unchosenNamesakeOf(decision, holder, context);
  const ofNamesake = namesake && doubtAboutNamesake(namesake, decision, context);
  const lists = (isList ? requirements.slice(0, outcome === 'list' ? 1 : undefined) : []).map(
    ({ shape, option }) => {
      const options = {
        typeName: undefined,
        type: undefined,
        option,
        except: [],
        excepted: new Set<string>(),
      };
      return new ListReadings(context, holder, annotated(slot, shape), chosen, options);
    },
  );
  const ofOthers = isList
    ? [
        ...doubtsAboutUnusedLists(decision, holder, context),
        ...doubtsAboutTags(decision, holder, context),
        ...wrappedBesideList({ context, holder, call, decision }),
        ...lists.flatMap(({ doubts }) => doubts),
      ]
    : doubtsAboutComponent({ context, holder, call, decision, namesake: ofNamesake && namesake });
  const doubts = [ofNamesake, ...ofOthers, doubtAboutFilling(decision, holder, context)].filter(
    (each) => each !== undefined,
  );
  if (doubts.length === 0) {
    const hasMembers = call.decisions.some((each) => each.path.at(-2) === slot);
    const lack =
      doubtAboutLeavingOut(decision, hasMembers, holder, context) ??
      doubtAboutEmptyObject(decision, holder, context) ??
      doubtAboutRole(decision, roles, holder, context);
    if (!lack) return undefined;
    doubts.push(lack);
  }

  const answer = (value: WrittenValue): Advice => adviser.answer([{ path, value }]);
  const isShared = doubts.every(({ keep }) => keep !== undefined);
  const keepByValue = (): Advice => answer(outcome === 'list' ? lists[0]!.kept : adviser.valueAt(path));
  const keep = decision.isOfOtherOverload
    ? adviser.withoutAutowiring()
    : isShared
      ? doubts[0]!.keep!
      : keepByValue();
  const text = `${outcomeOf(decision)}, ${causesOf(doubts)}`;
  return { component, path, text, advice: adviceFor(doubts, keep, answer), isShared };
}

function outcomeOf({ outcome, chosen, requirements }: Decision): string {
  const option = requirements[0]?.option;
  switch (outcome) {
    case 'component':
      return `gets ${option ? `a ${option} of ` : ''}${describe(chosen[0]!)}`;
    case 'list':
      return `gets ${listTextOf(chosen)}`;
    case 'object':
      return 'gets an object that is made up member by member';
    case 'nothing':
      return 'is left out';
  }
}

function listTextOf(members: readonly Candidate[]): string {
  return members.length > 0
    ? `the list of ${listed(members.map(({ name }) => quote(name)))}`
    : 'an empty list';
}

function causesOf(doubts: readonly Doubt[]): string {
  const causes = doubts.slice(0, MAX_DOUBTS).map(({ cause }) => cause);
  const more = doubts.length > MAX_DOUBTS ? [`${doubts.length - MAX_DOUBTS} more may be meant`] : [];
  return `${doubts[0]!.isExplanation ? 'as' : 'but'} ${[...causes, ...more].join('; ')}.`;
}

/** Gives the line for each reading, starting with the one that was taken. */
function adviceFor(
  doubts: readonly Doubt[],
  keep: Advice,
  answer: (value: WrittenValue) => Advice,
): Advice[] {
  const others = doubts
    .slice(0, MAX_DOUBTS)
    .flatMap(({ readings }) => readings.slice(0, MAX_DOUBTS))
    .map((reading) =>
      sentenceOf('value' in reading ? answer(reading.value) : reading.advice, reading.purpose),
    );
  const all = [sentenceOf(keep, 'To keep that'), ...others];
  return [...groupBy(all, ({ snippet, text }) => snippet ?? text).values()].map(([first]) => first!);
}
