import { CheckoutError } from '../../base/error.js';
import type { Buyer } from '../../dpi/client.js';
import { DPI_URLS } from '../../dpi/transport.js';
import type { Invoice, Listing, Zone } from '../../dpi/types.js';
import type { Project } from '../../settings/project.js';
import type { Settings } from '../../settings/schema.js';
import { requireSecurityKeys } from '../../settings/security-keys.js';
import { asWarning, attempt, type Finding, fail, note, ok, type Section, warn } from '../finding.js';
import { checkAssumptions } from './assumptions.js';
import { createProbe, explainRefusal, outcomeOf, type Target } from './probe.js';
import { checkProducts } from './products.js';

/** Stands in for a customer when none is named. It has bought nothing. */
export const MADE_UP_CUSTOMER = 'tizencheckoutdoctor';

function checkPurchases(listing: Listing<Invoice> | CheckoutError, buyer: Buyer): Finding[] {
  const madeUp = buyer.customerId === MADE_UP_CUSTOMER;
  if (listing instanceof CheckoutError) {
    return madeUp && listing.code === 'dpi-refused'
      ? [
          warn(
            `A made-up customer's purchases were refused. Name a real one with --customer.\n${listing.message}`,
          ),
        ]
      : [fail(`The purchase list could not be read. ${listing.message}`)];
  }
  const waiting = listing.rows.filter(({ applied, refunded }) => !applied && !refunded);
  return [
    ok(
      madeUp
        ? "The purchase list answers. --customer ID reads a real customer's."
        : `Purchases of this customer: ${listing.rows.length}, of which not yet applied: ${waiting.length}.`,
    ),
    ...listing.problems.map(({ message }) => fail(message)),
  ];
}

/** Reads one zone's two lists, and explains them. */
async function checkZone(
  settings: Settings,
  target: Target,
  other: Target,
  buyer: Buyer,
): Promise<Finding[]> {
  const probe = createProbe(target);
  const listing = await outcomeOf(probe.listItems(buyer.country));
  if (listing instanceof CheckoutError)
    return [fail(await explainRefusal(listing, target, other, buyer.country))];
  const [first, second] = probe.exchanges;
  // Few sellers have the 101 products that make a second page, so ask for pages of one.
  if (first && !second && listing.rows.length > 1) {
    await outcomeOf(probe.repeat(first, { PageSize: 1, PageNumber: 2 }));
  }
  const purchases = await outcomeOf(probe.listInvoices(buyer));
  const bought = purchases instanceof CheckoutError ? [] : purchases.rows.map(({ itemId }) => itemId);
  return [
    ok(`DPI accepts the app ID and ${target.keyName}.`),
    ...checkProducts(settings, listing, buyer.country, bought),
    ...checkPurchases(purchases, buyer),
    ...checkAssumptions(probe.exchanges, target.key, settings.verifyCheckValues),
  ];
}

export interface DpiQuestion extends Buyer {
  /** The zone that has to work. Faults in the other are warnings. */
  zone: Zone;
  addresses: Record<Zone, string>;
}

const ZONE_NAMES: Record<Zone, string> = { PRD: 'the operating zone', DEV: 'the staging zone' };

/** `dpiUrl` replaces Samsung's address in both zones, as it does on the TV. */
export function dpiAddresses({ dpiUrl }: Settings): Record<Zone, string> {
  return dpiUrl ? { PRD: dpiUrl, DEV: dpiUrl } : DPI_URLS;
}

function targetOf(zone: Zone, project: Project, addresses: Record<Zone, string>): Target {
  const { securityKey, securityKeyDev } = requireSecurityKeys(project);
  const ownKey = zone === 'DEV' ? securityKeyDev : undefined;
  return {
    name: addresses.PRD === addresses.DEV ? 'the DPI at dpiUrl' : ZONE_NAMES[zone],
    url: addresses[zone],
    appId: project.settings.appId,
    key: ownKey ?? securityKey,
    keyName: ownKey ? 'DPI_SECURITY_KEY_DEV' : 'DPI_SECURITY_KEY',
  };
}

function reasonNotToAsk(project: Project): Finding[] {
  const { settings, env } = project;
  if (settings.sandbox) {
    return [note('Nobody was contacted: this is the demo. Remove "sandbox": true to check your own app.')];
  }
  if (settings.serverUrl && !env.DPI_SECURITY_KEY) {
    return [
      note('Not checked: the key is on your server. Run the doctor there, or set DPI_SECURITY_KEY here.'),
    ];
  }
  return attempt(
    () => {
      requireSecurityKeys(project);
      return [];
    },
    (reason) => warn(`Not checked: ${reason}`),
  );
}

export async function checkDpi(project: Project, question: DpiQuestion): Promise<Section[]> {
  const reason = reasonNotToAsk(project);
  if (reason.length > 0) return [{ title: 'DPI', findings: reason }];
  const { zone, addresses } = question;
  const chosen = targetOf(zone, project, addresses);
  const other = targetOf(zone === 'PRD' ? 'DEV' : 'PRD', project, addresses);
  const check = async (target: Target, beside: Target): Promise<Section> => ({
    title: `DPI: ${target.name} (${target.url}), with ${target.keyName}`,
    findings: await checkZone(project.settings, target, beside, question),
  });
  if (chosen.url === other.url && chosen.key === other.key) return [await check(chosen, other)];
  const [first, second] = await Promise.all([check(chosen, other), check(other, chosen)]);
  return [first, { ...second, findings: second.findings.map(asWarning) }];
}
