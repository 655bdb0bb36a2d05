import { parseArgs } from 'node:util';
import { UnknownCustomer } from '../../server/core/ledger/update.js';
import { dpiOptionsOf, ledgerOptionsOf, salesOptions, someOptionsOf } from '../../server/from-project.js';
import { type CheckoutServerOptions, createCheckoutServer, type Operations } from '../../server/index.js';
import { loadProject, type Project } from '../../settings/project.js';
import { CommandError } from '../../tooling/error.js';
import { callOf, OPTIONS } from '../customer/actions.js';
import { describeResult, printableJson } from '../customer/report.js';

export const help = `Usage: tizen-checkout customer [ID] [ACTION] [--json]

Looks up a customer, or acts for them, in the server's database (DATABASE_URL and DPI_ZONE).
docs/operators.md explains each action.

  ID                          Their ledger and timeline. With --json, everything that is held
  --invoice INVOICE           The same, for whoever has that invoice
  ID --entitlements           Their entitlements and balances
  ID --refresh [--country US] Read their invoices from DPI now
  ID --grant, ID --revoke     With --request-id KEY [--note WHY] [--title TEXT], and either
                              --balance NAME --amount N, or --entitlement NAME [--ends-at TIME]
  ID --spend                  With --request-id KEY --balance NAME --amount N
  ID --cancel INVOICE         Stop a subscription from renewing [--country US]
  ID --erase                  Remove them from every table. It cannot be undone

  --held                      List the invoices that wait to be settled
  ID --settle INVOICE --title TITLE [--force]
                              Say which title one paid for. --force allows a dearer one, as after a coupon
  [ID] --events               List events [--status pending|failed]
  --resend EVENT|failed       Send an event again, or all that failed
  --galaxy-events             List Galaxy Store notifications [--outcome no-customer]
  ID --galaxy-assign EVENT    Give a Galaxy Store purchase to this customer
  --wallet-cards              List Wallet card states [--card-id CARD --ref-id REF]

Lists take --limit N and --offset N.`;

const SOURCE = 'The command cannot run';
const ignore = (): void => {};

/** A server that serves nothing and leaves scheduled work to the real one. It asks only for what the operation uses. */
function optionsFor(project: Project, operation: keyof Operations): CheckoutServerOptions {
  const callsDpi = operation === 'refresh' || operation === 'cancel';
  return {
    ...salesOptions(project.settings),
    ...ledgerOptionsOf(project),
    ...(callsDpi ? dpiOptionsOf(project, SOURCE) : { securityKey: 'not used' }),
    ...(/^(galaxy|wallet)/.test(operation) ? someOptionsOf(project, SOURCE, 'galaxyStore', 'wallet') : {}),
    auth: { mode: 'samsung-uid' },
    backgroundWork: false,
    logger: { info: ignore, warn: ignore, error: ignore },
  };
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
  const { operation, request } = callOf(values, positionals);
  const options = optionsFor(loadProject(), operation);
  const server = await createCheckoutServer(options);
  try {
    const result = await (server[operation] as (request: object) => Promise<object>)(request);
    if (values.json) return console.log(printableJson(result));
    if (operation !== 'settle') return console.log(describeResult(operation, result));
    console.log(
      `Settled ${request.invoiceId} as ${request.titleId}. The next refresh or sync delivers it.\n`,
    );
    console.log(describeResult('customer', await server.customer({ customerId: positionals[0] })));
  } catch (error) {
    if (!(error instanceof UnknownCustomer && request.customerId)) throw error;
    throw new CommandError(
      `App ${options.appId} has no customer ${request.customerId} in ${options.zone}. Check DATABASE_URL and DPI_ZONE.`,
    );
  } finally {
    await server.close();
  }
}
