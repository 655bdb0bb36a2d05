// Written apart from the client's check values, so that a mistake in one cannot hide in the other.
// WebCrypto will not do: it is asynchronous, and absent from pages that are not secure.

const BLOCK = 64;

const PRIMES: number[] = [];
for (let n = 2; PRIMES.length < 64; n++) if (PRIMES.every((prime) => n % prime !== 0)) PRIMES.push(n);

// FIPS 180-4 defines its constants as the first 32 bits of the fractions of these roots.
const fraction = (root: number): number => ((root % 1) * 2 ** 32) | 0;
const INITIAL = PRIMES.slice(0, 8).map((prime) => fraction(Math.sqrt(prime)));
const ROUNDS = PRIMES.map((prime) => fraction(Math.cbrt(prime)));

const rotate = (word: number, bits: number): number => (word >>> bits) | (word << (32 - bits));

function join(first: Uint8Array, second: Uint8Array, length = first.length + second.length): Uint8Array {
  const bytes = new Uint8Array(length);
  bytes.set(first);
  bytes.set(second, first.length);
  return bytes;
}

function compress(hash: DataView, block: DataView): void {
  const schedule = new DataView(new ArrayBuffer(ROUNDS.length * 4));
  const word = (index: number): number => schedule.getInt32(index * 4);
  let [a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0] = INITIAL.map((_, i) => hash.getInt32(i * 4));
  ROUNDS.forEach((constant, i) => {
    if (i < 16) schedule.setInt32(i * 4, block.getInt32(i * 4));
    else {
      const x = word(i - 15);
      const y = word(i - 2);
      const mixed = (rotate(x, 7) ^ rotate(x, 18) ^ (x >>> 3)) + (rotate(y, 17) ^ rotate(y, 19) ^ (y >>> 10));
      schedule.setInt32(i * 4, word(i - 16) + word(i - 7) + mixed);
    }
    const t1 = h + (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + ((e & f) ^ (~e & g)) + constant + word(i);
    const t2 = (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
    [h, g, f, e, d, c, b, a] = [g, f, e, (d + t1) | 0, c, b, a, (t1 + t2) | 0];
  });
  [a, b, c, d, e, f, g, h].forEach((value, i) => {
    hash.setInt32(i * 4, hash.getInt32(i * 4) + value);
  });
}

function sha256(message: Uint8Array): Uint8Array {
  const padded = join(message, Uint8Array.of(0x80), Math.ceil((message.length + 9) / BLOCK) * BLOCK);
  new DataView(padded.buffer).setUint32(padded.length - 4, message.length * 8);
  const hash = new DataView(new ArrayBuffer(32));
  INITIAL.forEach((value, i) => {
    hash.setInt32(i * 4, value);
  });
  for (let at = 0; at < padded.length; at += BLOCK) compress(hash, new DataView(padded.buffer, at, BLOCK));
  return new Uint8Array(hash.buffer);
}

/** Base64 of the HMAC-SHA256 of the parts, joined, in UTF-8. */
export function checkValue(key: string, parts: (string | number)[]): string {
  const encoder = new TextEncoder();
  const keyBytes = encoder.encode(key);
  const block = join(keyBytes.length > BLOCK ? sha256(keyBytes) : keyBytes, new Uint8Array(0), BLOCK);
  const pad = (mask: number): Uint8Array => block.map((byte) => byte ^ mask);
  const inner = sha256(join(pad(0x36), encoder.encode(parts.join(''))));
  return btoa(String.fromCharCode(...Array.from(sha256(join(pad(0x5c), inner)))));
}
