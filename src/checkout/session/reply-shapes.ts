import type { Reply, WireError } from '../engine/wire.js';
import { isProduct, isStatement, listOf, number, optional, shape, text } from '../ledger/stored-shapes.js';

/** Guards for what a server answers, which may not be our server. */

export const isWireError = shape<WireError>({ code: text, message: text });

const problemFields = { problems: optional(listOf(isWireError)), error: optional(isWireError) };

export const isCatalogReply = shape<Reply>({ products: listOf(isProduct), ...problemFields });

export const isStatementReply = shape<Reply>({
  statement: isStatement,
  resting: optional(listOf(text)),
  time: optional(number),
  ...problemFields,
});
