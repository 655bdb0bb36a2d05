import { useEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from './api.js';

export interface Loaded<Value> {
  value?: Value;
  error?: unknown;
  /** The last value stays on the page until the new one is there. Resolves to whether it came. */
  reload(): Promise<boolean>;
}

/** Loads when the component appears. Give the component a `key` to load something else. */
export function useLoaded<Value>(load: () => Promise<Value>): Loaded<Value> {
  const [state, setState] = useState<Omit<Loaded<Value>, 'reload'>>({});
  const latest = useRef(0);
  async function reload(): Promise<boolean> {
    const turn = ++latest.current;
    const next = await load().then(
      (value) => ({ value }),
      (error: unknown) => ({ error }),
    );
    if (turn === latest.current) setState(next);
    return 'value' in next;
  }
  useEffect(() => void reload(), []);
  return { ...state, reload };
}

export interface Task {
  busy: boolean;
  error?: string;
  /** Does nothing while earlier work is running, so two presses act once. */
  run(work: () => Promise<unknown>): Promise<void>;
}

export function useTask(): Task {
  const [state, setState] = useState<Omit<Task, 'run'>>({ busy: false });
  // State changes only at the next render, which a second press can beat.
  const running = useRef(false);
  async function run(work: () => Promise<unknown>): Promise<void> {
    if (running.current) return;
    running.current = true;
    setState({ busy: true });
    const error = await work().then(() => undefined, messageOf);
    running.current = false;
    setState({ busy: false, error });
  }
  return { ...state, run };
}
