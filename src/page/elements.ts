import type { PageComponent } from './model.js';

// Every element of the page is made here, and text only ever becomes a text node.

export type Child = Node | string | false | undefined;

type Attributes = Readonly<Record<string, string | false>>;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function shape(tag: string, attributes: Attributes, ...children: Child[]): SVGElement {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

function filled<E extends Element>(made: E, attributes: Attributes, children: readonly Child[]): E {
  for (const [name, value] of Object.entries(attributes)) if (value !== false) made.setAttribute(name, value);
  for (const child of children) if (child !== false && child !== undefined) made.append(child);
  return made;
}

/** A component with a fault or a warning gets a mark, so that colour is not the only sign of it. */
export function markOf({ faults, warnings }: PageComponent): HTMLElement | false {
  if (faults.length > 0) return element('span', { class: 'mark', role: 'img', 'aria-label': 'faulty' }, '!');
  return (
    warnings.length > 0 &&
    element('span', { class: 'mark warning', role: 'img', 'aria-label': 'uncertain' }, '?')
  );
}
