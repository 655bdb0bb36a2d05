/*
 * Every screen is a stack of rows, so focus moves by document order and measures nothing:
 *   data-layer      the page or a dialog; the last one has the focus
 *   data-row        Up and Down move between rows, Left and Right inside one
 *   data-current    where focus enters its row
 *   data-autofocus  where focus goes when it has nowhere to be
 *   data-cursor     a region in which focus is always on the data-autofocus element
 */
export const FOCUSABLE = 'button,[tabindex]';

function all(parent: Element, selector: string): HTMLElement[] {
  return Array.from(parent.querySelectorAll<HTMLElement>(selector));
}

function topLayer(root: HTMLElement): HTMLElement {
  return all(root, '[data-layer]').pop() || root;
}

export function focus(element: HTMLElement | null | undefined): void {
  element?.focus({ preventScroll: true });
}

/** Whether the app has the keys, rather than something laid over it, such as the sandbox's sheet. */
export function hasKeys(root: HTMLElement): boolean {
  const active = document.activeElement;
  return !active || active === document.body || root.contains(active);
}

/** Puts focus back when its element has gone, been covered by a dialog, or been left behind by the cursor. */
export function keepFocus(root: HTMLElement): void {
  if (!hasKeys(root)) return;
  const layer = topLayer(root);
  const active = document.activeElement;
  if (active && layer.contains(active) && !active.closest('[data-cursor]')) return;
  const home = layer.querySelector<HTMLElement>('[data-autofocus]') || all(layer, FOCUSABLE)[0];
  if (home !== active) focus(home);
}

export function moveAlongRow(step: number): void {
  const active = document.activeElement as HTMLElement;
  const row = active.closest('[data-row]');
  const items = row ? all(row, FOCUSABLE) : [];
  focus(items[items.indexOf(active) + step]);
}

export function moveBetweenRows(root: HTMLElement, step: number): void {
  const rows = all(topLayer(root), '[data-row]');
  const from = rows.findIndex((row) => row.contains(document.activeElement));
  const row = rows[from + step];
  if (!row) return;
  // A list is entered at its cursor, whichever of its rows is drawn first.
  const list = row.closest('[data-list]');
  const entered = list && !list.contains(document.activeElement) ? list : row;
  focus(entered.querySelector<HTMLElement>('[data-current]') || all(row, FOCUSABLE)[0]);
}
