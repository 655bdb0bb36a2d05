import { button, type Child, element } from '../page/dom.js';

/** A part of the panel. It is drawn again only when what it shows has changed, so an open menu stays open. */
export interface Part {
  shows(): unknown;
  draw(): Child[];
}

/** `key` finds the same control again after a redraw, so that a remote keeps its place. */
export function action(label: string, press: () => void, key = label): HTMLElement {
  const node: HTMLElement = button(label, () => node.hasAttribute('aria-disabled') || press(), {
    'data-key': key,
  });
  return node;
}

/** Not `disabled`, which would drop the focus that a remote has on it. */
export function enabled(usable: boolean, control: HTMLElement): HTMLElement {
  if (!usable) control.setAttribute('aria-disabled', 'true');
  return control;
}

/** Left and Right move inside a row, and Up and Down between rows. */
export function row(...controls: Child[]): HTMLElement {
  return element('div', { class: 'sbx-inputs' }, ...controls);
}

export function field(label: string, ...controls: Child[]): HTMLElement {
  return element(
    'div',
    { class: 'sbx-field', role: 'group', 'aria-label': label },
    element('span', { class: 'sbx-label' }, label),
    row(...controls),
  );
}

type Options<Value> = readonly (readonly [label: string, value: Value])[];
type Choice<Value> = [
  name: string,
  options: Options<Value>,
  current: Value | undefined,
  choose: (value: Value) => void,
];

export function segments<Value>(...[name, options, current, choose]: Choice<Value>): HTMLElement {
  const buttons = options.map(([label, value]) => {
    const node = action(label, () => choose(value), `${name} ${label}`);
    node.setAttribute('aria-pressed', String(value === current));
    return node;
  });
  return element('div', { class: 'sbx-segments' }, ...buttons);
}

export function switches<Value>(...choice: Choice<Value>): HTMLElement {
  return field(choice[0], segments(...choice));
}

export function menu<Value extends string>(
  ...[name, options, current, choose]: Choice<Value>
): HTMLSelectElement {
  const items = options.map(([label, value]) => element('option', { value }, label));
  const node = element('select', { 'aria-label': name, 'data-key': name }, ...items);
  node.selectedIndex = Math.max(
    0,
    options.findIndex(([, value]) => value === current),
  );
  node.addEventListener('change', () => choose(node.value as Value));
  return node;
}

export function heading(title: string, aside?: Child): HTMLElement {
  return element('div', { class: 'sbx-heading' }, element('h2', {}, title), aside);
}

export function hint(text: string): HTMLElement {
  return element('p', { class: 'sbx-hint' }, text);
}

/** A purchase in a list, with its status in a badge. */
export function card(
  attributes: Record<string, string>,
  title: string,
  [status, tone]: [text: string, tone: string],
  lines: Child[],
): HTMLElement {
  const badge = element('span', { class: `sbx-badge sbx-${tone}` }, status);
  const top = element('div', { class: 'sbx-heading' }, element('strong', {}, title), badge);
  return element('li', { class: 'sbx-invoice', ...attributes }, top, ...lines);
}

/** Such as `2026-01-31 09:30`, in UTC as DPI's times are. */
export function utcMinute(time: number): string {
  return new Date(time).toISOString().slice(0, 16).replace('T', ' ');
}
