// A near miss is explained in the same way in a fault and in a warning.

import type { Advice } from '../../../errors/diagnostic.js';
import { quote } from '../../../errors/text.js';
import type { Declarations } from '../../typescript/declared.js';
import type { AnnotatedType } from '../aliases.js';
import type { NearMiss } from '../near-misses.js';
import type { Adviser } from './adviser.js';
import { describe, typeTextOf } from './wording.js';

/** Says why the component was passed over, in a sentence without its full stop. */
export function causeOf(
  { candidate, reason, part, shape }: NearMiss,
  wanted: AnnotatedType,
  declarations: Declarations,
): string {
  const subject = describe(candidate);
  const type = typeTextOf(wanted.shape, declarations);
  switch (reason) {
    case 'constructor':
      return `${subject} was passed over, as it has no public constructor`;
    case 'generic':
      return `${subject} was passed over, as it is generic`;
    case 'export':
      return `${subject} was passed over, as it is exported only through a constant or a namespace`;
    case 'as':
      return `the "as" of ${subject} hides that it is ${type}`;
    case 'decorator':
      return `a decorator hides that ${quote(part)} is ${type}`;
    case 'nullable':
      return `${subject} was passed over, as it is ${declarations.nameOf(shape)}`;
    case 'undeclared':
      return `${subject} fits ${type} without being declared as one`;
    case 'base':
      return `${subject} is only known to be ${typeTextOf(shape, declarations)}, a base of ${type}`;
    case 'uncalled':
      return `${subject} is not called to make ${type}, and nothing uses it`;
    case 'unfit':
      return `${subject} is ${declarations.nameOf(shape)}, which is nearly ${type}, and nothing uses it`;
    case 'arguments':
      return `${subject} was left out, as its type arguments are not those of ${type}`;
  }
}

/** Says how to make a candidate of a near miss that the compiler does not accept as it is. */
export function remedyFor(
  { candidate, reason, shape }: NearMiss,
  wanted: AnnotatedType,
  isForList: boolean,
  adviser: Adviser,
): Advice {
  switch (reason) {
    case 'constructor':
    case 'export':
    case 'generic': {
      const needsType = reason === 'generic' || !isForList;
      const isItself =
        candidate.shape.named?.origin === wanted.shape.named?.origin && reason === 'constructor';
      return adviser.unmadeClass(
        candidate.discovered!,
        needsType && !isItself ? adviser.exactNameOf(wanted) : undefined,
      );
    }
    case 'as':
      return adviser.declaration(candidate, shape);
    case 'nullable':
      return {
        text: isForList ? 'let it always have a value.' : `let the parameter take ${adviser.textOf(shape)}.`,
      };
    case 'uncalled':
      return { text: 'give it factory or className in place of export.' };
    case 'unfit':
      return { text: 'make it fit, and declare its type with "as".' };
    case 'arguments':
      return { text: 'widen the type arguments of the list, or use any for them.' };
    case 'base':
      return { text: 'declare it as that type in its source, as by the return type of its function.' };
    case 'decorator':
    case 'undeclared':
      return { text: 'declare it as that type.' };
  }
}
