import { setTimeout as sleep } from 'node:timers/promises';

const THROTTLE = 6;
const PATIENCE_MS = 180_000;
const KEY_CODES = { Enter: 13, Escape: 27, ArrowLeft: 37, ArrowUp: 38, ArrowRight: 39, ArrowDown: 40 };

export type Key = keyof typeof KEY_CODES;

export class Tab {
  constructor(
    readonly cdp,
    readonly close: () => Promise<void>,
  ) {}

  async prepare(rate = THROTTLE) {
    const { Emulation, Page, Performance } = this.cdp;
    await Page.enable();
    await this.until('location.protocol === "file:" && document.readyState === "complete"');
    await Emulation.setDeviceMetricsOverride({
      width: 1920,
      height: 1080,
      deviceScaleFactor: 1,
      mobile: false,
    });
    await Emulation.setFocusEmulationEnabled({ enabled: true });
    await Performance.enable({ timeDomain: 'threadTicks' });
    await this.idle();
    await Emulation.setCPUThrottlingRate({ rate });
  }

  /** Throttles a tab that was opened unthrottled, for as long as `work` takes. */
  async throttled<T>(work: () => Promise<T>): Promise<T> {
    const { Emulation } = this.cdp;
    await Emulation.setCPUThrottlingRate({ rate: THROTTLE });
    return work().finally(() => Emulation.setCPUThrottlingRate({ rate: 1 }));
  }

  /** `scripts` run before the page's own. */
  async goto(url: string, ...scripts: string[]) {
    for (const source of scripts) await this.cdp.Page.addScriptToEvaluateOnNewDocument({ source });
    const loaded = this.cdp.Page.loadEventFired();
    await this.cdp.Page.navigate({ url });
    await loaded;
  }

  async read(expression: string) {
    const { result, exceptionDetails } = await this.cdp.Runtime.evaluate({
      expression,
      awaitPromise: true,
      returnByValue: true,
    });
    if (exceptionDetails) throw new Error(`${expression} threw ${result.description}`);
    return result.value;
  }

  async until(expression: string, everyMs = 50) {
    for (
      const end = Date.now() + PATIENCE_MS;
      !(await this.read(`!!(${expression})`));
      await sleep(everyMs)
    ) {
      if (Date.now() > end) throw new Error(`This never came true: ${expression}`);
    }
  }

  /** Processor time of all the main thread's tasks so far, in ms: script, style, layout, paint and collection. */
  async busyMs(): Promise<number> {
    const { metrics } = await this.cdp.Performance.getMetrics();
    return metrics.find(({ name }) => name === 'TaskDuration').value * 1000;
  }

  /** Waits until the main thread has done next to nothing for longer than a DPI call takes. */
  async idle() {
    for (let before = -Infinity, now = await this.busyMs(); now - before > 5; now = await this.busyMs()) {
      before = now;
      await sleep(400);
    }
  }

  /** Resolves when the page has handled it. */
  keyDown(key: Key, autoRepeat = false) {
    return this.sendKey('rawKeyDown', key, autoRepeat);
  }

  async press(key: Key) {
    await Promise.all([this.keyDown(key), this.sendKey('keyUp', key, false)]);
  }

  private sendKey(type: string, key: Key, autoRepeat: boolean) {
    return this.cdp.Input.dispatchKeyEvent({ type, key, autoRepeat, windowsVirtualKeyCode: KEY_CODES[key] });
  }

  focusedItem(): Promise<string> {
    return this.read('document.activeElement.dataset.itemId');
  }
}
