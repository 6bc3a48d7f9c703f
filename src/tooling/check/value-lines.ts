import type { SourceRange } from '../../errors/diagnostic.js';
import { quote } from '../../errors/text.js';
import {
  locateMember,
  membersOf,
  toValue,
  type Collection,
  type Value,
  type ValueOfKind,
} from '../../specs/values.js';
import type { ComponentTypes } from '../code/component-types.js';
import type { Line, Probe } from '../code/probe.js';
import { keyOf, scalarOf } from '../code/syntax.js';
import type { Wiring } from '../wiring.js';
import { caseAt } from './variants.js';

/** What one component's part of a probe is written with. */
export interface Writing {
  readonly probe: Probe;
  readonly wiring: Wiring;
  readonly types: ComponentTypes;
  /** Whether to add what is only needed once something has failed: fields, and each argument by itself. */
  readonly isThorough: boolean;
  /** The places whose text is known to be that of an enum's member. */
  readonly enumPlaces: ReadonlySet<string> | undefined;
}

/** A value of the map, with where it stands in the terms of both the file and the call. */
export interface Placed {
  readonly value: Value;
  /** As in "argument 1 of BookReader". */
  readonly place: string;
  readonly location: SourceRange | undefined;
  /** Whether an optional reference is left out here when there is no such component. */
  readonly isSkippable: boolean;
}

/** A value, or one member of it, on its line of the probe. */
export interface ValueLine extends Placed {
  readonly line: Line;
  /** For a member of a mapping: its key, and the mapping. */
  readonly member?: { readonly key: string; readonly of: ValueLine } | undefined;
}

const BRACKETS = { list: ['[', ']'], object: ['{', '}'], map: ['mapOf([', '])'] } as const;

/** What stands around a value in the probe. */
interface Frame {
  readonly before: string;
  readonly after: string;
  readonly member?: ValueLine['member'];
}

/**
 * Writes a value with each member on its own line, so that a diagnostic leads back to it. The whole is first.
 * `variant` says which case is written of each choice in it.
 */
export function writeValue(
  { probe, wiring, types, enumPlaces }: Writing,
  root: Placed,
  variant: number,
  prefix: string,
  suffix: string,
): ValueLine[] {
  const lines: ValueLine[] = [];

  function add(placed: Placed, code: string, { before, after, member }: Frame): ValueLine {
    lines.push({ ...placed, member, line: probe.ask(before, code, after) });
    return lines.at(-1)!;
  }

  function write(placed: Placed, variant: number, frame: Frame): void {
    const { value, place, isSkippable } = placed;
    const isKnownToFit = enumPlaces?.has(place) || (isSkippable && types.values.isAbsent(value));
    if (isKnownToFit && value.kind !== 'choice') return void add(placed, 'anything', frame);
    const addStandIn = (): void =>
      void add(placed, `anything as ${types.values.typeOf(value, isSkippable)}`, frame);
    switch (value.kind) {
      case 'choice':
        return writeCase(placed, value, variant, frame);
      case 'tagged': {
        const collection = wiring.collectionOf(value.source);
        return collection ? write({ ...placed, value: collection }, variant, frame) : addStandIn();
      }
      case 'reference':
      case 'env':
      case 'export':
        return addStandIn();
      case 'list':
      case 'object':
      case 'map':
        return writeCollection(placed, value, variant, frame);
      case 'constant':
        return void add(placed, scalarOf(value.source), frame);
      default:
        value satisfies never;
    }
  }

  function writeCase(placed: Placed, choice: ValueOfKind<'choice'>, variant: number, frame: Frame): void {
    const chosen = caseAt(choice, variant);
    if (!chosen) return void add(placed, 'undefined', frame);
    const { key, value, rest } = chosen;
    const place = `case ${quote(key)} in ${placed.place}`;
    write({ ...placed, value, place, location: locateMember(choice, key) }, rest, frame);
  }

  function writeCollection(placed: Placed, collection: Collection, variant: number, frame: Frame): void {
    const isList = collection.kind === 'list';
    const isMap = collection.kind === 'map';
    const [open, close] = BRACKETS[collection.kind];
    const whole = add(placed, open, { ...frame, after: '' });
    for (const { key, value } of membersOf(collection)) {
      if (isList && types.values.isAbsent(value)) continue;
      const place = `${isList ? `item ${Number(key) + 1}` : quote(key)} in ${placed.place}`;
      const part: Placed = {
        value,
        place,
        location: locateMember(collection, key) ?? placed.location,
        isSkippable: isList,
      };
      if (isList) {
        write(part, variant, { before: '', after: ',' });
      } else if (isMap) {
        write({ ...part, value: toValue(key), place: `the key ${place}` }, 0, { before: '[', after: ',' });
        write(part, variant, { before: '', after: '],' });
      } else {
        write(part, variant, { before: `${keyOf(key)}: `, after: ',', member: { key, of: whole } });
      }
    }
    probe.write(close + frame.after);
  }

  write(root, variant, { before: prefix, after: suffix });
  return lines;
}
