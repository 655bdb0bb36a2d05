import { describe } from '../../base/error.js';
import { CALL_TIMEOUT_MS } from '../../base/timeout.js';
import { type Finding, fail, ok, warn } from '../finding.js';

/** Asks the seller's server for its health, which needs no key and changes nothing. */
export async function checkServer(serverUrl: string): Promise<Finding[]> {
  const url = `${serverUrl.replace(/\/+$/, '')}/healthz`;
  try {
    const response = await fetch(url, { redirect: 'manual', signal: AbortSignal.timeout(CALL_TIMEOUT_MS) });
    await response.body?.cancel();
    if (response.ok) return [ok(`${url} answers.`)];
    return response.status >= 500
      ? [fail(`${url} answered HTTP ${response.status}. See the server's log.`)]
      : [warn(`${url} answered HTTP ${response.status}. Check that "serverUrl" is the store's server.`)];
  } catch (error) {
    const reason = describe((error as Error).cause ?? error);
    return [fail(`${url} cannot be reached (${reason}). Start the server, or correct "serverUrl".`)];
  }
}
