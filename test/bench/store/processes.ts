import { readFileSync } from 'node:fs';

export interface Processes {
  /** Processor time so far, of the browser, its renderers and its helpers together. */
  processorMs(): Promise<number>;
  /** The largest renderer's peak resident size. It needs Linux. */
  rendererPeakMegabytes(): Promise<number>;
}

/** `cdp` is a connection to the browser itself, not to a tab. */
export function processesOf(cdp): Processes {
  const list = async () => (await cdp.SystemInfo.getProcessInfo()).processInfo;
  const peakOf = ({ id }) =>
    Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))[1]) / 1024;
  return {
    processorMs: async () => (await list()).reduce((sum, { cpuTime }) => sum + cpuTime * 1000, 0),
    async rendererPeakMegabytes() {
      if (process.platform !== 'linux') return Number.NaN;
      return Math.max(...(await list()).filter(({ type }) => type === 'renderer').map(peakOf));
    },
  };
}
