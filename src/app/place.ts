import { requestedLink } from '../tv/shell.js';
import type { Place } from '../ui/screens/StoreScreens.js';

const SAVED_PLACE = 'tizen-checkout:place';

/** Goes to a product's page, which may come back by the history or by opening the store anew. */
export function leaveFor(address: string, place: Place): void {
  try {
    sessionStorage.setItem(SAVED_PLACE, JSON.stringify(place));
  } catch {
    // With no storage the viewer comes back to the first tile.
  }
  location.assign(address);
}

/** Where the viewer was when they left for a product's page. It is given out once. */
export function takeSavedPlace(): Place | undefined {
  try {
    const place: Place | null = JSON.parse(sessionStorage.getItem(SAVED_PLACE) || 'null');
    if (place) sessionStorage.removeItem(SAVED_PLACE);
    return place?.store?.marks && place.purchases?.marks ? place : undefined;
  } catch {
    return undefined;
  }
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function productInQuery(query: string): string | undefined {
  const id = /(?:^|[?&])product=([^&#]+)/.exec(query)?.[1];
  return id && decode(id);
}

/** A link is a product's ID, `product=ID` or `{"product":"ID"}`. Samsung's samples differ on URI-encoding it. */
export function productInLink(link: string): string | undefined {
  const text = decode(link);
  if (!text.startsWith('{')) return productInQuery(link) || productInQuery(text) || text || undefined;
  try {
    const { product } = JSON.parse(text);
    return typeof product === 'string' ? product : undefined;
  } catch {
    return undefined;
  }
}

/** The details that a deep link asks for. At launch, the page's address may ask too. */
export function linkedPlace(query = ''): Place | undefined {
  const productId = productInLink(requestedLink()) || productInQuery(query);
  return productId ? { tab: 'store', productId } : undefined;
}
