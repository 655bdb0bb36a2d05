import type { Checkout, OfferedProduct } from '../../index.js';
import { Paywall } from '../screens/Paywall.js';
import { type Place, StoreScreens } from '../screens/StoreScreens.js';
import type { PaywallRequest, PaywallResult, Screens, ScreensOptions } from '../types.js';
import { createTextWithEnglish } from '../wording.js';
import { checkOptions } from './check-options.js';
import { type Presenter, present } from './present.js';

type Status = PaywallResult['status'] | undefined;

/** The screen that is open. There is one remote, so there is one of these for every `createScreens`. */
let open: { entitlement?: string; closed: Promise<Status> } | undefined;

/** Starts a screen, unless one is open. Resolves when that closes, with its status if it is the same paywall. */
function presentOnce(entitlement: string | undefined, start: () => Promise<Status>): Promise<Status> {
  if (open) return open.entitlement === entitlement ? open.closed : open.closed.then(() => undefined);
  let settle: (status: Status) => void = () => {};
  // Set first, because the seller's `onEvent` may call again before `start` returns.
  open = {
    entitlement,
    closed: new Promise((resolve) => {
      settle = resolve;
    }),
  };
  const { closed } = open;
  start()
    .catch((error) => void console.error(error))
    .then((status) => {
      open = undefined;
      settle(status);
    });
  return closed;
}

/** Our screens, to open inside your own app. Options that cannot work throw `invalid-settings`. */
export function createScreens(checkout: Checkout, options: ScreensOptions = {}): Screens {
  checkOptions(checkout, options);
  const presenter: Presenter = { checkout, options, text: createTextWithEnglish(options) };

  async function presentPaywall(request: PaywallRequest): Promise<PaywallResult> {
    const entitlement = request?.entitlement;
    if (!entitlement || typeof entitlement !== 'string') {
      console.error('presentPaywall: pass { entitlement }, the name of what the viewer needs.');
      return { status: 'closed' };
    }
    if (checkout.has(entitlement)) return { status: 'unlocked' };
    const status = await presentOnce(entitlement, async () =>
      present(presenter, { screen: 'paywall', entitlement }, ({ show, close }) => (
        <Paywall request={request} onShow={show} onClose={close} />
      )),
    );
    return { status: status || (checkout.has(entitlement) ? 'unlocked' : 'closed') };
  }

  async function presentTab(place: Place): Promise<void> {
    let chosen: OfferedProduct | undefined;
    await presentOnce(undefined, async () =>
      present(presenter, { screen: place.tab }, ({ close }) => (
        <StoreScreens
          home={place.tab}
          place={place}
          leavesFromDetails
          onLeave={() => close()}
          onOpen={(product) => {
            chosen = product;
            close();
          }}
        />
      )),
    );
    if (chosen && options.onOpen) options.onOpen(chosen);
    else if (chosen?.presentation?.open) location.assign(chosen.presentation.open);
  }

  return {
    presentPaywall,
    presentStore: (request) => presentTab({ tab: 'store', productId: request?.productId }),
    presentPurchases: () => presentTab({ tab: 'purchases' }),
  };
}
