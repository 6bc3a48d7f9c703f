import { isAscii, isUtf8 } from 'node:buffer';
import type { ComponentFactoryError } from '../../errors/component-factory-error.js';
import { quote } from '../../errors/text.js';
import { countWhile } from '../../support/lists.js';
import { mapFault } from '../tree.js';
import { TextSource } from './text-source.js';

/** The text of a map file. A byte-order mark wins over an XML declaration, and UTF-8 is the default. */
export function decode(bytes: Buffer, file: string): string {
  const failAfter = (before: string, reason: string, advice: string): ComponentFactoryError => {
    const source = new TextSource(before, file);
    return mapFault(source, source.text.length, reason, advice);
  };

  const wide = wideEncodingOf(bytes);
  if (wide === 'utf-32') throw failAfter('', 'the file is in UTF-32.', 'Save it as UTF-8.');
  const declared = wide
    ? undefined
    : /^\s*<\?xml\s[^>]*?\bencoding\s*=\s*["']([^"']*)/.exec(bytes.toString('latin1', 0, 400))?.[1];
  let encoding: string = wide ?? 'utf-8';
  if (declared !== undefined) {
    try {
      encoding = new TextDecoder(declared).encoding;
    } catch {
      const reason = `unknown encoding ${quote(declared)}.`;
      throw failAfter('', reason, 'Save the file as UTF-8, and declare that.');
    }
    // The declaration was just read as single bytes, so whatever it says, this is not UTF-16.
    if (encoding.startsWith('utf-16')) encoding = 'utf-8';
    // Text in these encodings is almost never valid UTF-8, so an editor has converted the file and left the
    // declaration.
    if (/^(windows|iso-8859|koi8|ibm|mac)/.test(encoding) && !isAscii(bytes) && isUtf8(bytes)) {
      const reason = `the file declares ${quote(declared)}, but its bytes are UTF-8.`;
      throw failAfter('', reason, 'Declare encoding="UTF-8".');
    }
  }

  const advice = declared ? 'Declare the encoding that the file was saved in.' : 'Save the file as UTF-8.';
  const reason = `the bytes here are not ${declared ?? encoding.toUpperCase()}.`;
  const text = decodeStrictly(bytes, encoding, true);
  if (text === undefined) throw failAfter(longestPrefix(bytes, encoding), reason, advice);
  // Decoders of legacy encodings give control characters for the bytes that they do not know.
  const unknown = encoding.startsWith('utf') ? -1 : text.search(/[\x80-\x9f]/);
  if (unknown >= 0) throw failAfter(text.slice(0, unknown), reason, advice);
  return text;
}

/** Tells the encoding by the byte-order mark, or else by the zero bytes of the first character. */
function wideEncodingOf(bytes: Buffer): 'utf-16le' | 'utf-16be' | 'utf-32' | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (/^(fffe0000|0000feff|(?!00)..000000|000000(?!00)..)/.test(start)) return 'utf-32';
  if (/^(fffe|(?!00)..00)/.test(start)) return 'utf-16le';
  return /^(feff|00(?!00)..)/.test(start) ? 'utf-16be' : undefined;
}

function decodeStrictly(bytes: Buffer, encoding: string, complete: boolean): string | undefined {
  try {
    // Without `stream`, Node 20 decodes windows-1252 as ISO-8859-1 and loses the euro sign.
    const decoder = new TextDecoder(encoding, { fatal: true });
    return decoder.decode(bytes, { stream: true }) + (complete ? decoder.decode() : '');
  } catch {
    return undefined;
  }
}

/** The text up to the first byte that does not decode. */
function longestPrefix(bytes: Buffer, encoding: string): string {
  const prefixOf = (length: number): string | undefined =>
    decodeStrictly(bytes.subarray(0, length), encoding, false);
  return prefixOf(countWhile(bytes.length, (i) => prefixOf(i + 1) !== undefined))!;
}
