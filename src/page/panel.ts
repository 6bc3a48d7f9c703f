import { addressOf, type Catalogue, type Link } from './catalogue.js';
import { element, markOf } from './elements.js';
import type { PageComponent } from './model.js';

/** A table of a thousand rows takes as long to lay out as the rest of the page. */
const MAX_INITIAL_ROWS = 100;

export function panelOf(
  { name, facts, faults, warnings }: PageComponent,
  catalogue: Catalogue,
): HTMLElement[] {
  function tableOf(heading: string, links: readonly Link[], otherOf: (link: Link) => string): HTMLElement {
    const body = element('tbody');
    const append = (some: readonly Link[]): void =>
      some.forEach((link) => body.append(rowOf(catalogue.get(otherOf(link)), link)));
    append(links.slice(0, MAX_INITIAL_ROWS));
    const more = element('button', {}, 'Show all');
    const foot = element('tfoot', {}, element('tr', {}, element('td', {}, more)));
    more.addEventListener('click', () => {
      append(links.slice(MAX_INITIAL_ROWS));
      foot.remove();
      body.rows[MAX_INITIAL_ROWS]!.querySelector('a')!.focus();
    });
    const head = element(
      'tr',
      {},
      element('th', {}, `${heading} ${links.length > 0 ? links.length : 'nothing'}`),
      links.length > 0 && element('th', {}, 'Why'),
    );
    return element('table', {}, element('thead', {}, head), body, links.length > MAX_INITIAL_ROWS && foot);
  }

  const definitions = facts.flatMap(([heading, text]) => [
    element('dt', {}, heading),
    element('dd', {}, text),
  ]);
  return [
    element('h2', { tabindex: '-1' }, name),
    messagesOf(faults),
    messagesOf(warnings, 'warning'),
    element('dl', {}, ...definitions),
    tableOf('Needs', catalogue.from(name), (link) => link.name),
    tableOf('Needed by', catalogue.to(name), (link) => link.holder),
  ];
}

function rowOf(component: PageComponent, { role, why }: Link): HTMLElement {
  const { name } = component;
  const anchor = element('a', { href: addressOf(name) }, markOf(component), name);
  return element('tr', {}, element('td', {}, anchor, element('small', {}, role)), element('td', {}, why));
}

export function messagesOf(
  messages: readonly string[],
  severity: 'fault' | 'warning' = 'fault',
): HTMLElement {
  const attributes = { class: severity === 'fault' ? 'faults' : 'faults warning' };
  return element('ul', attributes, ...messages.map((message) => element('li', {}, message)));
}
