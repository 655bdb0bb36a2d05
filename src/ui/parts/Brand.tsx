import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { useUi } from '../context.js';

/** The logo waits for the first products, so as not to hold them up, but no longer than this. */
const LOGO_WAIT_MS = 600;

/** The seller's logo and name. A wordmark stands alone, unless it fails to load. */
export function Brand({ pictured }: { pictured: boolean }): JSX.Element {
  const { options, text } = useUi();
  const name = text.localize(options.name);
  const [failed, setFailed] = useState(false);
  const [waited, setWaited] = useState(false);
  useLayoutEffect(() => {
    if (pictured) return undefined;
    const timer = setTimeout(() => setWaited(true), LOGO_WAIT_MS);
    return () => clearTimeout(timer);
  }, [pictured]);
  const logo = failed ? undefined : options.logo;
  const alone = !!logo && options.wordmark;
  return (
    <>
      {logo && (
        <span class={alone ? 'logo wordmark' : 'logo'}>
          {(pictured || waited) && <img src={logo} alt={alone ? name : ''} onError={() => setFailed(true)} />}
        </span>
      )}
      {!alone && (
        <span class="brand line" dir="auto">
          {name}
        </span>
      )}
    </>
  );
}
