const FIELDS = { at: 0, contentStart: 1, contentEnd: 2, end: 3, next: 4 } as const;
const WIDTH = Object.keys(FIELDS).length;

/** Offsets into the text, but for `next`: the index of the first element after this one and all inside it. */
type Field = keyof typeof FIELDS;

/** Where each element stands, by its index in the order of the start tags. The numbers lie outside the heap. */
export class Outline {
  #numbers = new Uint32Array(256 * WIDTH);
  #count = 0;

  /** Notes a start tag, and returns the element's index. */
  open(at: number, contentStart: number): number {
    if (this.#count * WIDTH === this.#numbers.length) {
      const grown = new Uint32Array(2 * this.#numbers.length);
      grown.set(this.#numbers);
      this.#numbers = grown;
    }
    this.#numbers[this.#count * WIDTH + FIELDS.at] = at;
    this.#numbers[this.#count * WIDTH + FIELDS.contentStart] = contentStart;
    return this.#count++;
  }

  close(index: number, contentEnd: number, end: number): void {
    this.#numbers[index * WIDTH + FIELDS.contentEnd] = contentEnd;
    this.#numbers[index * WIDTH + FIELDS.end] = end;
    this.#numbers[index * WIDTH + FIELDS.next] = this.#count;
  }

  get(index: number, field: Field): number {
    return this.#numbers[index * WIDTH + FIELDS[field]]!;
  }
}
