import { Webhook } from 'standardwebhooks';
import { isWebAddress } from '../settings/fields.js';
import type { CheckoutServerOptions } from './options.js';

export type SecretOptions = Pick<CheckoutServerOptions, 'adminKey' | 'webhookUrl' | 'webhookSecret'>;

/** 22 characters of Base64 are 16 bytes. */
const WEBHOOK_SECRET = /^(whsec_)?[A-Za-z0-9+/]{22,}={0,2}$/;

function isWebhookSecret(secret: unknown): boolean {
  try {
    return typeof secret === 'string' && WEBHOOK_SECRET.test(secret) && !!new Webhook(secret);
  } catch {
    return false;
  }
}

function isWebhookUrl(url: unknown): boolean {
  return typeof url === 'string' && isWebAddress(url) && !new URL(url).username && !new URL(url).password;
}

/** What is wrong with these options, without their values. `name` gives an option as the seller wrote it. */
export function secretMistakes(
  { adminKey, webhookUrl, webhookSecret }: SecretOptions,
  name: (option: keyof SecretOptions) => string,
): string[] {
  const mistakes: string[] = [];
  if (adminKey !== undefined && !(typeof adminKey === 'string' && /^[!-~]{32,}$/.test(adminKey))) {
    mistakes.push(
      `${name('adminKey')} must be 32 or more ASCII characters with no space, such as \`openssl rand -hex 32\` prints.`,
    );
  }
  if (webhookUrl === undefined && webhookSecret === undefined) return mistakes;
  if (!isWebhookUrl(webhookUrl)) {
    mistakes.push(`${name('webhookUrl')} must be an http:// or https:// address with no user or password.`);
  }
  if (!isWebhookSecret(webhookSecret)) {
    mistakes.push(
      `${name('webhookSecret')} must be "whsec_" and then 16 or more random bytes in Base64, such as \`openssl rand -base64 32\` prints.`,
    );
  }
  return mistakes;
}
