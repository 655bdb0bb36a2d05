import type { CheckoutError } from '../base/error.js';

/** The addresses of a login that has no discovery document. */
export interface LoginEndpoints {
  /** Gives out codes. */
  deviceAuthorization: string;
  token: string;
  /** Without it, signing out only forgets the tokens. */
  revocation?: string;
  /** Gives the viewer's name, where the ID token has none. */
  userInfo?: string;
}

export interface AccountOptions {
  /** Your login's address. It serves `/.well-known/openid-configuration`, unless `endpoints` is set. */
  issuer?: string;
  /** A public client of your login, with the device flow and refresh tokens turned on. */
  clientId: string;
  /** The default is `openid offline_access`, with `profile` and `email` where the login lists them. */
  scope?: string;
  /** The API that tokens are for. Auth0 gives a JWT only when it is set. */
  audience?: string;
  endpoints?: LoginEndpoints;
  /** Replaces the global `fetch`. */
  fetch?: typeof fetch;
}

export interface AccountState {
  /** `loading` lasts for the moment at launch in which the TV's storage is read. */
  status: 'loading' | 'signed-in' | 'signed-out';
  /** While `loading`, it is the user of the last launch, and not yet certain. */
  userId?: string;
  /** An e-mail address or a name to show, where the login gave one. */
  name?: string;
  /** Why the login could not be checked, read or saved. That is tried again, and signs nobody out. */
  error?: CheckoutError;
}

/** Where a sign-in by code stands. The last three stages end it. */
export type SignInStep =
  | { stage: 'starting' }
  | {
      stage: 'waiting';
      /** What the viewer types on their phone. */
      userCode: string;
      /** Where they type it. */
      url: string;
      /** The address for a QR code. It holds the code too, where the login offers that. */
      qrUrl: string;
      /** It replaces a code that expired. */
      renewed: boolean;
      /** The login cannot be reached just now. The code still holds. */
      error?: CheckoutError;
    }
  | { stage: 'signed-in' }
  | { stage: 'refused' }
  | { stage: 'failed'; error: CheckoutError };

/** The viewer's account with your own login. */
export interface Account {
  /** The `sub` of whoever is signed in. */
  userId(): string | undefined;
  getState(): AccountState;
  /** Calls the listener now and after every change. Returns the way to stop. */
  subscribe(listener: (state: AccountState) => void): () => void;
  /**
   * An access token for our server or your own API. Pass `refresh` when that refused the last one.
   * It rejects with `signed-out` when nobody is signed in, and `unauthorized` when they must sign in again.
   */
  getToken(options?: { refresh?: boolean }): Promise<string>;
  /** Starts a sign-in by code, for a screen of your own. Returns the way to stop it. */
  startSignIn(listener: (step: SignInStep) => void): () => void;
  /** Signs out at once, and resolves when that is saved and the login has been told, if it can be reached. */
  signOut(): Promise<void>;
  /** Stops timers and listeners. */
  dispose(): void;
}

/** What a sign-in leaves behind. */
export interface Login {
  userId: string;
  name?: string;
  accessToken: string;
  refreshToken?: string;
  /** By the TV's clock, which may be wrong, so only the time since then counts. */
  receivedAt: number;
  lifetimeMs: number;
}

export interface SavedAccount {
  login?: Login;
  /** Tokens of earlier logins that the login has not yet been told to revoke. */
  toRevoke: string[];
}

export interface LoginStorage {
  /** The user of the last save, read without waiting. A power cut can leave it out of date. */
  lastUserId(): string | undefined;
  load(): Promise<unknown>;
  /** Resolves when it is on disk. */
  save(account: SavedAccount): Promise<void>;
}
