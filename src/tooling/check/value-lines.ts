import type { Collection } from '../../specs/values.js';
import type { Line, Probe } from '../code/probe.js';
import { keyOf } from '../code/syntax.js';
import { BRACKETS, type CodeContext, type ValueSite, type ValueVariant } from '../code/variants.js';

/** One component's part of a probe is written in this context. */
export interface ProbeContext extends CodeContext {
  readonly probe: Probe;
  readonly definesFields: (file: string) => boolean;
  /** A thorough probe adds what is needed only after something has failed: fields, and each argument by itself. */
  readonly isThorough: boolean;
}

/** Each value, and each member of a value, has a line of the probe. */
export interface ValueLine extends ValueSite {
  readonly line: Line;
  /** A member of an object knows its key, and the line of the object. */
  readonly member?: { readonly key: string; readonly of: ValueLine } | undefined;
  readonly leftOut?: ValueVariant['leftOut'];
}

/** Writes each member on a line of its own, so that an error leads back to it. The first line is the whole value. */
export function writeValue(probe: Probe, root: ValueVariant, prefix: string, suffix: string): ValueLine[] {
  const lines: ValueLine[] = [];
  function write(variant: ValueVariant, before: string, after: string, member?: ValueLine['member']): void {
    const { site, code, members, leftOut } = variant;
    const whole = { ...site, member, leftOut, line: probe.ask(before, code, members ? '' : after) };
    lines.push(whole);
    if (!members) return;
    const { kind } = site.value as Collection;
    for (const part of members) {
      if (part.keyVariant) write(part.keyVariant, '[', ',');
      if (kind === 'object') write(part, `${keyOf(part.key)}: `, ',', { key: part.key, of: whole });
      else write(part, '', kind === 'map' ? '],' : ',');
    }
    probe.write(BRACKETS[kind][1] + after);
  }
  write(root, prefix, suffix);
  return lines;
}
