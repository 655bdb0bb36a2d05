import type { ConsoleSession } from '../server/features/operators/types.js';
import type { Operations } from '../server/index.js';

export type OperationName = keyof Operations;
type Input<Name extends OperationName> = NonNullable<Parameters<Operations[Name]>[0]> & { reason?: string };
type Output<Name extends OperationName> = Awaited<ReturnType<Operations[Name]>>;

/** The server's operations, as one signed-in operator may call them. */
export interface Api {
  call<Name extends OperationName>(name: Name, input: Input<Name>): Promise<Output<Name>>;
  allows(name: string): boolean;
}

class Refusal extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

const TIMEOUT_MS = 60_000;

/** The path is relative to the page, so the server can be mounted anywhere. */
async function post<Reply>(path: string, token: string, body: object = {}): Promise<Reply> {
  const response = await fetch(path, {
    method: 'POST',
    headers: { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch(() => {
    throw new Error('The server did not answer. Check your connection. It is safe to try again.');
  });
  const reply = await response.json().catch(() => undefined);
  if (response.ok && reply) return reply;
  throw new Refusal(reply?.error?.message ?? `The server answered ${response.status}.`, response.status);
}

export const hasStatus = (error: unknown, status: number): boolean =>
  error instanceof Refusal && error.status === status;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Swaps a key, or a link's ticket, for a session. */
export const signIn = (secret: string): Promise<ConsoleSession> => post('console/sign-in', secret);

export const signOut = ({ token }: ConsoleSession): Promise<unknown> => post('console/sign-out', token);

export function createApi({ token, operations }: ConsoleSession, onEnded: () => void): Api {
  return {
    allows: (name) => operations.includes(name),
    async call<Name extends OperationName>(name: Name, input: Input<Name>): Promise<Output<Name>> {
      const route = name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
      try {
        return await post<Output<Name>>(`v1/admin/${route}`, token, input);
      } catch (error) {
        if (hasStatus(error, 401)) onEnded();
        throw error;
      }
    },
  };
}
