import { COST, overBudget } from '../../errors/budget.js';
import { fault } from '../../errors/component-factory-error.js';
import { escapeOf } from '../../errors/text.js';
import type { TextSource } from '../files/text-source.js';
import { countValues, mapFault, MAX_TREE_DEPTH, spend, tooDeep } from '../tree.js';
import { markupOf, notValidXml, type Markup } from './xml-markup.js';
import { checkTag, isXmlName } from './xml-tags.js';
import { checkReferences } from './xml-text.js';

/** The parser holds all the attributes of a tag several times over. */
const MAX_TAG_LENGTH = 2 ** 20;

/** The parser joins a text one character at a time, and until it is whole, this many cost as much as a value. */
const JOINED_CHARACTERS_PER_VALUE = 12;

// eslint-disable-next-line no-control-regex -- these are what XML forbids
const CONTROL = /[\x00-\x08\x0b\x0c\x0e-\x1f]/;

/** Refuses a document that is not well-formed, which the parser would accept, or that passes a limit. */
export function screen(source: TextSource): void {
  new Screening(source).run();
}

class Screening {
  readonly #open: { readonly name: string; readonly at: number }[] = [];
  #rootSeen = false;
  #longestText = { start: 0, length: 0 };

  constructor(private readonly source: TextSource) {}

  run(): void {
    const source = this.source;
    let position = 0;
    for (const markup of markupOf(source)) {
      this.#text(position, markup.start);
      if (markup.kind === 'tag') this.#tag(markup);
      else this.#otherMarkup(markup);
      position = markup.end;
    }
    this.#text(position, source.text.length);

    const unclosed = this.#open.at(-1);
    if (unclosed) this.#refuse(unclosed.at, 'this element is never closed');
    if (!this.#rootSeen) throw mapFault(source, 0, 'the map is empty');
    // While the parser joins the longest text, it may already hold the tree of all the rest.
    const { start, length } = this.#longestText;
    if (!source.budget.allows(length / JOINED_CHARACTERS_PER_VALUE)) throw overBudget(source.locate(start));
  }

  #text(start: number, end: number): void {
    if (start === end) return;
    spend(this.source, start, COST.text);
    const text = this.source.text.slice(start, end);
    if (text.length > this.#longestText.length) this.#longestText = { start, length: text.length };
    if (this.#open.length === 0) {
      const stray = text.search(/\S/);
      if (stray < 0) return;
      const what = /^(```|~~~)/.test(text.slice(stray)) ? 'a Markdown code fence' : 'text';
      this.#refuse(start + stray, `${what} stands outside the <components> element`);
    }
    checkReferences(this.source, start, end);
    this.#checkCharacters(start, end);
    if (text.includes(']]>')) this.#refuse(start + text.indexOf(']]>'), 'for ]]> in text, write ]]&gt;');
  }

  #otherMarkup({ kind, start, end }: Markup): void {
    const written = this.source.text.slice(start, end);
    spend(this.source, start, 1);
    const belongsInProlog = kind === 'doctype' || /^<\?xml\s/i.test(written);
    if ((belongsInProlog && this.#rootSeen) || (kind === 'cdata' && this.#open.length === 0)) {
      this.#refuse(start, 'this cannot stand here');
    }
    if (kind === 'instruction' && this.#open.length > 0 && isTemplateCode(written)) {
      const reason = 'this is code for a template engine, and a map runs none.';
      throw mapFault(this.source, start, reason, 'Write the value itself, or <env>.');
    }
    if (kind === 'comment' || kind === 'cdata') this.#checkCharacters(start, end);
    const dashes = kind === 'comment' ? written.slice(0, -'-->'.length).indexOf('--', '<!--'.length) : -1;
    if (dashes >= 0)
      this.#refuse(start + dashes, 'a comment cannot hold --.', 'Put a space between the dashes.');
  }

  #tag(tag: Markup): void {
    const source = this.source;
    const { start, end } = tag;
    if (end - start > MAX_TAG_LENGTH)
      throw fault('LIMIT_EXCEEDED', 'this tag is longer than 1 MiB', source.locate(start));
    const name = checkTag(source, tag);
    checkReferences(source, start, end);
    this.#checkCharacters(start, end);
    if (source.text[start + 1] === '/') this.#endTag(name, tag);
    else this.#startTag(name, tag);
  }

  #startTag(name: string, { start, end }: Markup): void {
    if (this.#rootSeen && this.#open.length === 0) {
      this.#refuse(start, 'a second root element starts here.', 'Put everything in one <components>.');
    }
    this.#rootSeen = true;
    if (this.source.text[end - 2] !== '/') this.#open.push({ name, at: start });
    if (this.#open.length > MAX_TREE_DEPTH) throw tooDeep(this.source, start);
    countValues(this.source, start, 1);
    spend(this.source, start, 1);
  }

  #endTag(name: string, { start }: Markup): void {
    const element = this.#open.pop();
    if (!element) this.#refuse(start, `the closing tag '${name.slice(0, 100)}' has no element to close`);
    if (element.name !== name) {
      const { line, column } = this.source.locate(element.at);
      const expected = `'${element.name.slice(0, 100)}' (opened in line ${line}, col ${column})`;
      this.#refuse(start, `Expected closing tag ${expected} instead of closing tag '${name.slice(0, 100)}'.`);
    }
  }

  #checkCharacters(start: number, end: number): void {
    const control = CONTROL.exec(this.source.text.slice(start, end));
    if (!control) return;
    const problem = `XML cannot hold the control character ${escapeOf(control[0])}.`;
    this.#refuse(start + control.index, problem, 'Remove it.');
  }

  #refuse(at: number, problem: string, advice?: string): never {
    throw notValidXml(this.source, at, problem, advice);
  }
}

/** XML would pass over PHP as it does over any instruction, and leave out what that was meant to write. */
function isTemplateCode(instruction: string): boolean {
  const [target = ''] = instruction.slice('<?'.length, -'?>'.length).split(/\s/, 1);
  return !isXmlName(target) || /^(php|echo|print)$/i.test(target);
}
