import type { Checkout, OfferedProduct } from '../../index.js';
import { Paywall } from '../screens/Paywall.js';
import { isSignedIn, SignInScreen } from '../screens/SignIn.js';
import { type Place, StoreScreens } from '../screens/StoreScreens.js';
import type { PaywallRequest, PaywallResult, Screens, ScreensOptions, SignInResult } from '../types.js';
import { openText } from '../wording.js';
import { checkOptions } from './check-options.js';
import { watchKeys } from './keys.js';
import { prepare } from './prepare.js';
import { closeOpenScreen, type Presenter, present } from './present.js';

/** An address may come from a server, and a `javascript:` one would run in the seller's page. */
function goTo(address: string): void {
  const { protocol } = new URL(address, location.href);
  if (protocol === 'https:' || protocol === location.protocol) location.assign(address);
  else console.error(`A product's "open" must be a page of this app or an https address, not ${address}`);
}

/**
 * Our screens, to open inside your own app. Options that cannot work throw `invalid-settings`.
 *
 * @example
 * const screens = createScreens(checkout, { name: 'Flix' });
 * const { status } = await screens.presentPaywall({ entitlement: 'premium' });
 */
export function createScreens(checkout: Checkout, options: ScreensOptions = {}): Screens {
  checkOptions(checkout, options);
  const presenter: Presenter = { checkout, options, words: openText(options) };
  watchKeys();

  async function presentPaywall(request: PaywallRequest): Promise<PaywallResult> {
    const entitlement = request?.entitlement;
    if (!entitlement || typeof entitlement !== 'string') {
      console.error('presentPaywall: pass { entitlement }, the name of what the viewer needs.');
      return { status: 'closed' };
    }
    if (checkout.has(entitlement)) return { status: 'unlocked' };
    const status = await present(presenter, { screen: 'paywall', entitlement }, ({ show, close }) => (
      <Paywall request={request} onShow={show} onClose={close} />
    ));
    return { status: status || (checkout.has(entitlement) ? 'unlocked' : 'closed') };
  }

  async function presentTab(place: Place): Promise<void> {
    let chosen: OfferedProduct | undefined;
    await present(presenter, { screen: place.tab }, ({ close }) => (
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
    ));
    if (chosen && options.onOpen) options.onOpen(chosen);
    else if (chosen?.presentation?.open) goTo(chosen.presentation.open);
  }

  async function presentSignIn(): Promise<SignInResult> {
    await present(presenter, { screen: 'sign-in' }, ({ show, close }) => (
      <SignInScreen onShow={show} onClose={() => close()} />
    ));
    return { status: isSignedIn(checkout.getState()) ? 'signed-in' : 'closed' };
  }

  let prepared: Promise<void> | undefined;
  return {
    presentPaywall,
    presentSignIn,
    prepare() {
      prepared ??= prepare(presenter);
      return prepared;
    },
    presentStore: (request) => presentTab({ tab: 'store', productId: request?.productId }),
    presentPurchases: () => presentTab({ tab: 'purchases' }),
    close: closeOpenScreen,
  };
}
