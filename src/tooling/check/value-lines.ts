import { isPlaceholder } from '../../specs/values.js';
import type { MapLocation } from '../../errors/component-factory-error.js';
import { quote } from '../../errors/text.js';
import { WRITTEN, type Written } from '../../specs/spec-data.js';
import type { ComponentTypes } from '../code/component-types.js';
import type { Line, Probe } from '../code/probe.js';
import { keyOf, scalarOf } from '../code/syntax.js';
import { isObject } from '../../support/brand.js';

/** What one component's part of a probe is written with. */
export interface Writing {
  readonly probe: Probe;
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

/** Writes a value with each member on its own line, so that a diagnostic leads back to it. The whole is first. */
export function writeValue(
  { probe, types, enumPlaces }: Writing,
  root: Placed,
  prefix: string,
  suffix: string,
): ValueLine[] {
  const lines: ValueLine[] = [];
  function write(placed: Placed, before: string, after: string, member?: ValueLine['member']): void {
    const { value, place, isSkippable } = placed;
    if (enumPlaces?.has(place)) {
      lines.push({ ...placed, member, line: probe.ask(before, 'anything', after) });
      return;
    }
    if (!isObject(value) || isPlaceholder(value)) {
      const code = isPlaceholder(value)
        ? `anything as ${types.values.typeOf(value, isSkippable)}`
        : scalarOf(value);
      lines.push({ ...placed, member, line: probe.ask(before, code, after) });
      return;
    }
    const isList = Array.isArray(value);
    const container: ValueLine = { ...placed, member, line: probe.ask(before, isList ? '[' : '{', '') };
    lines.push(container);
    for (const [key, item] of Object.entries(value)) {
      if (isList && types.values.isAbsent(item)) continue;
      const inner = `${isList ? `item ${Number(key) + 1}` : quote(key)} in ${place}`;
      const part: Placed = { value: item, place: inner, location: locate(value, key), isSkippable: isList };
      if (isList) write(part, '', ',');
      else write(part, `${keyOf(key)}: `, ',', { key, of: container });
    }
    probe.write((isList ? ']' : '}') + after);
  }
  write(root, prefix, suffix);
  return lines;
}

export function locate(container: object, key: string | number): MapLocation | undefined {
  return (container as Written)[WRITTEN]?.(key);
}
