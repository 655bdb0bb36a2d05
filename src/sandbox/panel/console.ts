import { DEMO_CUSTOMERS } from '../bridge/demo-customers.js';
import { CONSOLE_LINK_PATH } from '../bridge/messages.js';
import { element } from '../page/dom.js';
import type { PageSandbox } from '../page/types.js';
import { heading, hint, type Part } from './widgets.js';

export function consolePart(sandbox: PageSandbox): Part {
  const { cannotWatch, chargedTwice, oldAccount, newAccount } = DEMO_CUSTOMERS;
  return {
    shows: () => null,
    draw() {
      if (!sandbox.events) return [];
      const address = location.origin + CONSOLE_LINK_PATH;
      return [
        heading('Support', element('a', { href: address, target: '_blank' }, 'Open the support console')),
        hint(
          `It adds demo customers. Look up ${cannotWatch} or ${chargedTwice}, or move a purchase from ${oldAccount} to ${newAccount}.`,
        ),
      ];
    },
  };
}
