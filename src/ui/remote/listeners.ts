/** Event listeners that are removed together. */
export interface Listeners {
  add<E extends Event>(
    target: EventTarget,
    type: string,
    listener: (event: E) => void,
    capture?: boolean,
  ): void;
  removeAll(): void;
}

export function createListeners(): Listeners {
  const removers: (() => void)[] = [];
  return {
    add(target, type, listener, capture = false) {
      target.addEventListener(type, listener as EventListener, capture);
      removers.push(() => target.removeEventListener(type, listener as EventListener, capture));
    },
    removeAll() {
      for (const remove of removers.splice(0)) remove();
    },
  };
}
