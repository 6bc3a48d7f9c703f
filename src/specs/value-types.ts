export type ValueType = 'string' | 'int' | 'float' | 'bool' | 'null' | 'json';

export const VALUE_TYPES: ReadonlyMap<string, ValueType> = new Map([
  ['string', 'string'],
  ['str', 'string'],
  ['int', 'int'],
  ['integer', 'int'],
  ['float', 'float'],
  ['bool', 'bool'],
  ['boolean', 'bool'],
  ['null', 'null'],
  ['json', 'json'],
]);

/** Reads text as a type. `undefined`, which no type can give, means that the text is not of that type. */
export function convert(text: string, type: ValueType): unknown {
  if (type === 'string') return text;
  const word = text.trim();
  if (type === 'json') return parseJson(word);
  if (type === 'null') return /^(null|~|)$/i.test(word) ? null : undefined;
  if (type === 'bool') return flagOf(word);
  const number = Number(word);
  const isValid =
    type === 'int'
      ? /^[+-]?\d+$/.test(word) && Number.isSafeInteger(number)
      : /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(word) && Number.isFinite(number);
  return isValid ? number : undefined;
}

function flagOf(word: string): boolean | undefined {
  if (/^(true|yes|on|1)$/i.test(word)) return true;
  return /^(false|no|off|0)$/i.test(word) ? false : undefined;
}

function parseJson(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    const withoutStrings = text.replace(/\\./g, '').replace(/"[^"]*"/g, '');
    // JSON.parse would round a long integer, and make Infinity of a huge exponent, without a word.
    for (const [number] of withoutStrings.matchAll(/\d[\d.e+-]*/gi)) {
      if (convert(number, /\D/.test(number) ? 'float' : 'int') === undefined) return undefined;
    }
    return value;
  } catch {
    return undefined;
  }
}
