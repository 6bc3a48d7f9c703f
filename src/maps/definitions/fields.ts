import { costOf } from '../../errors/budget.js';
import type { ComponentFactoryError } from '../../errors/component-factory-error.js';
import { advise, type Wording } from '../../errors/diagnostic.js';
import { didYouMean, quote } from '../../errors/text.js';
import { convert } from '../../specs/value-types.js';
import { mapFault, type Mapping, type Member, type Source, type Tree } from '../tree.js';

export type Fields = ReadonlyMap<string, Member>;

/** An error costs a stack trace, and a few aliases can repeat one mistake a million times. */
const MAX_FAULTS = 100;
const MAX_COST_OF_FAULTS = 5000;

/** The text of a scalar as it was written, if it has any. */
export function textOf(tree: Tree): string | undefined {
  if (tree.kind === 'error') return tree.text;
  if (tree.kind !== 'scalar') return undefined;
  const hasText = ['string', 'number', 'boolean'].includes(typeof tree.value);
  return tree.text ?? (hasText ? String(tree.value) : undefined);
}

export function isNothing(tree: Tree): boolean {
  return tree.kind === 'scalar' && tree.value == null;
}

/** Reads the small parts of a tree. A fault is noted and reading goes on, so that one pass finds them all. */
export class FieldReader {
  #cost = 0;

  constructor(
    readonly source: Source,
    readonly faults: ComponentFactoryError[] = [],
  ) {}

  fail(at: number, reason: Wording, advice?: string): undefined {
    if (this.faults.length >= MAX_FAULTS || this.#cost > MAX_COST_OF_FAULTS) return undefined;
    this.faults.push(mapFault(this.source, at, reason, advice));
    this.#cost += costOf(this.faults.at(-1)!);
    return undefined;
  }

  /** Notes that `tree` is not what was expected, or why it could not be read at all. */
  reject(tree: Tree, reason: Wording, advice?: string): undefined {
    return this.fail(tree.at, tree.kind === 'error' ? tree.reason : advise(reason, advice));
  }

  /** The members by key. `noun` says what a key is, and keys that are names get trimmed. */
  members(
    { members }: Mapping,
    noun: 'key' | 'component' | 'property' | 'parameter' | 'tag' = 'key',
  ): Map<string, Member> {
    const found = new Map<string, Member>();
    for (const member of members) {
      const key = noun === 'key' ? member.key : member.key.trim();
      const earlier = found.get(key);
      if (!key && (noun !== 'key' || member.value.kind === 'error')) {
        // A reader puts an error that belongs to no key, such as an unknown element, under the empty key.
        if (member.value.kind === 'error') this.reject(member.value, '');
        else this.fail(member.at, `a ${noun} needs a name`);
      } else if (earlier) {
        const lines = [earlier, member].map(({ at }) => this.source.locate(at)?.line);
        const where = lines[0] !== undefined ? `, on line ${lines.join(' and line ')}` : '';
        this.fail(member.at, `${noun} ${quote(key)} is defined twice${where}`);
      } else {
        found.set(key, member);
      }
    }
    return found;
  }

  /** The members of a mapping whose keys are the format's own. In an object, `undefined` is no value at all. */
  fields(mapping: Mapping): Map<string, Member> {
    const fields = this.members(mapping);
    for (const [key, { value }] of fields) {
      if (key !== 'value' && value.kind === 'scalar' && value.value === undefined) fields.delete(key);
    }
    return fields;
  }

  allow(fields: Fields, allowed: readonly string[], owner: string): void {
    for (const [key, { at }] of fields) {
      if (allowed.includes(key)) continue;
      const advice = didYouMean(key, allowed) ?? `It takes ${allowed.join(', ')}.`;
      this.fail(at, `${owner} has no key ${quote(key)}.`, advice);
    }
  }

  name(member: Member | undefined): string | undefined {
    if (!member) return undefined;
    const name = isNothing(member.value) ? '' : (textOf(member.value)?.trim() ?? '');
    return name !== '' ? name : this.reject(member.value, `${member.key} needs a name`);
  }

  /** The name of a class, function, constant or type, as a program outside the map's package has to write it. */
  exportName(member: Member | undefined): string | undefined {
    const written = this.name(member);
    if (written === undefined || !this.source.publicNameOf) return written;
    const outcome = this.source.publicNameOf(written);
    return 'name' in outcome ? outcome.name : this.fail(member!.value.at, outcome.refusal);
  }

  /** A map that is an object may hold the class or function itself. */
  target(member: Member | undefined): string | (() => unknown) | undefined {
    const tree = member?.value;
    return tree?.kind === 'scalar' && typeof tree.value === 'function'
      ? (tree.value as () => unknown)
      : this.exportName(member);
  }

  flag(member: Member | undefined): boolean | undefined {
    if (!member) return undefined;
    const text = textOf(member.value);
    const flag = convert(text ?? '', 'bool') as boolean | undefined;
    const written = text ? `, not ${quote(text)}` : '';
    const reason = `${member.key} must be true, yes, on or 1, or false, no, off or 0${written}`;
    return flag ?? this.reject(member.value, reason);
  }

  /** Reads one of a few words, in any letter case. */
  word<Word extends string>(member: Member | undefined, words: readonly Word[]): Word | undefined {
    if (!member) return undefined;
    const { value } = member;
    // `type: null` names the type null, though YAML reads the word as a value.
    const text = textOf(value)?.trim() ?? (isNothing(value) ? 'null' : '');
    const found = words.find((word) => word === text.toLowerCase());
    if (found !== undefined) return found;
    const advice = didYouMean(text, words) ?? `Write one of ${words.join(', ')}.`;
    return this.reject(value, `unknown ${member.key} ${quote(text)}.`, advice);
  }
}
