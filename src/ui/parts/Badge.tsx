import type { JSX } from 'preact';
import type { Status } from '../text/offer.js';

/** It keeps its element when there is no status, so that a tile's shape never changes. */
export function Badge({ status }: { status?: Status }): JSX.Element {
  return <span class={status ? `badge ${status.tone}` : 'badge none'}>{status?.text || ''}</span>;
}
