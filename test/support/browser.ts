import { chromium } from '@playwright/test';
import { findChromium } from '../../scripts/chromium.mjs';

export const chromiumPath: string | undefined = findChromium(chromium.executablePath());

/** No test can reach Samsung, or any other host, even by mistake. */
export const chromiumArgs: string[] = [
  '--disable-background-networking',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** For `chromium.launch` and `launchPersistentContext`. */
export const launchOptions = { executablePath: chromiumPath, args: chromiumArgs };
