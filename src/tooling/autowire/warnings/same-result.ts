// A provider of a component that is not transient gives the same object at each call, which its parameter may not expect.

import { quote } from '../../../errors/text.js';
import { coreOf } from '../relations.js';
import type { Doubt, FilledSlot } from './doubt.js';

/** These names ask for a new object: `newDraft`, `createJob`, `reportFactory`. */
const ASKS_FOR_NEW = /^_?(new|create|make|build|fresh)(?!\p{Ll})|Factory$|^_?factory$/u;

export function doubtsAboutSameResult(filled: FilledSlot): Doubt[] {
  const { context, option, chosen } = filled;
  const spec = option === 'provider' ? context.outline.specOf(chosen.instance) : undefined;
  if (!spec || spec.kind === 'value' || spec.lifetime === 'transient') return [];
  const cause = `that is ${spec.lifetime}, so each call gives the first result`;
  if (spec.kind === 'function' && spec.args.length === 0 && isFunctionMeant(filled)) {
    const reading = { purpose: 'To pass the function itself', value: { export: spec.target as string } };
    return [{ cause, readings: [reading] }];
  }
  if (spec.kind === 'provided' || !ASKS_FOR_NEW.test(filled.slot.name ?? '')) return [];
  const { adviser } = filled.holder;
  const keys = { scope: 'transient' };
  const advice = chosen.discovered
    ? adviser.writeClass(chosen.name, chosen.discovered, keys)
    : {
        text: `write in ${quote(chosen.instance)}, in place of any lifetime that it has:`,
        snippet: adviser.notation.keys(keys),
      };
  return [{ cause, readings: [{ purpose: 'For a new one at each call', advice }] }];
}

/** With `factory` in place of `export`, a clock becomes a provider of the one time that it told first. */
function isFunctionMeant({ context, decision, chosen }: FilledSlot): boolean {
  const { declarations, inventory } = context;
  const wanted = coreOf(decision.shape);
  if (wanted.alias && declarations.isNamedIn(wanted, inventory.annotationsOf(chosen.name))) return true;
  return coreOf(chosen.shape).named?.origin.isBuiltIn === true;
}
