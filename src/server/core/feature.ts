import type * as v from 'valibot';
import type { CheckoutError } from '../../base/error.js';
import type { LedgerEntry, Scope } from '../../checkout/ledger/ledger.js';
import type { ProductTable } from '../../checkout/ledger/products.js';
import type { Product, ProductSettings } from '../../checkout/ledger/types.js';
import type { Buyer } from '../../dpi/client.js';
import type { PlatformConfig, PlatformOptions } from '../platform/config.js';
import type { AnyDb, Database } from '../platform/database/database.js';
import type { Migrations } from '../platform/database/migrate.js';
import type { Authenticate, Operator, Role, Route } from '../platform/http/routes.js';
import type { JobHandler, Scheduler } from '../platform/jobs/scheduler.js';
import type { Metrics } from '../platform/metrics.js';
import type { OptionTable } from '../platform/options.js';
import type { TimelineItem } from './customers/types.js';
import type { Ledgers } from './ledger/ledgers.js';
import type { Call, CommitEffect, UpdateOptions } from './ledger/update.js';
import type { Describes } from './replies.js';

export interface CoreOptions extends PlatformOptions {
  /** What each product grants, by `ItemID`. */
  products?: Record<string, ProductSettings>;
}

/** What the sources and features of one server share. */
export interface ServerContext {
  config: PlatformConfig & { products: ProductTable };
  database: Database;
  /** For jobs, which give way to requests. */
  backgroundDatabase: Database;
  scheduler: Scheduler;
  metrics: Metrics;
  ledgers: Ledgers;
  /** Every feature as it is declared. */
  features: Feature[];
  /** What the features give under one name. It is complete only once all have started. */
  provided<Name extends keyof Parts>(name: Name): NonNullable<Parts[Name]>[];
  /** Checks the actor's role and the request, and runs an operation. */
  invoke(name: string, request: unknown, actor: Operator): Promise<object>;
}

/** One thing that an operator can do. It gives the method, the route, the OpenAPI entry and the command's flags. */
export interface Operation<Input = never, Output = unknown> {
  summary: string;
  input: v.GenericSchema<unknown, Input>;
  output: NoInfer<Describes<Output>>;
  role: Role;
  /** It takes a `reason` too, and `run` passes `call` to the transaction that makes the change. */
  changes?: boolean;
  run(request: Input, call: Call): Promise<Output>;
}

/** An operation whose types are no longer told apart. */
export interface AnyOperation extends Pick<Operation, 'summary' | 'role' | 'changes'> {
  input: v.GenericSchema;
  output: v.GenericSchema;
  run(request: unknown, call: Call): Promise<unknown>;
}

export type OperationFor<Output> = AnyOperation & { run(request: never, call: Call): Promise<Output> };

/** Holds a feature's operations to the methods that it declares for `CheckoutServer`. */
export type OperationsFor<Methods> = {
  [Name in keyof Methods]: Methods[Name] extends (request: never) => Promise<infer Output>
    ? OperationFor<Output>
    : never;
};

export interface Reasoned {
  /** Why, for the audit log. */
  reason?: string;
}

export interface AuditEntry {
  /** The same for every entry of one call. */
  callId: string;
  actor: Operator;
  operation: string;
  input: unknown;
  reason?: string;
  customerId?: string;
}

/** Something that a person should look at. */
export interface AttentionItem {
  kind: 'billed-twice' | 'held' | 'not-listed' | 'failed-event' | 'no-country';
  /** One plain sentence: what it is, and what to do. */
  text: string;
  at?: number;
  customerId?: string;
  id?: string;
  source?: string;
  /** The dynamic titles that a held invoice may be for. */
  titles?: string[];
  /** The operation that gives a held purchase to a customer, once `customerId` is added to its input. */
  assign?: { operation: string; input: object };
}

export interface DpiStatus {
  state: 'answering' | 'failing' | 'refusing-key' | 'unknown';
  lastAnswerAt?: number;
  lastFailureAt?: number;
  error?: string;
}

