// A provider of a component that is not transient gives the same object at each call, which its parameter may not expect.

import { quote } from '../../../errors/text.js';
import { namedValueOf } from '../../../specs/values.js';
import { coreOf } from '../relations.js';
import { anotherReading, type Doubt, type FilledSlot } from './doubt.js';

/** These names ask for a new object: `newDraft`, `createJob`, `reportFactory`. */
const ASKS_FOR_NEW = /^_?(new|create|make|build|fresh)(?!\p{Ll})|Factory$|^_?factory$/u;

export function doubtsAboutSameResult(filled: FilledSlot): Doubt[] {
  const { context, slot, option, chosen } = filled;
  if (option !== 'provider') return [];
  const { outline } = context;
  const [spec, lifetime] = [outline.specOf(chosen.instance), outline.lifetimeOf(chosen.instance)];
  if (
    spec?.kind === 'function' &&
    spec.args.length === 0 &&
    lifetime !== 'transient' &&
    isFunctionMeant(filled)
  ) {
    const reading = { purpose: 'To pass the function itself', value: { export: spec.target as string } };
    return [{ cause: `that is ${lifetime!}, so each call gives the first result`, readings: [reading] }];
  }
  if (!ASKS_FOR_NEW.test(slot.name ?? '')) return [];
  // The object may come from a case of a choice, or from under a decorator.
  return [...chosen.standsFor].flatMap((whole) => doubtAboutKeeping(whole, filled) ?? []);
}

function doubtAboutKeeping(name: string, { context, holder, chosen }: FilledSlot): Doubt | undefined {
  const { candidates, outline } = context;
  const { adviser } = holder;
  const subject = name === chosen.name ? 'that' : quote(name);
  const layers = outline.layersOf(name).flatMap((layer) => outline.specOf(layer) ?? []);
  const isGiven = layers.some((spec) => spec.kind === 'provided' || namedValueOf(spec)?.kind === 'export');
  if (isGiven)
    return {
      cause: `${subject} is not built, so each call gives the same object`,
      readings: [anotherReading('provider')],
    };

  const discovered = candidates.named(name)?.discovered;
  const own = discovered?.name === name ? [discovered] : layers;
  const kept = own.find(({ lifetime }) => lifetime !== 'transient');
  if (!kept) return undefined;
  const keys = { scope: 'transient' };
  const where = layers.length > 1 ? `${quote(name)} and in its decorators` : quote(name);
  const advice =
    kept === discovered
      ? adviser.writeClass(name, discovered, keys)
      : {
          text: `write in ${where}, in place of any lifetime that it has:`,
          snippet: adviser.notation.keys(keys),
        };
  return {
    cause: `${subject} is ${kept.lifetime}, so each call gives the first result`,
    readings: [{ purpose: 'For a new one at each call', advice }],
  };
}

/** With `factory` in place of `export`, a clock becomes a provider of the one time that it told first. */
function isFunctionMeant({ context, decision, chosen }: FilledSlot): boolean {
  const { declarations, inventory } = context;
  const wanted = coreOf(decision.shape);
  if (wanted.alias && declarations.isNamedIn(wanted, inventory.annotationsOf(chosen.name))) return true;
  return coreOf(chosen.shape).named?.origin.isBuiltIn === true;
}
