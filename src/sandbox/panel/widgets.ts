import { button, type Child, element } from '../page/dom.js';

/** A part of the panel. It is drawn again only when what it shows has changed, so an open menu stays open. */
export interface Part {
  shows(): unknown;
  draw(): Child[];
}

/** `key` finds the same control again after a redraw, so that a remote keeps its place. */
export function action(label: string, press: () => void, key = label): HTMLElement {
  return button(label, press, { 'data-key': key });
}

export function field(label: string, ...controls: Child[]): HTMLElement {
  return element(
    'div',
    { class: 'sbx-field', role: 'group', 'aria-label': label },
    element('span', { class: 'sbx-label' }, label),
    element('div', { class: 'sbx-inputs' }, ...controls),
  );
}

export function segments<Value>(
  options: [label: string, value: Value][],
  current: Value,
  choose: (value: Value) => void,
): HTMLElement {
  const buttons = options.map(([label, value]) => {
    const node = action(label, () => choose(value));
    node.setAttribute('aria-pressed', String(value === current));
    return node;
  });
  return element('div', { class: 'sbx-segments' }, ...buttons);
}

export function menu(
  name: string,
  options: [label: string, value: string][],
  current?: string,
): HTMLSelectElement {
  const items = options.map(([label, value]) => element('option', { value }, label));
  const node = element('select', { 'aria-label': name, 'data-key': name }, ...items);
  if (current !== undefined) node.value = current;
  return node;
}

export function heading(title: string, aside?: Child): HTMLElement {
  return element('div', { class: 'sbx-heading' }, element('h2', {}, title), aside);
}

export function hint(text: string): HTMLElement {
  return element('p', { class: 'sbx-hint' }, text);
}

/** Such as `2026-01-31 09:30`, in UTC as DPI's times are. */
export function utcMinute(time: number): string {
  return new Date(time).toISOString().slice(0, 16).replace('T', ' ');
}
