import { generate } from 'lean-qr/nano';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { useUi } from '../context.js';

/** The blank squares that a scanner needs on each side. */
const MARGIN = 4;
/** A longer address makes a code too fine to scan from a sofa. */
const LONGEST_LINK = 500;

/** What a phone should open, if the text is a web or e-mail address. */
export function linkOf(text: string): string | undefined {
  if (text.length > LONGEST_LINK) return undefined;
  if (/^(https?:\/\/|mailto:|tel:)\S+$/i.test(text)) return text;
  if (/^[^\s@/]+@[^\s@/]+\.\w+$/.test(text)) return `mailto:${text}`;
  return /^([a-z\d-]+\.)+[a-z]{2,}(\/\S*)?$/i.test(text) ? `https://${text}` : undefined;
}

function draw(link: string): { side: number; path: string } {
  const code = generate(link);
  let path = '';
  for (let y = 0; y < code.size; y++) {
    for (let x = 0; x < code.size; x++) if (code.get(x, y)) path += `M${x + MARGIN} ${y + MARGIN}h1v1h-1z`;
  }
  return { side: code.size + 2 * MARGIN, path };
}

/** An address to follow on a phone, as a QR code where it can be one, and in writing. */
export function Address({ address }: { address: string }): JSX.Element {
  const { t } = useUi().text;
  const link = linkOf(address);
  return (
    <>
      {link && <QrCode link={link} />}
      {link && <p>{t('help.scan')}</p>}
      <p class="address" dir="ltr">
        {address}
      </p>
    </>
  );
}

/** The address is always written beside it, so Voice Guide skips it. */
export function QrCode({ link }: { link: string }): JSX.Element {
  const { side, path } = useMemo(() => draw(link), [link]);
  return (
    <svg class="qr" viewBox={`0 0 ${side} ${side}`} aria-hidden="true">
      <path d={path} />
    </svg>
  );
}
