/**
 * SHA-256 and its HMAC, after FIPS 180-4 and RFC 2104. The smallest kept library costs a fifth of the
 * library's size budget, and `crypto.subtle` is missing from pages served over plain HTTP.
 */

const BLOCK_BYTES = 64;

const PRIMES: number[] = [];
for (let candidate = 2; PRIMES.length < 64; candidate++) {
  if (PRIMES.every((prime) => candidate % prime)) PRIMES.push(candidate);
}
/** The standard's constants are the first 32 bits of the fractions of these roots. */
const fractionBits = (root: number): number => ((root % 1) * 2 ** 32) | 0;
const ROUND_CONSTANTS = PRIMES.map((prime) => fractionBits(Math.cbrt(prime)));
const INITIAL_HASH = PRIMES.slice(0, 8).map((prime) => fractionBits(Math.sqrt(prime)));

type Words = [number, number, number, number, number, number, number, number];

const rotate = (word: number, bits: number): number => (word >>> bits) | (word << (32 - bits));

function sha256(head: Uint8Array, tail: Uint8Array): Uint8Array {
  const length = head.length + tail.length;
  const padded = new Uint8Array(Math.ceil((length + 9) / BLOCK_BYTES) * BLOCK_BYTES);
  const blocks = new DataView(padded.buffer);
  padded.set(head);
  padded.set(tail, head.length);
  padded[length] = 0x80;
  blocks.setUint32(padded.length - 4, length * 8);

  const schedule = new Int32Array(64);
  const word = (index: number): number => schedule[index] as number;
  let hash = INITIAL_HASH;
  for (let start = 0; start < padded.length; start += BLOCK_BYTES) {
    let [a, b, c, d, e, f, g, h] = hash as Words;
    for (let round = 0; round < 64; round++) {
      if (round < 16) schedule[round] = blocks.getInt32(start + round * 4);
      else {
        const early = word(round - 15);
        const late = word(round - 2);
        schedule[round] =
          word(round - 16) +
          word(round - 7) +
          (rotate(early, 7) ^ rotate(early, 18) ^ (early >>> 3)) +
          (rotate(late, 17) ^ rotate(late, 19) ^ (late >>> 10));
      }
      const mixed =
        h +
        (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) +
        ((e & f) ^ (~e & g)) +
        (ROUND_CONSTANTS[round] as number) +
        word(round);
      const next = mixed + (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
      h = g;
      g = f;
      f = e;
      e = (d + mixed) | 0;
      d = c;
      c = b;
      b = a;
      a = next | 0;
    }
    hash = [a, b, c, d, e, f, g, h].map((value, index) => (value + (hash[index] as number)) | 0);
  }
  return new Uint8Array(32).map((_, index) => (hash[index >> 2] as number) >> (24 - 8 * (index & 3)));
}

export function hmacSha256(key: Uint8Array, message: Uint8Array): Uint8Array {
  const block = new Uint8Array(BLOCK_BYTES);
  block.set(key.length > BLOCK_BYTES ? sha256(key, new Uint8Array(0)) : key);
  const padded = (pad: number): Uint8Array => block.map((byte) => byte ^ pad);
  return sha256(padded(0x5c), sha256(padded(0x36), message));
}
