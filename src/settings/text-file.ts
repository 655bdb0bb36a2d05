import { readFileSync } from 'node:fs';
import { describe } from '../base/error.js';
import { settingsError } from './error.js';

/** Without a byte-order mark, UTF-16 shows by the zero half of the first character, which is ASCII. */
export function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}

function readBytes(file: string): Uint8Array {
  try {
    return readFileSync(file);
  } catch (cause) {
    throw settingsError(file, `cannot be read (${describe(cause)}).`);
  }
}

/** Reads UTF-8 or UTF-16, with or without a byte-order mark, and with any line ends. */
export function readTextFile(file: string): string {
  const bytes = readBytes(file);
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r\n?/g, '\n');
  // A legacy code page cannot be told from another, and a guess would put wrong letters on the TV.
  const damaged = text.split('\n').findIndex((line) => line.includes('\uFFFD') || line.includes('\0'));
  if (damaged >= 0) {
    throw settingsError(file, `line ${damaged + 1} is not UTF-8 or UTF-16 text. Save the file as UTF-8.`);
  }
  return text;
}
