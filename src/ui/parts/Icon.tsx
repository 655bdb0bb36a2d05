import type { JSX } from 'preact';

/** Strokes on a 24 by 24 grid. */
const ICON_PATHS = {
  check: 'M5 12.5l4.5 4.5L19 7.5',
  clock: 'M12 3a9 9 0 100 18 9 9 0 000-18zM12 7.5V12l3 2',
  alert: 'M12 3a9 9 0 100 18 9 9 0 000-18zM12 7.5v5.5M12 16.4v.1',
  person: 'M12 4a4 4 0 100 8 4 4 0 000-8zM4.5 20.5c1-7 14-7 15 0',
  bag: 'M5.5 8h13l1 12.5h-15zM9 11V6.5a3 3 0 016 0V11',
  exit: 'M12 3v9M7 6.3a8 8 0 1010 0',
  lock: 'M5.5 10.5h13v10h-13zM8.5 10.5V7a3.5 3.5 0 017 0v3.5',
  subscription: 'M12 3l2.7 5.8 6.3.8-4.6 4.4 1.2 6.3-5.6-3.1-5.6 3.1L7.6 14 3 9.6l6.3-.8z',
  'limited-period': 'M3 6.5h18V10a2 2 0 000 4v3.5H3V14a2 2 0 000-4zM15 9v1.5M15 13.5V15',
  'non-consumable': 'M8.5 5v14l11-7z',
  consumable: 'M7 4.5h10L21 10l-9 10.5L3 10zM3 10h18M9.5 10l2.5 10 2.5-10',
};

export type IconName = keyof typeof ICON_PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={ICON_PATHS[name]} />
    </svg>
  );
}
