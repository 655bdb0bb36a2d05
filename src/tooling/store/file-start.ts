import { closeSync, openSync, readSync } from 'node:fs';

/** The first 64 kB: enough to tell what a file is, without reading all of a large one. */
export function startOfFile(file: string): Buffer {
  const start = Buffer.alloc(65_536);
  const descriptor = openSync(file, 'r');
  try {
    return start.subarray(0, readSync(descriptor, start));
  } finally {
    closeSync(descriptor);
  }
}
