import { describe } from '../../base/error.js';

/** An app that throws in every frame must not fill the panel. */
const KEPT = 5;

function describeErrorEvent(event: Event): string | undefined {
  if (event.target instanceof HTMLScriptElement) return `The script ${event.target.src} did not load.`;
  if (!(event instanceof ErrorEvent)) return undefined;
  const file = event.filename.replace(/[?#].*/, '').replace(/.*\//, '');
  return file ? `${event.message} (${file}:${event.lineno})` : event.message;
}

/** Collects the page's uncaught errors from now on. The first ones are kept, since they cause the rest. */
export function watchAppErrors(): () => string[] {
  const errors = new Set<string>();
  function add(error?: string): void {
    if (error && errors.size < KEPT) errors.add(error);
  }
  window.addEventListener('error', (event) => add(describeErrorEvent(event)), true);
  window.addEventListener('unhandledrejection', ({ reason }) =>
    add(`Uncaught (in promise) ${describe(reason)}`),
  );
  return () => Array.from(errors);
}
