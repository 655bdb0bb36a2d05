import type { RemoteKey } from '../page/remote.js';

export function controlsIn(parent: Element): HTMLElement[] {
  return Array.from(parent.querySelectorAll<HTMLElement>('[data-key]'));
}

function rowOf(control: HTMLElement): Element {
  return control.closest('.sbx-inputs') ?? control;
}

/** Left and Right stay in a row. Up and Down enter the next at its chosen value, or in the same column. */
export function neighbour(root: Element, from: HTMLElement, key: RemoteKey): HTMLElement | undefined {
  const own = controlsIn(rowOf(from));
  const column = own.indexOf(from);
  if (key === 'left' || key === 'right') return own[column + (key === 'right' ? 1 : -1)];
  const rows = Array.from(new Set(controlsIn(root).map(rowOf)));
  const row = rows[rows.indexOf(rowOf(from)) + (key === 'down' ? 1 : -1)];
  if (!row) return undefined;
  const next = controlsIn(row);
  const chosen = row.querySelector<HTMLElement>('.sbx-segments [aria-pressed=true]');
  return chosen ?? next[Math.min(column, next.length - 1)];
}

/** Keeps a control in the middle of its scrolling box, so that the words around it show too. */
export function reveal(box: HTMLElement, control: HTMLElement): void {
  const { top, height } = control.getBoundingClientRect();
  box.scrollTop += top + height / 2 - box.getBoundingClientRect().top - box.clientHeight / 2;
}
