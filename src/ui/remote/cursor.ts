import { useReducer } from 'preact/hooks';

interface Mark {
  id: string;
  /** Where the item was last seen, which saves a search, and is where focus stays if the item goes. */
  index: number;
}

/** The row that has focus, and an item in each row. Both are unset until the viewer moves. */
export interface CursorPosition {
  row?: string;
  marks: Record<string, Mark>;
}

/** A screen's memory of focus. */
export interface Cursor extends CursorPosition {
  onMove?(cursor: Cursor): void;
  indexIn(row: string, items: readonly { id: string }[]): number;
  moveTo(row: string, id: string, index: number): void;
}

export function clamp(value: number, max: number): number {
  return Math.max(0, Math.min(value, max));
}

export function createCursor({ row, marks }: CursorPosition = { marks: {} }): Cursor {
  const cursor: Cursor = {
    row,
    marks,
    indexIn(name, items) {
      const mark = marks[name];
      if (!mark) return 0;
      if (items[mark.index]?.id !== mark.id) {
        const found = items.findIndex((item) => item.id === mark.id);
        mark.index = found < 0 ? clamp(mark.index, items.length - 1) : found;
        mark.id = items[mark.index]?.id ?? mark.id;
      }
      return mark.index;
    },
    moveTo(name, id, index) {
      cursor.row = name;
      marks[name] = { id, index };
      cursor.onMove?.(cursor);
    },
  };
  return cursor;
}

/** Redraws the calling screen, and nothing above it, when its cursor moves. */
export function useMoves(cursor: Cursor): void {
  cursor.onMove = useReducer((moves: number, _moved: Cursor) => moves + 1, 0)[1];
}
