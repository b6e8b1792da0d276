import fill from 'compiled-templates';
import { plainText } from '../../wording/plain-text.js';

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no #${id}.`);
  return element as T;
}

/** The only way that markup enters the page: the templates escape all that `view` holds. */
export function draw(element: Element, template: 'branch' | 'example' | 'filters', view: object): void {
  element.innerHTML = plainText(fill(template, view));
}

export function drawNothingFound(element: Element, text: string): void {
  const paragraph = document.createElement('p');
  paragraph.className = 'empty';
  paragraph.textContent = plainText(text);
  element.replaceChildren(paragraph);
}
