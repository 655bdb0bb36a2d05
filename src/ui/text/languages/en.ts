/*
 * The source of every translation. In each phrase, {title} is a product's name, in any language and of unknown
 * gender, and {price} and {date} come formatted, so none of them can be inflected. "Samsung Checkout" and "Galaxy
 * Store" stay as they are. A plural has each form that its language needs: see `Phrase`.
 */
import type { Language } from '../language.js';

const strings = {
  // Tabs and buttons: a word or two. `store` is a shop, and `open` is a verb.
  store: 'Store',
  purchases: 'Purchases',
  menu: 'Menu',
  // A label in the header, of about 25 letters.
  demo: 'Demo · no real charges',
  back: 'Back',
  close: 'Close',
  done: 'Done',
  retry: 'Try again',
  signIn: 'Sign in',
  continue: 'Continue',
  signOut: 'Sign out',
  notNow: 'Not now',
  oneMoment: 'One moment…',

  // Headings of the store’s rows. A pass gives access for a set time, and a top-up adds coins or the like.
  'rail.subscription': 'Subscriptions',
  'rail.limited-period': 'Passes',
  'rail.non-consumable': 'Yours to keep',
  'rail.consumable': 'Top-ups',
  'rail.dynamic': 'Rent or buy',
  // A label over one product’s title.
  'kind.rental': 'Rental',
  'kind.subscription': 'Subscription',
  'kind.limited-period': 'Pass',
  'kind.non-consumable': 'One-time purchase',
  'kind.consumable': 'Top-up',
  // Stand in for a product’s description.
  'about.subscription': 'Full access for as long as you stay. Cancel whenever you like.',
  'about.limited-period': 'Full access for a set time, with nothing to cancel.',
  'about.non-consumable': 'Buy it once and come back to it whenever you like.',
  'about.consumable': 'Add to your balance now and spend it when you like.',
  'about.rental': 'Watch it as often as you like until the rental ends.',
  // "3 of 20", beside a row’s heading.
  position: '{index} of {total}',

  // These three stand alone on tiles and become the {period} of other phrases, so one case must suit them all.
  minutes: { one: '{count} minute', other: '{count} minutes' },
  hours: { one: '{count} hour', other: '{count} hours' },
  days: { one: '{count} day', other: '{count} days' },
  // These become the {price} of `subscribe`, `terms.recurring`, `terms.trial` and `plan.comparedWith`.
  'price.day': { one: '{price} a day', other: '{price} every {count} days' },
  'price.week': { one: '{price} a week', other: '{price} every {count} weeks' },
  'price.month': { one: '{price} a month', other: '{price} every {count} months' },
  'price.year': { one: '{price} a year', other: '{price} every {count} years' },
  'price.period': '{price} for {period}',
  // A badge, of about 22 letters.
  trial: { other: '{count}-day free trial' },

  // Badges, of about 12 letters. `pending` is a payment that is not yet confirmed.
  owned: 'Owned',
  active: 'Active',
  pending: 'Pending',
  refunded: 'Refunded',
  freeTrial: 'Free trial',
  delivered: 'Delivered',
  // Two short lines on a card, of about 26 letters each. {date} is "Mar 15, 2030", or "Mar 15, 9:30 PM" when near.
  'access.forever': 'Yours to keep',
  'access.until': 'Available until {date}',
  'access.renews': 'Renews {date}',
  'access.cancelled': 'Cancelled. Available until {date}',
  'access.unpaid': 'Renewal failed. Available until {date}',
  'access.grace': 'Checking your renewal',
  'access.through': 'Included with {title}',
  'access.manage': 'You can cancel it under Purchases.',
  'access.trial': 'Free trial. First payment {date}',
  // Best kept to one line of 26 letters, as are `access.elsewhere` and `access.galaxy`. {name} is "flix.example" or "Apple".
  'access.billedBy': 'Billed by {name}',
  'access.elsewhere': 'Managed where you bought it',
  // Two short lines again. We are cancelling the old plan, because the viewer bought one that replaces it.
  'access.replaced': 'Being cancelled for your new plan',
  'access.moved': 'Moved to another account',
  'access.galaxy': 'Managed in the Galaxy Store',

  // Buttons. The {price} of `subscribe` has its period: "$9.99 a month".
  buy: 'Buy for {price}',
  rent: 'Rent for {price}',
  subscribe: 'Subscribe for {price}',
  // Takes the place of `plan.subscribe` while Samsung’s payment window opens, so about 18 letters.
  opening: 'Opening checkout…',
  viewPurchases: 'View purchases',
  // What the viewer agrees to. Keep every condition, and promise nothing more.
  'terms.once': 'You pay {price} once, today.',
  'terms.keep': 'It stays with your account for good.',
  'terms.period': 'Your {period} of access will start straight away. It does not renew.',
  // {amount} is a number, and {balance} the seller’s name for it, such as "Coins". `terms.balance` follows it.
  'terms.credit': 'Adds {amount} to your {balance} balance.',
  'terms.balance': 'You have {amount} now.',
  'terms.recurring': 'You pay {price}, starting today.',
  // {period} is "7 days", and {price} is "$9.99 a month".
  'terms.trial': 'New subscribers get {period} free, then pay {price}.',
  'terms.trialUsed': 'If you have had the trial before, you may be charged today.',
  // "Purchases" is the tab, so use the word that `purchases` has.
  'terms.renews': 'It renews until you cancel, which you can do under Purchases.',
  'terms.payments': {
    one: 'It ends after {count} payment.',
    other: 'It ends after {count} payments, or when you cancel under Purchases.',
  },
  'terms.onDevice': 'This balance is kept on this TV only. Uninstalling the app erases it.',
  'terms.debt': 'Your balance is below zero after a refund. This purchase covers that first.',
  'terms.pending': 'We are confirming your payment. There is no need to pay again.',
  'terms.secure': 'You confirm the payment in Samsung Checkout.',

  // Headings and buttons under Purchases. To cancel is to stop a plan from renewing, with no refund.
  yourAccess: 'Your access',
  history: 'History',
  noAccess: 'Subscriptions, passes and anything you own will appear here.',
  restore: 'Restore purchases',
  cancelSubscription: 'Cancel subscription',
  browse: 'Browse the store',

  // A `title` is a heading of up to two lines, with no full stop, and its `body` follows.
  'loading.store': 'Opening the store…',
  'loading.purchases': 'Finding your purchases…',
  'empty.title': 'Nothing on sale just yet',
  'empty.body': 'There are no products for your country right now. Please check back soon.',
  'noPurchases.title': 'No purchases yet',
  'noPurchases.body': 'What you buy appears here. Bought something on another TV? Restore it.',
  'signedOut.title': 'Sign in to see your purchases',
  'signedOut.body': 'Everything you buy is kept with your account.',
  'storeError.title': 'The store could not open',
  'purchasesError.title': 'Your purchases could not be loaded',
  'notice.offline': 'You are offline. Showing what was last saved on this TV.',
  'notice.stale': 'Showing what was last saved.',
  'notice.debt': 'A refund took a balance below zero. Top it up to spend again, or contact support.',

  // {name} is the app’s.
  'exit.title': 'Leave {name}?',
  'exit.yes': 'Yes, exit',
  'exit.no': 'No, stay',
  'signIn.title': 'Sign in to buy',
  'signIn.body': 'Purchases are saved to your account. Nothing is charged until you confirm.',
  'signIn.failed': 'You are not signed in',
  'confirming.title': 'Checking your payment…',
  'confirming.body': 'This usually takes a few seconds.',
  'delivered.title': 'Thank you',
  'delivered.body': '{title} is ready for you.',
  'delivered.balance': 'Your {balance} balance is now {amount}.',
  'delivered.replaces': '{title} is being cancelled for you.',
  'pending.title': 'Your payment is being confirmed',
  // The viewer may or may not have been charged.
  'pending.body': 'Please do not pay again. If you were charged, {title} will arrive by itself.',
  'failed.title': 'The purchase did not go through',
  'cancel.title': 'Cancel {title}?',
  'cancel.body': 'You will not be charged again, and you keep your access until {date}.',
  'cancel.bodyUndated': 'You will not be charged again, and you keep the time you have paid for.',
  'cancel.bodyTrial': 'You will not be charged, and you keep your access until {date}.',
  'cancel.keep': 'Keep subscription',
  'cancelled.title': 'Subscription cancelled',
  'cancel.failed': 'We could not confirm the cancellation',
  // Follows `cancel.failed`. {address} is Samsung’s website.
  'cancel.elsewhere': 'You can also cancel at {address}, or under your Samsung account in the TV’s settings.',
  'restored.title': 'Your purchases are up to date',
  'restored.body': 'Everything on your account is available on this TV.',
  // Headings, over `restore.otherAccount`. "This" is what the viewer wanted to watch.
  'restore.nothing': 'No purchases were found',
  'restore.notThis': 'No purchase was found for this',
  'restore.otherAccount':
    'If you have paid, another account may have the purchase. Sign in with the account that you paid with.',
  'restore.partial': 'Some purchases need attention',
  'restore.failed': 'Your purchases could not be restored',

  open: 'Open',
  readMore: 'Read more',
  balances: 'Balances',
  help: 'Help',
  // Buttons of one word, in a crowded row. Terms are the terms of use.
  'help.terms': 'Terms',
  'help.privacy': 'Privacy',
  'help.support': 'Support',
  'help.scan': 'Scan the code with your phone, or use this address:',
  customerCode: 'Your customer code',
  'support.contact': 'Contact: {support}',
  // Apps is the TV’s app store.
  'support.unset': 'The contact details are on this app’s page in Apps.',

  'paywall.title': 'Unlock full access',
  'paywall.error': 'The offers could not be loaded',
  // One line under a large price, which it continues: "$9.99", then "a month".
  'per.day': { one: 'a day', other: 'every {count} days' },
  'per.week': { one: 'a week', other: 'every {count} weeks' },
  'per.month': { one: 'a month', other: 'every {count} months' },
  'per.year': { one: 'a year', other: 'every {count} years' },
  'per.period': 'for {period}',
  // A discount, not storing something.
  'plan.saving': 'Save {percent}%',
  // The button on a plan’s card, best kept to 18 letters.
  'plan.trial': 'Start free trial',
  'plan.subscribe': 'Subscribe',
  'plan.switch': 'Switch plan',
  'plan.rent': 'Rent',
  'plan.buy': 'Buy',
  'plan.renews': 'It renews until you cancel. Cancel at any time, and keep the time you have paid for.',
  'plan.payments': {
    one: 'It ends after {count} payment.',
    other: 'It ends after {count} payments. You can cancel sooner.',
  },

  'changed.title': 'This offer has changed',
  'changed.body': 'Nothing was charged. Please read its terms again.',
  // {title} is a shorter plan, and {price} its price with its period.
  'plan.comparedWith': 'The saving is compared with {title} at {price}.',
  'terms.stillCharging': '{title} will keep charging you until you cancel it.',
  'blocked.renewing': 'You have {title}. To change plans, cancel it, and subscribe once it has ended.',
  'blocked.ending': 'You have {title}. You can subscribe once it has ended.',
  'blocked.moved': '{title} was moved to another account. Sign in with that account to use it.',
  // Follows `blocked.renewing` or `blocked.ending`.
  'blocked.date': 'Its paid time ends {date}.',
  'access.gift': 'A gift',
  // On the card of a plan that gives no access now, but whose payment may be tried again.
  'access.charging': 'May still be charged',

  // Plans that somebody else bills: {name} is "flix.example" or "Apple". Never invite the viewer to pay there.
  'outside.held': 'You already have a plan for this, billed by {name}.',
  'outside.manage': 'Manage your plan',
  'outside.body': 'This is billed by {name}, and is managed there, not on this TV.',
  // It ends with no full stop, which would read as part of a web address.
  'outside.manageAt': 'Manage it at {address}',
  'overlap.notice': 'Two of your plans unlock the same things, and both renew.',
  // Follows `overlap.notice`, beside the `cancelSubscription` button.
  'overlap.offer': 'To stop paying twice, you can cancel {title}, which Samsung bills.',

  // Said before a payment. {title} is what the viewer has already, not what they are buying.
  'review.title': 'Before you pay',
  'terms.gift':
    'You already have {title} as a gift, until {date}. A subscription starts today, not when the gift ends.',
  'terms.giftForever': 'You already have {title} as a gift, with no end date.',
  'terms.replaces': '{title} will be cancelled for you once this purchase is complete.',
  'terms.overlap': {
    one: '{count} paid day of {title} will overlap with the new plan, with no refund.',
    other: '{count} paid days of {title} will overlap with the new plan, with no refund.',
  },
  // To move a plan is to hand it to the account that is signed in now.
  'terms.otherAccount':
    'Another account on this TV has a plan that still renews, and buying here will not stop it. Sign in with that account to use or cancel it, or ask support to move it.',
  'otherTv.title': 'A payment is open on another TV',

  // A button in a crowded row, of at most 32 letters.
  'signIn.member': 'Already a member? Sign in',
  'signIn.another': 'Use another account',
  'signIn.again': 'Please sign in again',
  // A label beside the `signOut` button. {name} is an e-mail address or a person’s name.
  signedIn: 'Signed in',
  'signedIn.as': 'Signed in as {name}',
  'signOut.title': 'Sign out on this TV?',
  'signOut.body': 'Your purchases stay with your account. Signing out does not cancel a subscription.',
  'signOut.failed': 'We could not finish signing you out',

  // Signing in by a code. A web address follows `code.visit`, and the code follows `code.enter`.
  'code.title': 'Sign in with your phone',
  'code.visit': 'Scan the QR code, or go to:',
  'code.enter': 'Enter this code, or check that it matches:',
  'code.waiting': 'This screen moves on by itself once you have signed in.',
  'code.renewed': 'The last code expired. Please use this new one.',
  'code.offline': 'We cannot connect just now, and will keep trying.',
  'code.refused.title': 'The sign-in was declined',
  'code.refused.body': 'This TV was not approved on your phone or computer. To try again, get a new code.',
  'code.new': 'Get a new code',

  // {code} names an error. Each `error` phrase says what to do, and stands under a heading or by itself.
  supportCode: 'Support code: {code}',
  'error.network': 'We could not connect. Check the TV’s network connection and try again.',
  'error.service': 'The payment service is not answering properly. Try again in a few minutes.',
  'error.refused':
    'Samsung Checkout declined the request. Try again later, check the TV’s service location, or contact support.',
  'error.partial': 'Some items could not be shown. Contact support if one is missing.',
  'error.device': 'Samsung Checkout is not available on this device. Try updating the TV’s software.',
  'error.noSignIn':
    'Samsung account sign-in is not available on this device. Try updating the TV’s software.',
  'error.signInFailed': 'Sign-in could not open. Try again, or sign in from the TV’s settings.',
  'error.country': 'Purchases are not available in this TV’s country. Check its service location.',
  'error.signedOut': 'Sign in to your account, then try again.',
  'error.accountChanged': 'The account on this TV changed. Check who is signed in and try again.',
  'error.storage': 'This TV cannot save purchases. Free up some space, then restore your purchases.',
  'error.storageDamaged':
    'Saved data was damaged and has been rebuilt. Contact support if a balance looks wrong.',
  'error.storageNewer': 'Your purchases were saved by a newer version. Please update this app.',
  'error.unavailable': 'This product is no longer on sale. Please choose another.',
  'error.owned': 'You already have this. You can find it under Purchases.',
  'error.pending': 'A payment is still being confirmed. Please wait, and do not pay again.',
  'error.payment': 'Check your payment method and try again.',
  'error.balance': 'Your balance is too low. Top it up and try again.',
  'error.subscription': 'We could not find that subscription. Restore your purchases and try again.',
  'error.login': 'The sign-in service is not answering. Try again in a few minutes.',
  'error.expired': 'Your sign-in has expired. Sign in again to go on.',
  'error.signInElsewhere': 'Go back and sign in from this app’s own menu, then try again.',
  'error.outsidePlans':
    'We could not check whether you already have a plan, so you cannot buy one just now. Try again in a few minutes.',
  'error.otherTv':
    'Nothing was charged here. Finish or close the payment on the other TV, or try again in a few minutes.',
  'error.busy': 'There have been too many requests. Wait a minute and try again.',
  'error.setup': 'This app is not set up correctly. Update it, or contact support.',
  'error.unexpected': 'Something went wrong. Try again, and contact support if it continues.',
};

export type PhraseKey = keyof typeof strings;

const language: Language<PhraseKey> = {
  tag: 'en',
  direction: 'ltr',
  pluralForm: (count) => (count === 1 ? 'one' : 'other'),
  strings,
};

export default language;
