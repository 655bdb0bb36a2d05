import type { Sandbox } from '../types.js';
import { WEB_PLANS_PATH, type WebPlansReport } from './messages.js';

/**
 * Plays the seller's back end, which tells the server of plans on the web. The returned function reports what
 * has changed, one report at a time. It never rejects: what could not be reported goes with the next.
 */
export function webPlansReporter(sandbox: Sandbox, send: typeof fetch): () => Promise<void> {
  /** The latest report that arrived, by server type and customer, since each zone has its own server. */
  const reported = new Map<string, string>();
  let latest = Promise.resolve();

  async function reportChanges(): Promise<void> {
    // A website that is down tells nobody.
    if (sandbox.web.fault()) return;
    for (const customerId of new Set(sandbox.web.plans().map((plan) => plan.customerId))) {
      const plans = sandbox.web.plans(customerId).map(({ customerId: _, ...plan }) => plan);
      const body = JSON.stringify({ customerId, plans } satisfies WebPlansReport);
      const key = `${sandbox.status().serverType} ${customerId}`;
      if (reported.get(key) === body) continue;
      const { ok } = await send(WEB_PLANS_PATH, { method: 'POST', body });
      if (ok) reported.set(key, body);
    }
  }

  return () => {
    latest = latest.then(reportChanges).catch(() => {});
    return latest;
  };
}
