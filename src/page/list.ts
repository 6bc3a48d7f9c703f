import { addressOf } from './catalogue.js';
import { element, markOf } from './elements.js';
import type { PageComponent } from './model.js';

interface ListRow {
  readonly component: PageComponent;
  readonly link: HTMLAnchorElement;
  /** A search looks at this text, which is in lower case. */
  readonly text: string;
}

/** The list of components is one stop for the Tab key, and the arrow keys move inside it. */
export class ComponentList {
  readonly element: HTMLElement;
  readonly search = element('input', {
    type: 'search',
    placeholder: 'Search  ( / )',
    'aria-label': 'Search the components',
  });
  readonly #count = element('p', { class: 'count', role: 'status' });
  readonly #links = element('div', { class: 'rows' });
  readonly #rows: readonly ListRow[];
  #shown: readonly ListRow[] = [];
  #current: ListRow | undefined;
  #tabStop: ListRow | undefined;

  constructor(components: readonly PageComponent[]) {
    const collator = new Intl.Collator('en', { numeric: true });
    const byName = components.toSorted((a, b) => collator.compare(a.name, b.name));
    this.#rows = byName.sort((a, b) => urgencyOf(b) - urgencyOf(a)).map(rowOf);
    this.element = element('nav', { 'aria-label': 'Components' }, this.search, this.#count, this.#links);
    this.search.addEventListener('input', () => this.#filter());
    this.element.addEventListener('keydown', (event) => this.#onKey(event));
    this.#filter();
  }

  show(component: PageComponent): void {
    this.#current?.link.removeAttribute('aria-current');
    this.#current = this.#rows.find((row) => row.component === component);
    this.#current?.link.setAttribute('aria-current', 'true');
    this.#current?.link.scrollIntoView({ block: 'nearest' });
    this.#placeTabStop();
  }

  /** A match in a component's name comes before a match in a class, a tag or a path. */
  #filter(): void {
    const query = this.search.value.trim().toLowerCase();
    const rank = ({ component: { name } }: ListRow): number =>
      Number(name.toLowerCase() !== query) + Number(!name.toLowerCase().includes(query));
    const terms = query.split(/\s+/);
    this.#shown = this.#rows
      .filter(({ text }) => terms.every((term) => text.includes(term)))
      .sort((a, b) => rank(a) - rank(b));
    this.#links.replaceChildren();
    for (const { link } of this.#shown) this.#links.append(link);
    const total = `${this.#rows.length} component${this.#rows.length === 1 ? '' : 's'}`;
    const faulty = this.#shown.filter(({ component }) => component.faults.length > 0).length;
    this.#count.textContent = `${query ? `${this.#shown.length} of ` : ''}${total}${faulty > 0 ? `, ${faulty} faulty` : ''}`;
    this.#placeTabStop();
  }

  #placeTabStop(): void {
    this.#tabStop?.link.setAttribute('tabindex', '-1');
    this.#tabStop = this.#shown.find((row) => row === this.#current) ?? this.#shown[0];
    this.#tabStop?.link.setAttribute('tabindex', '0');
  }

  #onKey(event: KeyboardEvent): void {
    const position = this.#shown.findIndex(({ link }) => link === event.target);
    if (event.key === 'Enter' && position < 0) this.#shown[0]?.link.click();
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    if (position + step < 0) return this.search.focus();
    const next = this.#shown[position + step]?.link;
    next?.focus();
    // Walking down the list adds one step to the browser's history, and not one for each row.
    if (next) location[position < 0 ? 'assign' : 'replace'](next.href);
  }
}

function urgencyOf({ faults, warnings }: PageComponent): number {
  return faults.length > 0 ? 2 : Math.sign(warnings.length);
}

function rowOf(component: PageComponent): ListRow {
  const { name, summary, facts } = component;
  const link = element(
    'a',
    { href: addressOf(name), tabindex: '-1', title: name },
    element('b', {}, markOf(component), name),
    element('small', {}, summary),
  );
  return {
    component,
    link,
    text: [name, summary, ...facts.map(([, text]) => text)].join('\n').toLowerCase(),
  };
}
