// This is the script of the page that `crafty graph --format html` writes. The address says which component is shown.

import { addressOf, Catalogue } from './catalogue.js';
import { drawingOf } from './drawing.js';
import { element } from './elements.js';
import { ComponentList } from './list.js';
import type { PageModel } from './model.js';
import { messagesOf, panelOf } from './panel.js';

const model = JSON.parse(document.getElementById('model')!.textContent) as PageModel;
const catalogue = new Catalogue(model);
const list = new ComponentList(model.components);
const stage = element('section', { class: 'stage', 'aria-label': 'Drawing' });
const panel = element('section', { class: 'panel', 'aria-label': 'Details' });
const legend = element('p', { class: 'legend' });

const LEGEND =
  'An arrow leads to what is needed, and is dashed if that is deferred. Dots stand for more links.';

function show(): void {
  const wanted = catalogue.at(location.hash);
  const chosen = wanted ?? (model.first === undefined ? undefined : catalogue.at(addressOf(model.first)));
  document.title = chosen ? `${chosen.name} - ${model.title}` : model.title;
  if (!chosen) return;
  // The element that has the focus is about to be replaced, so the focus has to be restored.
  const focused = [stage, panel].find((part) => part.contains(document.activeElement));
  list.show(chosen);
  const { canvas, omitted } = drawingOf(chosen, catalogue, stage.clientWidth);
  stage.replaceChildren(canvas);
  legend.textContent =
    omitted > 0 ? `${omitted} more neighbours are not drawn, and are listed below.` : LEGEND;
  panel.replaceChildren(...panelOf(chosen, catalogue));
  if (!wanted && location.hash.length > 1)
    panel.prepend(messagesOf(['The address names no component of this map.']));
  panel.scrollTop = 0;
  const box = stage.querySelector<HTMLElement>('[aria-current]')!;
  box.scrollIntoView({ block: 'center', inline: 'center' });
  if (focused) (focused === stage ? box : panel.querySelector('h2')!).focus();
}

function searchOnSlash(event: KeyboardEvent): void {
  if (event.key !== '/' || event.target === list.search || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  list.search.focus();
  list.search.select();
}

document.body.append(
  element('aside', {}, element('h1', {}, model.title), list.element),
  element('main', {}, messagesOf(model.faults), messagesOf(model.warnings, 'warning'), stage, legend, panel),
);
addEventListener('hashchange', show);
addEventListener('resize', show);
addEventListener('keydown', searchOnSlash);
show();
