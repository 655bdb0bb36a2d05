import { CheckoutError, toCheckoutError } from '../base/error.js';
import { asFields, asList, asText } from '../base/fields.js';
import { withTimeout } from '../base/timeout.js';
import { claimsOf, type LoginClient, loginError } from './login-client.js';
import { signInByCode } from './sign-in.js';
import type { Account, AccountState, Login, LoginStorage, SavedAccount } from './types.js';

/** These say that the login is over. Any other refusal is a fault of the login or of its settings. */
const FINAL_REFUSALS = ['invalid_grant', 'access_denied', 'expired_token', 'invalid_token'];
const RENEW_EARLY_MS = 60_000;
const RETRY_MS = 30_000;

/**
 * The latest check of each login, by its storage key. A login may end when a rotated token comes twice, so two
 * accounts in one page take turns.
 */
const latestChecks = new Map<string, Promise<unknown>>();

function readSaved(value: unknown): SavedAccount {
  const { login, toRevoke } = asFields(value) || {};
  const { userId, accessToken } = asFields(login) || {};
  return {
    login: asText(userId) && asText(accessToken) ? (login as Login) : undefined,
    toRevoke: asList(toRevoke).map(String),
  };
}

/** A clock that has gone back says nothing of the token's age. */
function isValid({ receivedAt, lifetimeMs }: Login, marginMs = 0): boolean {
  const age = Date.now() - receivedAt;
  return age >= 0 && age < lifetimeMs - Math.min(marginMs, lifetimeMs / 2);
}

