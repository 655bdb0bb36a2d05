// Every screen and dialog, drawn by the built screens from a made-up state, so that each takes only a moment.
// Both functions run in the page, and so can use nothing from outside themselves.

/** Sets `window.scenes`: by name, a function that draws one. */
export function setUpScenes({ language, currency, scale, options }) {
  const DAY = 86_400_000;
  const [OK, BACK] = [13, 10009];
  const now = new Date(2030, 8, 20, 21, 30).getTime();
  const price = (amount) => (scale > 1 ? String(Math.round(amount) * scale) : String(amount));
  const error = (code) => ({ name: 'CheckoutError', code });
  const product = (id, title, type, amount, more = {}) => ({
    ...{ id, title, type, price: price(amount), currency, grant: { entitlement: 'premium' } },
    ...{ owned: false, pending: false, trialEligible: false, ...more },
  });
  const month = product('month', 'Premium', 'subscription', 9.99, {
    cycle: { unit: 'month', every: 1, trialDays: 14 },
  });
  const trial = { ...month, trialEligible: true };
  const year = product('year', 'Premium Yearly', 'subscription', 95.99, {
    cycle: { unit: 'month', every: 12, trialDays: 30, payments: 3 },
  });
  const quarter = product('quarter', 'Season', 'subscription', 26.99, { cycle: { unit: 'month', every: 3 } });
  const pass = product('pass', 'Weekend Pass', 'limited-period', 3.99, { periodMinutes: 2880 });
  const rental = { ...pass, id: 'rental', title: 'Aurora', dynamic: { info: 'rental' } };
  const life = product('life', 'Lifetime', 'non-consumable', 249);
  const coins = product('coins', '100 Coins', 'consumable', 0.99, {
    grant: { credit: { balance: 'coins', amount: 100 } },
  });
  const five = [trial, { ...year, trialEligible: true }, quarter, rental, life];

  function plan(invoiceId, more = {}) {
    const terms = { status: 'active', renews: true, ...more };
    return {
      ...{ invoiceId, productId: 'month', title: 'Premium', name: 'premium', type: 'subscription' },
      ...{ source: 'samsung-checkout', endsAt: now + 22 * DAY, givesAccess: true, mayCharge: true },
      ...{ ...terms, subscription: terms },
    };
  }
  const basic = plan('basic', { productId: 'basic', title: 'Basic' });
  const web = plan('web', {
    ...{ productId: 'web', source: 'outside', billedBy: 'flix.example' },
    manageUrl: 'https://flix.example/account',
  });
  const gift = plan('gift', { productId: 'gift', source: 'gift', renews: false, mayCharge: false });
  const holding = (...plans) => ({
    subscriptions: plans,
    activePurchases: plans.filter(({ givesAccess }) => givesAccess),
    history: [
      { status: 'delivered', trialEndsAt: now + DAY },
      { status: 'pending' },
      { status: 'refunded' },
      { status: 'delivered', source: 'gift' },
      { status: 'delivered', billedBy: 'flix.example' },
    ].map((line, index) => ({
      ...{ ...year, id: `DO2030091${index}US000007153`, source: 'samsung-checkout' },
      ...{ orderedAt: now - index * 2 * DAY, ...line },
    })),
  });
  const held = (one, access) => ({ ...one, owned: true, access, blockedBy: access });
  const code = {
    ...{ stage: 'waiting', userCode: 'WDJB-MJHT', url: 'https://flix.example/activate' },
    qrUrl: 'https://flix.example/activate?user_code=WDJB-MJHT',
  };

  let state = null;
  let outcome = null;
  const listeners = new Set();
  const checkout = {
    now: () => now,
    has: () => false,
    getState: () => state,
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    sync: async () => state,
    buy: async () => outcome,
    cancelSubscription: async () => outcome && Promise.reject(outcome),
    account: {
      getState: () => ({ status: state.signedIn ? 'signed-in' : 'signed-out', name: 'ana@example.com' }),
      subscribe: () => () => {},
      startSignIn(listener) {
        listener(outcome);
        return () => {};
      },
    },
  };
  const screens = TizenCheckoutUI.createScreens(checkout, {
    ...{ language, name: 'Flix', demo: true, support: 'help@flix.example' },
    ...{ terms: 'https://flix.example/terms', privacy: 'https://flix.example/privacy', ...options },
  });
  const { strings } = TizenCheckoutUI.languages[0];

  const root = () => document.querySelector('tizen-checkout-screens')?.shadowRoot;
  const drawn = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  async function until(ready, act = () => {}) {
    for (let tries = 0; !ready(); tries++) {
      if (tries > 300) throw new Error(`Gave up on ${ready}`);
      act();
      await drawn();
    }
  }
  function key(keyCode) {
    for (const type of ['keydown', 'keyup'])
      document.activeElement.dispatchEvent(
        new KeyboardEvent(type, { keyCode, bubbles: true, cancelable: true }),
      );
  }
  /** A step is a key's code, a selector, or the phrase on a button. */
  async function take(step) {
    if (typeof step === 'number') return key(step);
    const top = () => [...root().querySelectorAll('[data-layer]')].pop();
    const button = strings[step]
      ? [...top().querySelectorAll('button')].find(({ textContent }) => textContent === strings[step])
      : top().querySelector(step);
    const before = top().textContent;
    // A button that pays takes no press until its terms have been on the screen.
    await until(
      () => top().textContent !== before,
      () => {
        button.focus();
        key(OK);
      },
    );
  }

  const scene =
    (present) =>
    (change, steps = [], result = undefined) =>
    async () => {
      for (const listener of listeners) listener({ ...state, payment: undefined });
      await until(
        () => !root(),
        () => key(BACK),
      );
      outcome = result;
      state = {
        ...{ status: 'ready', signedIn: true, online: true, balancesOnDevice: true, signInMethod: 'code' },
        ...{ products: five, activePurchases: [], subscriptions: [], history: [], problems: [] },
        ...{ entitlements: {}, balances: { coins: 1200 }, customerCode: '7K4M-92QX', ...change },
      };
      present();
      await until(root);
      for (const step of steps) await take(step);
      await drawn();
    };
  const paywall = scene(() => screens.presentPaywall({ entitlement: 'premium' }));
  const store = scene(() => screens.presentStore());
  const purchases = scene(() => screens.presentPurchases());
  const oneProduct = scene(() => screens.presentStore({ productId: state.products[0].id }));
  const details = (one, steps, result, more) => oneProduct({ products: [one], ...more }, steps, result);
  const failure = (name) => details(month, ['[data-pays]'], { status: 'failed', error: error(name) });
  const signedOut = { status: 'signed-out', signedIn: false, customerCode: undefined };
  const signIn = (step) => paywall(signedOut, ['signIn.member'], step);
  const switching = { ...year, plansReplaced: [basic] };
  const RIGHT = TizenCheckoutUI.languages[0].direction === 'rtl' ? 37 : 39;

  window.scenes = {
    paywall: paywall(signedOut),
    'paywall-year': paywall({}, [RIGHT]),
    'paywall-states': paywall({
      products: [switching, { ...month, blockedBy: basic }, pass, quarter, life],
      payment: { productId: 'life', stage: 'preparing' },
    }),
    'paywall-other-account': paywall({ products: [{ ...trial, planUnderOtherCustomer: true }, year] }),
    'paywall-error': paywall({ ...signedOut, products: [], status: 'error', error: error('dpi-refused') }),
    'paywall-pending': paywall({ products: [{ ...month, pending: true }] }),
    'paywall-restore': paywall({}, ['restore']),
    help: paywall({}, ['help.support']),
    'sign-in-asked': paywall(signedOut, ['.plan']),
    'sign-in-code': signIn(code),
    'sign-in-renewed': signIn({ ...code, renewed: true }),
    'sign-in-refused': signIn({ stage: 'refused' }),
    'sign-in-failed': signIn({ stage: 'failed', error: error('http-status') }),
    store: store({ ...signedOut, products: [trial, year, quarter, pass, life, coins] }),
    'store-owned': store({
      products: [
        held(month, plan('a', { trialEndsAt: now + DAY, endsAt: now + DAY })),
        held(year, plan('b', { productId: 'year', status: 'payment-failed', renews: false })),
        { ...quarter, pending: true },
      ],
      ...{ stale: true, error: error('dpi-refused') },
    }),
    'store-rentals': store({ products: [rental, { ...life, dynamic: {} }], online: false }),
    'store-empty': store({ products: [] }),
    details: details({ ...year, trialEligible: true }),
    'details-coins': details(coins, [], undefined, { balances: { coins: -30 } }),
    'details-blocked': details(held(year, plan('a'))),
    'details-outside': details(held(year, web)),
    'details-switch': details(switching),
    'review-switch': details(switching, ['[data-pays]']),
    'review-gift': details({ ...trial, gift }, ['[data-pays]']),
    'review-other-account': details({ ...month, planUnderOtherCustomer: true }, ['[data-pays]']),
    thanks: details({ ...life, plansStillCharging: [basic] }, ['[data-pays]'], { status: 'delivered' }),
    pending: details(month, ['[data-pays]'], { status: 'pending', error: error('payment-unconfirmed') }),
    'failed-refused': failure('dpi-refused'),
    'failed-outside': failure('outside-plans-unavailable'),
    'failed-price': failure('price-changed'),
    'failed-other-tv': failure('payment-open-elsewhere'),
    purchases: purchases(
      holding(plan('a', { trialEndsAt: now + DAY, endsAt: now + DAY }), plan('b', { replaced: true }), web),
    ),
    'purchases-others': purchases({
      ...holding(
        plan('a', { status: 'cancelled', renews: false, mayCharge: false, source: 'galaxy-store' }),
        plan('b', { givesAccess: false, source: 'another-store' }),
        plan('c', { givesAccess: false, transferred: true, cancellable: false }),
      ),
      problems: [error('outside-plans-unavailable')],
    }),
    'purchases-overlap': purchases(holding(plan('a', { overlaps: ['web'] }), { ...web, overlaps: ['a'] })),
    'purchases-none': purchases({}),
    'purchases-expired': purchases({ status: 'error', needsSignIn: true, error: error('unauthorized') }),
    'purchases-signed-out': purchases({ ...signedOut, signInMethod: 'none' }),
    'outside-plan': purchases(holding(web), ['.card']),
    cancel: purchases(holding(basic), ['.card']),
    'cancel-failed': purchases(holding(basic), ['.card', 'cancelSubscription'], error('dpi-refused')),
    'sign-out': purchases({}, ['signOut']),
  };
  return Object.keys(window.scenes);
}

