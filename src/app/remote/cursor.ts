import { useState } from 'preact/hooks';

interface Mark {
  id: string;
  /** Where the item was last seen, which saves a search, and is where focus stays if the item goes. */
  index: number;
}

/** A screen's memory of focus: the row that has it, and an item in each row. Unset until the viewer moves. */
export interface Cursor {
  row?: string;
  indexIn(row: string, items: readonly { id: string }[]): number;
  moveTo(row: string, id: string, index: number): void;
}

export function clamp(value: number, max: number): number {
  return Math.max(0, Math.min(value, max));
}

export function useCursor(): Cursor {
  const [{ row, marks }, setPlace] = useState<{ row?: string; marks: Record<string, Mark> }>({ marks: {} });
  return {
    row,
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
      setPlace((place) => ({ row: name, marks: { ...place.marks, [name]: { id, index } } }));
    },
  };
}
