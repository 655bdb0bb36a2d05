import { userInfo } from 'node:os';
import type { ServerContext } from '../server/core/feature.js';
import { ledgerOptionsOf, salesOptions } from '../server/from-project.js';
import type { CheckoutServerOptions } from '../server/index.js';
import type { Operator } from '../server/platform/http/routes.js';
import { openServer } from '../server/server.js';
import { NO_SECURITY_KEY } from '../server/sources/samsung-checkout/options.js';
import type { Project } from '../settings/project.js';

const ignore = (): void => {};

/** A container may run under a user who has no name. */
function systemUser(): string {
  try {
    return process.env.SUDO_USER || userInfo().username;
  } catch {
    return 'unknown user';
  }
}

/** Who a command is in the audit log. Whoever can open the database can do anything. */
export const COMMAND_ACTOR: Operator = { name: `command (${systemUser()})`, role: 'admin' };

/** Works on the server's database as a server that serves nothing, and leaves scheduled work to the real one. */
export async function withLedger(
  project: Project,
  options: Partial<CheckoutServerOptions>,
  work: (context: ServerContext) => Promise<void>,
): Promise<void> {
  const { server, context } = await openServer(
    {
      ...salesOptions(project.settings),
      ...ledgerOptionsOf(project),
      securityKey: NO_SECURITY_KEY,
      auth: { mode: 'samsung-uid' },
      backgroundWork: false,
      logger: { info: ignore, warn: ignore, error: ignore },
      ...options,
    },
    { onlyCurrent: true },
  );
  try {
    await work(context);
  } finally {
    await server.close();
  }
}
