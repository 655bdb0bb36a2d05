const SMALLEST_SIDE = 117;

export const ICON_RULE = `a PNG of ${SMALLEST_SIDE}×${SMALLEST_SIDE} pixels or more`;

export function isUsableIcon(icon: Buffer = Buffer.alloc(0)): boolean {
  // A PNG opens with its mark, and has its width and height at bytes 16 and 20.
  const isPng = icon.length >= 24 && icon.toString('latin1', 0, 4) === '\x89PNG';
  return isPng && Math.min(icon.readUInt32BE(16), icon.readUInt32BE(20)) >= SMALLEST_SIDE;
}
