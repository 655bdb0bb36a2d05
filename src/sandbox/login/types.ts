export interface SandboxLoginOptions {
  /** `ES256`, with a JWKS, where the engine has Web Crypto. Otherwise `HS256`, with a shared secret. */
  algorithm?: 'ES256' | 'HS256';
  /** How often a TV may ask whether its code was approved; 1 unless set. */
  intervalSeconds?: number;
}

/** `down` answers 503 until it is cleared. The others spoil the next request for tokens, once. */
export type LoginFault = 'down' | 'slow-down' | 'lost-reply';

/** A code that a TV is showing. */
export interface SandboxLoginCode {
  userCode: string;
  expiresAt: number;
}

/** A TV that has been signed in. */
export interface SandboxLoginDevice {
  userId: string;
  activatedAt: number;
}

/** The `auth` option of a checkout server that checks this login's tokens. */
export interface SandboxLoginAuth {
  mode: 'jwt';
  issuer: string;
  audience: string;
  jwksUrl?: string;
  secret?: string;
}

/**
 * The seller's own login, with sign-in by code. `sandbox.fetch` answers for it, and these methods are the
 * viewer's phone. A method that is given no code takes the newest that waits.
 *
 * @example
 * const account = createAccount({ issuer: sandbox.login.issuer, clientId: 'tv', fetch: sandbox.fetch });
 * // Once the TV shows its code:
 * sandbox.login.approve({ userId: 'member-1' });
 */
export interface SandboxLogin {
  readonly issuer: string;
  /** Give the `loginUrl` of `serveSandbox` for tokens that were fetched over HTTP. */
  serverAuth(issuer?: string): SandboxLoginAuth;
  /** The codes that wait for a phone, oldest first. */
  codes(): SandboxLoginCode[];
  /** Signs the TV in, as `member-1` unless another is named. A wrong code throws, and the right one still waits. */
  approve(choice?: { userCode?: string; userId?: string }): void;
  refuse(userCode?: string): void;
  /** Ends a code now, as its time running out would. */
  expire(userCode?: string): void;
  devices(): SandboxLoginDevice[];
  /** Signs out one user's TVs from the web, or everyone's. Each learns of it when it next refreshes its token. */
  deactivate(userId?: string): void;
  /** An access token with no sign-in, good for an hour on the sandbox's clock. */
  tokenFor(userId: string, issuer?: string): Promise<string>;
  setFault(fault: LoginFault | null): void;
  fault(): LoginFault | null;
}

export interface SavedCode extends SandboxLoginCode {
  deviceCode: string;
  clientId: string;
  scope: string;
  audience?: string;
  approvedFor?: string;
  refused?: boolean;
}

export interface SavedDevice extends SandboxLoginDevice, Pick<SavedCode, 'clientId' | 'scope' | 'audience'> {
  id: string;
  /** Counts refreshes. Only the latest refresh token works. */
  generation: number;
}

export interface SavedLogin {
  codes: SavedCode[];
  devices: SavedDevice[];
  fault: LoginFault | null;
}

/** The private key of ES256, with its public half in `x` and `y`. */
export type SigningKey = JsonWebKey & { kid: string };