/** Samsung Checkout, as other features may use it. */
export interface DpiAccess {
  /**
   * For a job: reads a customer's invoices within `refreshRate`.
   * `announce: false` is for a customer's first read, and `alsoIn` names more countries to read.
   */
  read(
    customer: Buyer,
    options: Pick<UpdateOptions, 'announce' | 'by'> & { signal: AbortSignal; alsoIn?: string[] },
  ): Promise<void>;
  /** How many such reads may run at this moment. */
  atOnce(): number;
  cancel(request: { customerId: string; invoiceId: string; country?: string }, by: Call): Promise<void>;
  status(): DpiStatus;
  /** A country's catalog, as last known. It waits a second at most, and is empty if DPI has given none. */
  products(country: string): Promise<Product[]>;
}

/** What a started feature gives. Others reach these through `provided`, and so import no sibling. */
export interface Parts {
  operations?: Record<string, AnyOperation>;
  /** A function is called once every feature has started. */
  routes?: Route[] | (() => Route[]);
  /** By kind. */
  jobs?: Record<string, JobHandler<never>>;
  /** More properties for the `CheckoutServer`. */
  exposes?: object;
  /** Work that must be done before the server answers. */
  prepare?(): Promise<unknown>;
  /** Runs once before this instance's first background work, and so never in a command. */
  beforeWork?(): Promise<unknown>;
  stop?(): Promise<unknown>;

  onCommit?: CommitEffect;
  /** Asks the store about a customer now. Resolves to what went wrong, or to nothing if it knows no such customer. */
  refresh?(request: { customerId: string; country?: string }, by: Call): Promise<CheckoutError[] | undefined>;
  /** Finds IDs that are in no ledger, by an index. `key` is in lower case, with no white space. */
  search?(key: string): Promise<{ customerId?: string; kind: string; id: string }[]>;
  attention?(limit: number): Promise<AttentionItem[]>;
  authenticate?: Authenticate;
  /** While no key exists, the operator's routes are left to the service that mounts us. It never rejects. */
  hasOperators?(): Promise<boolean>;
  audit?(trx: AnyDb, entry: AuditEntry): Promise<void>;
  dpi?: DpiAccess;
  /** Puts right what a customer's erasure means for others. Their ledger is locked, and still whole. */
  onErase?(trx: AnyDb, customerId: string, by: Call): Promise<void>;
  /**
   * For a source that derives entries from rows of its own: moves one of them with `moveEntry`. It is called
   * before any ledger is locked, and resolves to whether the entry was its own.
   */
  transfer?(
    trx: AnyDb,
    move: { entry: LedgerEntry; fromCustomerId: string; toCustomerId: string; by: Call },
  ): Promise<boolean>;
}

/** What a feature holds of a customer. It is used whether the feature is on or off. */
export interface CustomerData {
  /** Fields for the `customer` operation's reply. A `timeline` is merged with the others. */
  export?(db: AnyDb, scope: Scope): Promise<object & { timeline?: TimelineItem[] }>;
  /** Those fields, for OpenAPI. */
  schema?: v.ObjectEntries;
  /** Takes any lock of its own, which comes before the ledger's. */
  lock?(trx: AnyDb, scope: Scope): Promise<unknown>;
  /** Removes its rows, with the ledger locked and still whole. */
  erase?(trx: AnyDb, scope: Scope): Promise<unknown>;
  /** The kinds of job whose key is the customer's ID. */
  jobs?: string[];
}

export interface Feature<Options = never> {
  options?: OptionTable;
  /** They run whether it is on or off, so that instances with different settings share a schema. */
  migrations?: Migrations;
  customerData?: CustomerData;
  /** What its own products unlock, where `products` does not say. */
  products?(options: Options): ProductTable;
  /** It runs whether the feature is on or off, and must not touch the database or the network. */
  start(context: ServerContext, options: Options): Parts;
}

/**
 * Declares a source or a feature, for the list in `features.ts`.
 *
 * @example
 * export const notes = defineFeature({
 *   migrations: { 'notes-1': { olderCodeCanRun: true, run: ['create table notes (scope text, note text)'] } },
 *   start: (context) => ({ operations: { note: operation({ summary, input, output, role: 'support', run }) } }),
 * });
 */
export function defineFeature<Options>(feature: Feature<Options>): Feature {
  return feature;
}

/** Checks that an operation's schemas fit its `run`. */
export function operation<Input, Output>(
  declared: Operation<Input, Output>,
): Omit<AnyOperation, 'run'> & Pick<Operation<Input, Output>, 'run'> {
  return declared as never;
}
