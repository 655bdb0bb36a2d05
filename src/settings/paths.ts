import * as v from 'valibot';
import { isWebAddress, text } from './fields.js';

function toAppPath(value: string): string {
  return value.replaceAll('\\', '/').replace(/^\.?\//, '');
}

/** `data:…` and `C:/…` name no file of the app, but `Alien: Earth.jpg` does. */
const SCHEME = /^[a-z][a-z\d+.-]*:\S/i;

function staysInside(path: string): boolean {
  return !SCHEME.test(path) && path.split('/').every((part) => part !== '' && !part.startsWith('.'));
}

/** The address by which a page loads one of the app's files. */
export function addressOf(path: string): string {
  return path.split('/').map(encodeURIComponent).join('/');
}

/** The file that an address inside the app leads to. A `%` that starts no escape stands for itself. */
export function pathOf(address: string): string {
  const path = address.replace(/[?#].*/s, '');
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

export function publicPath(example: string): v.GenericSchema<string> {
  const expected = `a path inside public/, such as "${example}"`;
  return v.pipe(text(expected), v.transform(toAppPath), v.check(staysInside, expected));
}

const IMAGE = 'a path inside public/, such as "art/coins.png", or an http(s) address';
export const image = v.pipe(
  text(IMAGE),
  v.transform((value) => (isWebAddress(value) ? value : toAppPath(value))),
  v.check((value) => isWebAddress(value) || staysInside(value), IMAGE),
);

/** A query or fragment starts after the file's extension, so `#` and `?` can be part of its name. */
function toPageAddress(value: string): string {
  const [, path = value, query = ''] = /^(.*?\.\w+)([?#].*)$/s.exec(value) ?? [];
  const file = pathOf(toAppPath(path).replace(/[?#]/g, encodeURIComponent));
  return addressOf(file.replace(/^public\//, '')) + query;
}

const isHttps = (value: string): boolean => /^https:/i.test(value) && isWebAddress(value);

const PAGE = 'a page inside public/, such as "player.html?film=aurora", or an https address';
/** Read as an address that a window can go to as it is. */
export const page = v.pipe(
  text(PAGE),
  v.check(
    (value) => isHttps(value) || (!SCHEME.test(value) && staysInside(pathOf(toPageAddress(value)))),
    PAGE,
  ),
  v.transform((value) => (isHttps(value) ? value : toPageAddress(value))),
);
