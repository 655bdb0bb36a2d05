import { readFile } from 'node:fs/promises';
import { CheckoutError } from '../../../base/error.js';
import { defineFeature } from '../../core/feature.js';
import type { Route } from '../../platform/http/routes.js';

/** The package's root is as far up from src/ as from lib/. */
const BUNDLES = new URL('../../../../lib/web/', import.meta.url);

/** The page runs only its own script, calls only its own server, and cannot turn text into markup. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "connect-src 'self'",
  'font-src data:',
  'img-src data:',
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join('; ');

const HEADERS = {
  'Content-Security-Policy': POLICY,
  'X-Frame-Options': 'DENY',
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Cache-Control': 'no-store',
};

/** Every address is relative, so the page works wherever the server is mounted. */
const PAGE = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>Support console</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="console/console.css">
<script defer src="console/console.js"></script>
</head>
<body></body>
</html>
`;

function readBundle(file: string): Promise<string> {
  return readFile(new URL(file, BUNDLES), 'utf8').catch((cause) => {
    const message = `The console needs lib/web/${file} of the tizen-checkout package. If you bundle your server, leave that package out of the bundle.`;
    throw new CheckoutError('invalid-settings', message, { cause });
  });
}

function get(path: string, answer: () => Promise<Response>): Route {
  return { name: 'console', method: 'GET', path, access: 'public', forOperators: true, answer };
}

function file(path: string, type: string, read: () => string | Promise<string>): Route {
  const headers = { ...HEADERS, 'Content-Type': `${type}; charset=utf-8` };
  return get(path, async () => new Response(await read(), { headers }));
}

/** Serves the support console's page, which holds no data and does everything through the operations. */
export const supportConsole = defineFeature({
  start: () => ({
    routes: [
      file('/console', 'text/html', () => PAGE),
      get(
        '/console/',
        async () => new Response(null, { status: 302, headers: { ...HEADERS, Location: '../console' } }),
      ),
      file('/console/console.js', 'text/javascript', () => readBundle('console.js')),
      file('/console/console.css', 'text/css', () => readBundle('console.css')),
    ],
  }),
});
