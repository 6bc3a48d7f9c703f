import { isChoice, isPlaceholder, isTagged } from '../../specs/values.js';
import type { MapLocation } from '../../errors/component-factory-error.js';
import { quote } from '../../errors/text.js';
import { WRITTEN, type Written } from '../../specs/spec-data.js';
import type { ComponentTypes } from '../code/component-types.js';
import type { Line, Probe } from '../code/probe.js';
import { keyOf, scalarOf } from '../code/syntax.js';
import { isObject } from '../../support/brand.js';
import { partsOf } from '../values.js';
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
  readonly value: unknown;
  /** As in "argument 1 of BookReader". */
  readonly place: string;
  readonly location: MapLocation | undefined;
  /** Whether an optional reference is left out here when there is no such component. */
  readonly isSkippable: boolean;
}

/** A value, or one member of it, on its line of the probe. */
export interface ValueLine extends Placed {
  readonly line: Line;
  /** For a member of a mapping: its key, and the mapping. */
  readonly member?: { readonly key: string; readonly of: ValueLine } | undefined;
}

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
    const collection = isTagged(value) ? wiring.collectionOf(value) : undefined;
    if (isChoice(value)) {
      const { key, rest } = caseAt(value, variant);
      if (key === undefined) return void add(placed, 'undefined', frame);
      const location = locate(value.cases, key);
      const chosen = {
        ...placed,
        value: value.cases.get(key),
        place: `case ${quote(key)} in ${place}`,
        location,
      };
      write(chosen, rest, frame);
    } else if (collection) {
      write({ ...placed, value: collection }, variant, frame);
    } else if (enumPlaces?.has(place) || (isSkippable && types.values.isAbsent(value))) {
      add(placed, 'anything', frame);
    } else if (isPlaceholder(value)) {
      add(placed, `anything as ${types.values.typeOf(value, isSkippable)}`, frame);
    } else if (isObject(value)) {
      writeCollection(placed, value, variant, frame);
    } else {
      add(placed, scalarOf(value), frame);
    }
  }

  function writeCollection(placed: Placed, collection: object, variant: number, frame: Frame): void {
    const isList = Array.isArray(collection);
    const isMap = collection instanceof Map;
    const [open, close] = isList ? ['[', ']'] : isMap ? ['mapOf([', '])'] : ['{', '}'];
    const whole = add(placed, open, { ...frame, after: '' });
    for (const [key, value] of partsOf(collection)) {
      if (isList && types.values.isAbsent(value)) continue;
      const place = `${isList ? `item ${Number(key) + 1}` : quote(key)} in ${placed.place}`;
      const part: Placed = {
        value,
        place,
        location: locate(collection, key) ?? placed.location,
        isSkippable: isList,
      };
      if (isList) {
        write(part, variant, { before: '', after: ',' });
      } else if (isMap) {
        write({ ...part, value: key, place: `the key ${place}` }, 0, { before: '[', after: ',' });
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

export function locate(container: object, key: string | number): MapLocation | undefined {
  return (container as Written)[WRITTEN]?.(key);
}
