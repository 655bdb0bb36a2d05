import { type CheckoutError, toCheckoutError } from '../base/error.js';
import { type DeviceCode, type LoginClient, loginError, type TokenAnswer } from './login-client.js';
import type { Login, SignInStep } from './types.js';

/** RFC 8628 asks for this much more between polls after each `slow_down`. */
const SLOW_DOWN_MS = 5000;
const SLOWEST_POLL_MS = 30_000;

/** Shows codes and polls until the viewer approves or refuses one. Returns the way to stop. */
export function signInByCode(
  client: LoginClient,
  accept: (login: Login) => Promise<void>,
  listener: (step: SignInStep) => void,
): () => void {
  let stopped = false;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function report(step: SignInStep): void {
    if (!stopped) listener(step);
  }

  /** It never resolves once stopped, which ends whatever waits for it. */
  const pause = (ms: number): Promise<void> =>
    new Promise((resolve) => {
      if (!stopped) timer = setTimeout(resolve, ms);
    });

  async function awaitViewer(code: DeviceCode, renewed: boolean): Promise<TokenAnswer> {
    const { userCode, url, qrUrl, lifetimeMs } = code;
    const show = (error?: CheckoutError): void =>
      report({ stage: 'waiting', userCode, url, qrUrl, renewed, error });
    const shownAt = Date.now();
    let { intervalMs } = code;
    let failures = 0;
    show();
    for (;;) {
      await pause(Math.max(intervalMs, Math.min(intervalMs * 2 ** failures, SLOWEST_POLL_MS)));
      let answer: TokenAnswer;
      try {
        answer = await client.poll(code);
      } catch (cause) {
        const error = toCheckoutError(cause);
        if (!error.retryable) throw error;
        if (!failures++) show(error);
        continue;
      }
      if (failures) show();
      failures = 0;
      if (answer.login || answer.refusal === 'access_denied') return answer;
      // A login that has forgotten an old code calls it invalid, not expired.
      if (Date.now() - shownAt >= lifetimeMs) return { refusal: 'expired_token' };
      if (answer.refusal === 'slow_down') intervalMs += SLOW_DOWN_MS;
      else if (answer.refusal !== 'authorization_pending') return answer;
    }
  }

  async function run(): Promise<SignInStep> {
    for (let renewed = false; !stopped; renewed = true) {
      const { login, refusal } = await awaitViewer(await client.requestCode(), renewed);
      if (login) {
        // Also when Back came during this poll: the phone already says that the TV is signed in.
        await accept(login);
        return { stage: 'signed-in' };
      }
      if (refusal === 'access_denied') break;
      if (refusal !== 'expired_token') throw loginError(`The login ended the sign-in (${refusal}).`, true);
    }
    return { stage: 'refused' };
  }

  report({ stage: 'starting' });
  run().then(report, (cause) => report({ stage: 'failed', error: toCheckoutError(cause) }));
  return () => {
    stopped = true;
    clearTimeout(timer);
  };
}