export function openAccount(key: string, client: LoginClient, storage: LoginStorage): Account {
  const listeners = new Set<(state: AccountState) => void>();
  let state: AccountState = { status: 'loading', userId: storage.lastUserId() };
  let saved: SavedAccount = { toRevoke: [] };
  /** Counts changes made here, so that a slower read or save can tell that it is out of date. */
  let changes = 0;
  let changesOnDisk = 0;
  let checking: Promise<void> | undefined;
  /** A retry for the sake of storage must not rotate a token that it cannot save. */
  let renewalDue = true;
  let retry: ReturnType<typeof setTimeout> | undefined;
  const revoking = new Set<string>();
  let revocationRetry: ReturnType<typeof setTimeout> | undefined;
  let stopSignIn: (() => void) | undefined;
  let disposed = false;

  function tell(listener: (state: AccountState) => void): void {
    try {
      listener(state);
    } catch (error) {
      // A fault in the seller's listener must not keep a new token from being saved.
      console.error(error);
    }
  }

  function publish(error?: CheckoutError): void {
    const { userId, name } = saved.login || {};
    const status = userId ? 'signed-in' : 'signed-out';
    if (status === state.status && userId === state.userId && name === state.name && error === state.error)
      return;
    state = { status, userId, name, error };
    listeners.forEach(tell);
  }

  function retryLater(cause: unknown): CheckoutError {
    const error = toCheckoutError(cause);
    publish(error);
    clearTimeout(retry);
    if (!disposed) retry = setTimeout(() => check().catch(() => {}), RETRY_MS);
    return error;
  }

  async function save(): Promise<void> {
    const saving = changes;
    await storage.save(saved);
    changesOnDisk = saving;
  }

  async function load(): Promise<void> {
    if (changes !== changesOnDisk) return save();
    const before = changes;
    const found = readSaved(await storage.load());
    if (changes === before) saved = found;
    publish(state.error);
  }

  /** Replaces the login. `ended` is one whose token the login must be told to revoke. */
  function change(login?: Login, ended?: Login): Promise<void> {
    const token = ended && (ended.refreshToken || ended.accessToken);
    saved = { login, toRevoke: saved.toRevoke.concat(token || []) };
    changes++;
    return save();
  }

  async function revoke(token: string): Promise<void> {
    revoking.add(token);
    try {
      await client.revoke(token);
      // Saving must not bring back a token that another account has rotated meanwhile.
      await load();
      saved = { ...saved, toRevoke: saved.toRevoke.filter((other) => other !== token) };
      await change(saved.login).catch(retryLater);
    } catch {
      clearTimeout(revocationRetry);
      if (!disposed) revocationRetry = setTimeout(revokeEnded, RETRY_MS);
    }
    revoking.delete(token);
  }

  /** It never rejects, and has its own retries: an old token is no concern of whoever is signed in now. */
  function revokeEnded(): Promise<unknown> {
    return Promise.all(saved.toRevoke.filter((token) => !revoking.has(token)).map(revoke));
  }

  /** Revoking the same user's other token may end this login too, where they share a grant. */
  const ofAnotherUser = (other?: Login, login?: Login): Login | undefined =>
    other?.userId === login?.userId ? undefined : other;

  /** Asks the login whether it still stands, which renews its tokens too. */
  async function renew(login: Login): Promise<void> {
    const isCurrent = (): boolean => saved.login?.accessToken === login.accessToken;
    if (!login.refreshToken) {
      // A JWT is meant for another API, and the login may refuse it although it is good.
      const canAsk = isValid(login) && !claimsOf(login.accessToken);
      if (canAsk && (await client.userInfo(login.accessToken)) === 'refused' && isCurrent()) await change();
      return;
    }
    const answer = await client.refresh(login, login.refreshToken);
    if (isCurrent() && !answer.login && !FINAL_REFUSALS.includes(answer.refusal)) {
      throw loginError(`The login did not renew the token (${answer.refusal}).`, true);
    }
    renewalDue = false;
    await (isCurrent()
      ? change(answer.login)
      : change(saved.login, ofAnotherUser(answer.login, saved.login)));
  }

  function check(): Promise<void> {
    async function run(): Promise<void> {
      try {
        // Another account, or another page of the app, may have rotated the token since it was read.
        await load().catch((cause) => {
          if (!saved.login) throw cause;
        });
        if (saved.login && renewalDue) await renew(saved.login);
        renewalDue = false;
        if (changes !== changesOnDisk) await save();
        clearTimeout(retry);
        publish();
      } catch (cause) {
        throw retryLater(cause);
      } finally {
        checking = undefined;
        revokeEnded();
      }
    }
    if (!checking) {
      checking = Promise.resolve(latestChecks.get(key)).then(run, run);
      latestChecks.set(key, checking);
    }
    return checking;
  }

  async function accept(login: Login): Promise<void> {
    if (!login.refreshToken) {
      console.warn('createAccount: the login gave no refresh token. Allow the scope "offline_access".');
    }
    if (!login.name) {
      const info = await client.userInfo(login.accessToken).catch(() => undefined);
      if (info !== 'refused') login.name = info?.name;
    }
    await loaded;
    await change(login, ofAnotherUser(saved.login, login)).then(() => publish(), retryLater);
    revokeEnded();
  }

  const loaded = load().catch(retryLater);
  loaded.then(check).catch(() => {});

  return {
    userId: () => state.userId,
    getState: () => state,
    subscribe(listener) {
      listeners.add(listener);
      tell(listener);
      return () => void listeners.delete(listener);
    },

    async getToken({ refresh = false } = {}) {
      await loaded;
      const before = saved.login;
      let failure: unknown;
      if (before && (refresh || !isValid(before, RENEW_EARLY_MS))) {
        renewalDue = true;
        await withTimeout('The login', check()).catch((cause) => {
          failure = cause;
        });
      }
      const { login } = saved;
      // The caller asked on behalf of the user of that moment, and must not be given the next one's token.
      if (!login || login.userId !== before?.userId) {
        throw new CheckoutError('signed-out', 'Nobody is signed in.');
      }
      const stillRefused =
        refresh && login.accessToken === before.accessToken && (failure || !login.refreshToken);
      if (isValid(login) && !stillRefused) return login.accessToken;
      throw failure || new CheckoutError('unauthorized', 'The sign-in has expired. Sign in again.');
    },

    startSignIn(listener) {
      stopSignIn?.();
      stopSignIn = signInByCode(client, accept, listener);
      return stopSignIn;
    },

    async signOut() {
      stopSignIn?.();
      if (state.status === 'loading') await loaded;
      const saving = change(undefined, saved.login);
      publish();
      await saving.catch((cause) => Promise.reject(retryLater(cause)));
      await revokeEnded();
    },

    dispose() {
      disposed = true;
      stopSignIn?.();
      clearTimeout(retry);
      clearTimeout(revocationRetry);
      listeners.clear();
    },
  };
}
