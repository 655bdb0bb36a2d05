/*
 * Every screen is a stack of rows, so focus moves by document order and measures nothing:
 *   data-layer      the page or a dialog; the last one has the focus
 *   data-row        Up and Down move between rows, Left and Right inside one
 *   data-current    where focus enters its row
 *   data-autofocus  where focus goes when it has nowhere to be
 *   data-track      a row, `across` or `down`, whose focus is always on the item that its data-cursor names
 *   data-pays       OK on it opens the payment sheet
 *   data-index      an item's place in its track, whose elements are reused in any order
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

/** The element with focus, if it is inside `root`, which may be in a shadow tree. */
export function focusedIn(root: HTMLElement): HTMLElement | undefined {
  const active = (root.getRootNode() as Document | ShadowRoot).activeElement;
  return active && root.contains(active) ? (active as HTMLElement) : undefined;
}

/** Whether something other than `root` has the focus, such as a sign-in form or the sandbox's sheet. */
export function isFocusElsewhere(root: HTMLElement): boolean {
  const active = document.activeElement;
  return !!active && active !== document.body && !focusedIn(root);
}

function itemOf(track: Element, index: number): HTMLElement | null {
  return track.querySelector<HTMLElement>(`[data-index="${index}"]`);
}

/** Where focus enters a row. */
function entryOf(row: HTMLElement): HTMLElement | null | undefined {
  if (row.dataset.track) return itemOf(row, Number(row.dataset.cursor));
  return row.querySelector<HTMLElement>('[data-current]') || all(row, FOCUSABLE)[0];
}

/** Where focus goes when it has nowhere to be. */
export function homeOf(layer: HTMLElement): HTMLElement | null | undefined {
  const home = layer.querySelector<HTMLElement>('[data-autofocus]');
  return home && !home.dataset.track ? home : entryOf(home || layer);
}

/** By root: the button that had focus when a dialog or a notice took it. */
const covered = new WeakMap<HTMLElement, HTMLElement>();

/** Has `keepFocus` come back to the focused button. A track's cursor remembers its own. */
export function rememberFocus(root: HTMLElement): void {
  const active = focusedIn(root);
  if (active?.matches('button:not([data-index])')) covered.set(root, active);
}

/** Puts focus back when its element has gone, been covered by a dialog, or been left behind by the cursor. */
export function keepFocus(root: HTMLElement): void {
  const layer = topLayer(root);
  const active = focusedIn(root);
  if (active && layer.contains(active)) {
    const track = active.closest<HTMLElement>('[data-track]')?.dataset;
    if (!track || (track.autofocus && track.cursor === active.dataset.index)) return;
  } else rememberFocus(root);

  const opener = covered.get(root);
  if (opener && layer.contains(opener)) {
    covered.delete(root);
    focus(opener);
  } else focus(homeOf(layer));
}

function neighbourInTrack(
  active: HTMLElement,
  direction: string,
  step: number,
): HTMLElement | null | undefined {
  const track = active.closest(`[data-track="${direction}"]`);
  return track && itemOf(track, Number(active.dataset.index) + step);
}

export function moveAlongRow(root: HTMLElement, step: number): void {
  const active = focusedIn(root);
  const row = active?.closest('[data-row]');
  if (!active || !row) return;
  if (row.hasAttribute('data-track')) focus(neighbourInTrack(active, 'across', step));
  else {
    const items = all(row, FOCUSABLE);
    focus(items[items.indexOf(active) + step]);
  }
}

export function moveBetweenRows(root: HTMLElement, step: number): void {
  const active = focusedIn(root);
  if (!active) return;
  const rows = all(topLayer(root), '[data-row]');
  const row = rows[rows.findIndex((one) => one.contains(active)) + step];
  focus(neighbourInTrack(active, 'down', step) || (row && entryOf(row)));
}