/** The words on the top layer that are cut short, leave their box or the screen, or lie on something else. */
export function findMisfits() {
  const root = document.querySelector('tizen-checkout-screens')?.shadowRoot ?? document;
  const stage = root.querySelector('.stage').getBoundingClientRect();
  const pixel = stage.width / 1920;
  const layer = [...root.querySelectorAll('[data-layer]')].pop();
  const BOXES = 'button, .plan-action, .dialog, .receipt, .badge, .overlap, .notice, .aside';
  // Rails and long texts run off the edge by design, and a seller's own text is cut short by design.
  const UNSEEN = '.rail:not(.active), .slot.outside, .filler';
  const MAY_BE_CUT = '.scroller, .tile-title, .card b, .receipt b, .receipt-id, .brand';

  const lines = [];
  const walker = document.createTreeWalker(layer, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const node = walker.currentNode;
    const element = node.parentElement;
    if (!node.data.trim() || element.closest(UNSEEN)) continue;
    const range = document.createRange();
    range.selectNodeContents(node);
    // Fonts leave room above and below their letters, so only the middle of a line counts.
    const reach = 0.35 * pixel * Number.parseFloat(getComputedStyle(element).fontSize);
    for (const { left, right, top, height, width } of range.getClientRects()) {
      const middle = top + height / 2;
      if (width > 0) lines.push({ node, element, left, right, top: middle - reach, bottom: middle + reach });
    }
  }

  const slack = 2 * pixel;
  const within = (a, b) =>
    a.left > b.left - slack &&
    a.right < b.right + slack &&
    a.top > b.top - slack &&
    a.bottom < b.bottom + slack;
  const meet = (a, b) =>
    a.left < b.right - slack &&
    b.left < a.right - slack &&
    a.top < b.bottom - slack &&
    b.top < a.bottom - slack;
  // A TV may hide the edge of its picture.
  const safe = {
    ...{ left: stage.left + 90 * pixel, right: stage.right - 90 * pixel },
    ...{ top: stage.top + 40 * pixel, bottom: stage.bottom - 40 * pixel },
  };
  const solids = [...layer.querySelectorAll('.button, .plan, .plan-action, .qr, .notice, .demo, .balance')];

  const misfits = new Set();
  const whole = lines.filter(({ element }) => !element.closest(MAY_BE_CUT));
  for (const line of whole) {
    const { node, element } = line;
    const say = (what) => misfits.add(`"${node.data}" ${what}`);
    if (!within(line, safe)) say('leaves the screen');
    for (let box = element; box !== layer; box = box.parentElement) {
      const bounds = box.matches(BOXES) || getComputedStyle(box).overflow === 'hidden';
      // A card's badge stands on its edge.
      if (
        bounds &&
        !(box.matches('.plan') && element.matches('.badge')) &&
        !within(line, box.getBoundingClientRect())
      )
        say(`does not fit in .${box.classList[0] ?? box.tagName}`);
    }
    for (const other of whole) {
      if (other.node !== node && meet(line, other)) say(`overlaps "${other.node.data}"`);
    }
    for (const solid of solids) {
      if (!solid.contains(node) && meet(line, solid.getBoundingClientRect()))
        say(`lies under .${solid.classList[0]}`);
    }
  }
  return [...misfits];
}
