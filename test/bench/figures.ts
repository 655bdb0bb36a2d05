import { readFileSync } from 'node:fs';

/** /proc counts processor time in hundredths of a second. */
const TICK_US = 10_000;

export function cpuMicroseconds(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) * TICK_US;
}

export function peakMegabytes(pid: number): number {
  return (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1024) / 1e6;
}

export const median = (numbers: number[]) =>
  numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];

/** Prints each target, and makes the process exit with 1 if one is missed. */
export function reportTargets(targets: [words: string, met: boolean][]): void {
  for (const [words, met] of targets) console.log(`${met ? 'met   ' : 'MISSED'} ${words}`);
  if (targets.some(([, met]) => !met)) process.exitCode = 1;
}
