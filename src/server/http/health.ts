import type { Handler } from 'hono';
import { sql } from 'kysely';
import { toCheckoutError } from '../../dpi/error.js';
import type { Services } from '../services.js';
import { errorFields } from './log-fields.js';
import { errorReply, jsonReply } from './replies.js';

/** Healthy while the database answers. DPI is left out: the server has work to do without it. */
export function health({ database, config }: Services): Handler {
  return async () => {
    try {
      await database.query((db) => sql`select 1 from checkout_migrations limit 1`.execute(db));
      return jsonReply({ status: 'ok' });
    } catch (cause) {
      const error = toCheckoutError(cause);
      config.logger.error({ errors: [errorFields(error)] }, 'unhealthy');
      return errorReply(error);
    }
  };
}
