import { hmacSha256 } from './sha256.js';

/** DPI's signature: the Base64 HMAC-SHA256 of the parts run together. A missing part adds nothing. */
export function checkValue(securityKey: string, parts: unknown[]): string {
  const text = parts.map((part) => (typeof part === 'object' ? '' : part)).join('');
  const utf8 = new TextEncoder();
  return btoa(String.fromCharCode(...hmacSha256(utf8.encode(securityKey), utf8.encode(text))));
}
