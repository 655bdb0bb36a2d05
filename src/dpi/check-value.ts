import Base64 from 'crypto-js/enc-base64.js';
import hmacSha256 from 'crypto-js/hmac-sha256.js';

/** DPI's signature: the Base64 HMAC-SHA256 of the parts run together. A missing part adds nothing. */
export function checkValue(securityKey: string, parts: unknown[]): string {
  const text = parts.map((part) => (typeof part === 'object' ? '' : part)).join('');
  return Base64.stringify(hmacSha256(text, securityKey));
}
