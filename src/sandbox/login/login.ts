import { demand, demandOneOf } from '../demand.js';
import type { SandboxState } from '../sandbox-state.js';
import { AUDIENCE, claimsOf, LOGIN_PATH } from './endpoints.js';
import type { Signer } from './signer.js';
import type { SandboxLogin, SavedCode } from './types.js';

/** The users that the panel's phone offers. Code may approve any ID. */
export const DEMO_MEMBERS = ['member-1', 'member-2'] as const;

/** A name that cannot resolve, so that nothing but the sandbox can answer for it. */
const ISSUER = `https://sandbox.invalid${LOGIN_PATH}`;

/** As a login reads what was typed: in any case, with or without the hyphen. */
function lettersOf(userCode: string): string {
  return userCode.toUpperCase().replace(/[\s-]/g, '');
}

export function createLogin(state: SandboxState, signer: Signer): SandboxLogin {
  const waiting = (): SavedCode[] =>
    state.login.codes.filter((code) => !code.approvedFor && !code.refused && code.expiresAt > state.now());

  function changeCode(control: string, userCode: string | undefined, change: Partial<SavedCode>): void {
    const code = waiting()
      .filter((one) => userCode === undefined || lettersOf(one.userCode) === lettersOf(userCode))
      .pop();
    demand(code !== undefined, `No TV is waiting with ${userCode ? `the code ${userCode}` : 'a code'}.`);
    Object.assign(code, change);
    state.recordControl(control, `${code.userCode} ${code.approvedFor ?? ''}`.trim());
  }

  return {
    issuer: ISSUER,
    serverAuth(issuer = ISSUER) {
      const key = signer.secret ? { secret: signer.secret } : { jwksUrl: `${issuer}/jwks` };
      return { mode: 'jwt', issuer, audience: AUDIENCE, ...key };
    },
    codes: () => waiting().map(({ userCode, expiresAt }) => ({ userCode, expiresAt })),
    approve(choice = {}): void {
      demand(typeof choice === 'object', 'login.approve takes an object, such as { userId: "member-1" }.');
      const { userCode, userId = DEMO_MEMBERS[0] } = choice;
      demand(typeof userId === 'string' && userId !== '', 'login.approve takes text as "userId".');
      changeCode('login.approve', userCode, { approvedFor: userId });
    },
    refuse: (userCode) => changeCode('login.refuse', userCode, { refused: true }),
    expire: (userCode) => changeCode('login.expire', userCode, { expiresAt: state.now() }),
    devices: () => state.login.devices.map(({ userId, activatedAt }) => ({ userId, activatedAt })),
    deactivate(userId): void {
      const { login } = state;
      login.devices = login.devices.filter((device) => userId !== undefined && device.userId !== userId);
      state.recordControl('login.deactivate', userId ?? 'Everyone');
    },
    tokenFor: (userId, issuer = ISSUER) => signer.sign({ ...claimsOf(state, issuer, userId), aud: AUDIENCE }),
    setFault(fault): void {
      demandOneOf('login.setFault', fault, ['down', 'slow-down', 'lost-reply', null]);
      state.login.fault = fault;
      state.recordControl('login.setFault', fault);
    },
    fault: () => state.login.fault,
  };
}
