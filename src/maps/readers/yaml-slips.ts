// Some legal YAML is nearly always a slip. A saved map may rely on it, so it is read as it is, and the commands warn.

import { advise, type Explanation } from '../../errors/diagnostic.js';
import { quote } from '../../errors/text.js';

const KEY_WITHOUT_SPACE =
  /^(className|factory|provided|env|export|every|tagged|value|collection|omitted):(?=\S)/;

/** `written` is unquoted text as the file has it. Inside a literal `value:`, the keys of a map mean nothing. */
export function slipInText(written: string, isInLiteral: boolean): Explanation | undefined {
  if (/\n[ \t]*- /.test(written)) {
    const message = 'this text goes on into the item on the next line.';
    return advise(message, 'Indent the two alike. If it is one text, quote it.');
  }
  const key = isInLiteral ? undefined : KEY_WITHOUT_SPACE.exec(written)?.[0];
  return key === undefined ? undefined : missingSpace('text', key);
}

/** `written` is an unquoted key that has no value. */
export function slipInKey(written: string): Explanation | undefined {
  const key = /^[^:\s]+:(?=\S)/.exec(written)?.[0];
  return key === undefined ? undefined : missingSpace('one key', key);
}

function missingSpace(reading: string, key: string): Explanation {
  return advise(
    `this is read as ${reading}.`,
    `Put a space after ${quote(key)}. If it is meant so, quote it.`,
  );
}
