import { DPI_PATHS } from '../faults.js';

const SAMSUNG_CHECKOUT = /(^|\.)samsungcheckout\.com\.?$/;

/** Samsung's hosts, and DPI's calls at another address, such as a proxy that would pass them on to Samsung. */
export function isDpiUrl({ hostname, pathname, href }: URL, dpiUrl?: string): boolean {
  if (SAMSUNG_CHECKOUT.test(hostname)) return true;
  const underDpiUrl = dpiUrl !== undefined && href.startsWith(new URL(dpiUrl).href);
  return DPI_PATHS.some((path) => pathname.endsWith(underDpiUrl ? `/${path}` : `/openapi/${path}`));
}
