const DECLARED = /^<\?xml[^>]*encoding\s*=\s*["']([\w-]+)|<meta[^>]*charset\s*=\s*["']?([\w-]+)/i;

function encodingOf(bytes: Buffer): string {
  const [first, second] = bytes;
  // Without a byte-order mark, UTF-16 shows by the zero half of the first character, which is ASCII.
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  if (first === 0xef) return 'utf-8';
  const [, inXml, inHtml] = DECLARED.exec(bytes.toString('latin1', 0, 1024)) ?? [];
  const declared = inXml ?? inHtml ?? 'utf-8';
  // A declaration that reads as ASCII cannot be in UTF-16, whatever it says.
  return /^utf-?16/i.test(declared) ? 'utf-8' : declared;
}

/** The text of an app's file, in the encoding that it marks or declares. The package gets the bytes unchanged. */
export function decodeText(bytes: Buffer): string {
  try {
    return new TextDecoder(encodingOf(bytes)).decode(bytes);
  } catch {
    // The declared encoding is unknown, and what the checks read is ASCII.
    return bytes.toString('utf8');
  }
}
