import { element } from '../page/dom.js';
import { action, heading, row } from './widgets.js';

/** About what the panel's width holds. */
const ROW_CHARACTERS = 56;
const MAX_COLUMNS = 3;

/** A menu's options as buttons: a TV's own popup for a menu would take the keys out of our hands. */
export function optionList(menu: HTMLSelectElement, choose: (value: string) => void): HTMLElement {
  const options = Array.from(menu.options);
  const longest = options.reduce((most, { text }) => Math.max(most, text.length), 1);
  const columns = Math.max(1, Math.min(MAX_COLUMNS, Math.floor(ROW_CHARACTERS / longest)));
  const buttons = options.map(({ text, value, selected }) => {
    const node = action(text, () => choose(value), value);
    node.setAttribute('aria-pressed', String(selected));
    return node;
  });
  const section = element('section', {}, heading(menu.getAttribute('aria-label') ?? ''));
  while (buttons.length > 0) section.append(row(...buttons.splice(0, columns)));
  return element('div', { class: 'sbx-panel sbx-options' }, section);
}
