import { ASSUMPTION_CHOICES, ASSUMPTION_NAMES, type Assumptions } from '../assumptions.js';
import type { Sandbox } from '../types.js';
import { heading, hint, type Part, switches } from './widgets.js';

const QUESTIONS: Record<keyof Assumptions, string> = {
  secondApply: 'A second apply',
  verifyResult: 'Verify’s CPResult before apply',
  laterPageCheckValue: 'The check value from page 2 covers',
  emptyListSigned: 'An empty list is signed',
  invoiceOrder: 'The order of invoices',
  dynamicItemType: 'A dynamic product’s ItemType',
  echoDynamicProductId: 'An invoice echoes DynmcProductID',
  emptyHistoryFullStop: 'An empty history’s message ends in a full stop',
  signInCallsBack: 'Samsung’s sign-in page calls back',
  gatewayOffline: 'Offline, isConnectedToGateway',
  invoiceCountries: 'The countries whose invoices are listed',
  secondPlanInGroup: 'A second plan of one subscription group is',
  refundEndsPlan: 'A refund ends a subscription’s paid time',
  freeTrial: 'A customer gets a free trial',
};

function inWords(choice: string | number | boolean): string {
  if (typeof choice === 'boolean') return choice ? 'Yes' : 'No';
  return String(choice)
    .replace(/-/g, ' ')
    .replace(/^./, (first) => first.toUpperCase());
}

export function assumptionsPart(sandbox: Sandbox): Part {
  function question(name: keyof Assumptions): HTMLElement {
    const choices: readonly Assumptions[typeof name][] = ASSUMPTION_CHOICES[name];
    const node = switches(
      QUESTIONS[name],
      choices.map((choice) => [inWords(choice), choice] as const),
      sandbox.assumptions()[name],
      (choice) => sandbox.setAssumptions({ [name]: choice }),
    );
    node.classList.add('sbx-stacked');
    return node;
  }
  return {
    shows: sandbox.assumptions,
    draw: () => [
      heading('DPI and the TV'),
      hint('Samsung has not published these. Try your app each way.'),
      ...ASSUMPTION_NAMES.map(question),
    ],
  };
}
