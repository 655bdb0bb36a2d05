import { startOfFile } from '../file-start.js';

/** How each kind of bitmap that Chromium 56 draws begins. It goes by these bytes, not by the file's name. */
const BITMAPS = {
  jpeg: /^ffd8ff/,
  png: /^89504e47/,
  gif: /^47494638/,
  webp: /^52494646.{8}57454250/,
  bmp: /^424d/,
  ico: /^00000100/,
};

export type Format = keyof typeof BITMAPS | 'svg';

/** The file's format, if every supported TV draws it under this name. */
export function drawableFormat(file: string): Format | undefined {
  const start = startOfFile(file);
  if (/\.svg$/i.test(file)) {
    // Without its zero bytes, UTF-16 reads as ASCII.
    const text = start.toString('latin1').replaceAll('\0', '');
    return text.includes('http://www.w3.org/2000/svg') ? 'svg' : undefined;
  }
  const hex = start.toString('hex', 0, 12);
  return (Object.keys(BITMAPS) as (keyof typeof BITMAPS)[]).find((format) => BITMAPS[format].test(hex));
}
