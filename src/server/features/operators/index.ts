import * as v from 'valibot';
import { defineFeature, type OperationsFor, operation, type ServerContext } from '../../core/feature.js';
import { name, page } from '../../core/requests.js';
import { tablesOf } from '../../platform/database/database.js';
import { tenantKey } from '../../platform/database/keys.js';
import { pageOf } from '../../platform/database/page.js';
import { eraseFromAudit, readAudit, writeAudit } from './audit.js';
import { createCredentials } from './credentials.js';
import { explain } from './explain.js';
import { overview } from './overview.js';
import { operatorRoutes } from './routes.js';
import { auditRecords, explanation, overviewReply, searchResult } from './schemas.js';
import { eraseFromSearch, indexCommit, indexJob, search } from './search.js';
import { INDEX_JOB, OPERATOR_MIGRATIONS, type OperatorDb } from './tables.js';
import type { SupportOperations } from './types.js';

export interface OperatorOptions {
  /**
   * A key with the admin role, of at least 32 characters. With it or any named key, the server has
   * `POST /v1/admin/…`, `GET /metrics` and `/console`.
   */
  adminKey?: string;
}

const KEY_RULE = '32 or more ASCII characters with no space, such as `openssl rand -hex 32` prints';
const QUERY_RULE = 'text of 1 to 500 characters';
const ITEMS_OF_A_KIND = 20;

function operations(context: ServerContext): OperationsFor<SupportOperations> {
  const { config, database, ledgers } = context;
  return {
    search: operation({
      summary: 'Find customers by an ID, a customer code, or an invoice or order number',
      input: v.object({
        query: v.pipe(v.string(QUERY_RULE), v.regex(/\S/, QUERY_RULE), v.maxLength(500, QUERY_RULE)),
      }),
      output: searchResult,
      role: 'read',
      run: ({ query }) => search(context, query),
    }),
    explain: operation({
      summary: 'Whether a customer can watch, and why, in plain words',
      input: v.object({ customerId: name, timeZone: v.optional(name) }),
      output: explanation,
      role: 'read',
      run: ({ customerId, timeZone }) => explain(context, customerId, timeZone),
    }),
    overview: operation({
      summary: 'List what needs a person, and whether DPI is answering',
      input: v.object({ limit: page.limit }),
      output: overviewReply,
      role: 'read',
      run: ({ limit = ITEMS_OF_A_KIND }) => overview(context, limit),
    }),
    audit: operation({
      summary: 'List who changed what, when and why, the newest first',
      input: v.object({ customerId: v.optional(name), actor: v.optional(name), ...page }),
      output: v.object({ entries: auditRecords }),
      role: 'read',
      async run({ customerId, actor, ...page }) {
        const filter = {
          scope: customerId ? ledgers.scopeOf(customerId) : undefined,
          actor,
          ...pageOf(page),
        };
        return {
          entries: await database.query((db: OperatorDb) => readAudit(db, tenantKey(config), filter)),
        };
      },
    }),
  };
}

export const operators = defineFeature<OperatorOptions>({
  options: {
    adminKey: {
      variable: 'ADMIN_KEY',
      schema: v.optional(v.pipe(v.string(KEY_RULE), v.regex(/^[!-~]{32,}$/, KEY_RULE))),
      secret: true,
    },
  },
  migrations: OPERATOR_MIGRATIONS,
  customerData: {
    export: async (db, scope) => ({ audit: await readAudit(tablesOf(db), tenantKey(scope), { scope }) }),
    schema: { audit: auditRecords },
    async erase(trx, scope) {
      await eraseFromSearch(tablesOf(trx), scope);
      await eraseFromAudit(tablesOf(trx), scope);
    },
  },
  start(context, { adminKey }) {
    const credentials = createCredentials(context, adminKey);
    return {
      operations: operations(context),
      routes: () => operatorRoutes(context, credentials),
      jobs: { [INDEX_JOB]: indexJob(context) },
      onCommit: indexCommit,
      hasOperators: credentials.exist,
      authenticate: credentials.authenticate,
      audit: (trx, entry) => writeAudit(trx, context, entry),
    };
  },
});
