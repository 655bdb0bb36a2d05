import { useEffect, useState } from 'preact/hooks';

export type Route = { page: 'front' | 'audit' } | { page: 'customer'; customerId: string };

/** An ID may hold half of a surrogate pair, which a URL can carry only once JSON has escaped it. */
export const customerLink = (customerId: string): string =>
  `#/customer/${encodeURIComponent(JSON.stringify(customerId).slice(1, -1))}`;

function routeOf(hash: string): Route {
  if (hash === '#/audit') return { page: 'audit' };
  const id = /^#\/customer\/(.+)$/.exec(hash)?.[1];
  try {
    return id
      ? { page: 'customer', customerId: JSON.parse(`"${decodeURIComponent(id)}"`) }
      : { page: 'front' };
  } catch {
    return { page: 'front' };
  }
}

export function useRoute(): Route {
  const [route, setRoute] = useState(() => routeOf(location.hash));
  useEffect(() => {
    const follow = (): void => setRoute(routeOf(location.hash));
    follow();
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return route;
}
