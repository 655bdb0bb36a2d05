import Base64 from 'crypto-js/enc-base64.js';
import hmacSha256 from 'crypto-js/hmac-sha256.js';

/** DPI's signature: the Base64 HMAC-SHA256 of the parts run together. A missing part adds nothing. */
export function checkValue(securityKey: string, parts: unknown[]): string {
  const text = parts.map((part) => (typeof part === 'object' ? '' : part)).join('');
  return Base64.stringify(hmacSha256(wellFormed(text), wellFormed(securityKey)));
}

/** crypto-js throws on half of a surrogate pair, which UTF-8 spells as the replacement character. */
function wellFormed(text: string): string {
  return text.replace(/[\ud800-\udfff]/gu, '\ufffd');
}
