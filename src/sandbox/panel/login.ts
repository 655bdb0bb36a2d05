import { DEMO_MEMBERS } from '../login/login.js';
import { element } from '../page/dom.js';
import type { PageSandbox } from '../page/types.js';
import { action, heading, hint, type Part, row, switches, utcMinute } from './widgets.js';

/** The viewer's phone. It is at the top of every tab, for as long as the TV shows a code. */
export function signInPhonePart({ login, log }: PageSandbox): Part {
  /** Only the code that this launch asked for last: one that the TV has left behind waits too, for nobody. */
  function waitingCode(): string | undefined {
    const latest = log.filter(({ name }) => name === 'login/device').pop();
    return login.codes().find(({ userCode }) => latest?.summary.includes(userCode))?.userCode;
  }
  return {
    shows: () => waitingCode() ?? null,
    draw() {
      const userCode = waitingCode();
      if (!userCode) return [];
      const approvals = DEMO_MEMBERS.map((userId) =>
        action(`Approve as ${userId}`, () => login.approve({ userCode, userId })),
      );
      return [
        heading('Pretend phone', element('strong', { class: 'sbx-code', role: 'status' }, userCode)),
        row(...approvals),
        row(
          action('Refuse', () => login.refuse(userCode)),
          action('Let it expire', () => login.expire(userCode)),
        ),
      ];
    },
  };
}

export function loginPart(sandbox: PageSandbox): Part {
  const { login, signInSwitch } = sandbox;

  function devices(): HTMLElement {
    const lines = login
      .devices()
      .map(({ userId, activatedAt }) =>
        element(
          'li',
          { class: 'sbx-invoice sbx-heading' },
          element('div', {}, element('strong', {}, userId), hint(`TV activated ${utcMinute(activatedAt)}`)),
          row(action('Deactivate', () => login.deactivate(userId), `Deactivate ${userId}`)),
        ),
      );
    if (lines.length > 0) return element('ul', { 'aria-label': 'Activated TVs' }, ...lines);
    if (sandbox.app.usesLogin) return hint('Sign in from the app. A pretend phone then appears here.');
    return hint(
      signInSwitch
        ? 'With “By code”, viewers sign in to your own login with a phone.'
        : 'An app that calls createAccount meets a pretend login here.',
    );
  }

  return {
    shows: () => [login.devices(), sandbox.app.usesLogin],
    draw: () => [
      heading('Your login'),
      signInSwitch &&
        switches(
          'Sign-in',
          [
            ['Samsung account', false],
            ['By code', true],
          ],
          signInSwitch.on,
          signInSwitch.turn,
        ),
      devices(),
    ],
  };
}
