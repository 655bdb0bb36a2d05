export type { Assumptions } from './assumptions.js';
export { DEMO_CATALOG } from './demo-catalog.js';
export { FAULTS, type Fault, type FaultName } from './faults.js';
export type {
  LoginFault,
  SandboxLogin,
  SandboxLoginAuth,
  SandboxLoginCode,
  SandboxLoginDevice,
  SandboxLoginOptions,
} from './login/types.js';
export { PAYMENT_OUTCOMES, type PaymentOutcome } from './outcomes.js';
export { createSandbox } from './sandbox.js';
export type {
  LogEntry,
  Sandbox,
  SandboxInvoice,
  SandboxOptions,
  SandboxProduct,
  SandboxWeb,
  SandboxWebPlan,
  VerifyProductRequest,
  WebFault,
} from './types.js';
