export { DEMO_CATALOG } from './demo-catalog.js';
export { createSandbox } from './sandbox.js';
export type {
  LogEntry,
  PaymentOutcome,
  Sandbox,
  SandboxInvoice,
  SandboxOptions,
  SandboxProduct,
} from './types.js';
