import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import Provider from 'oidc-provider';

export const AUDIENCE = 'https://api.flix.invalid';
const DEVICE_GRANT = 'urn:ietf:params:oauth:grant-type:device_code';
const signingKey = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' });

const page = (title, content) => `<!doctype html><title>${title}</title><h1>${title}</h1>${content}`;

/** A phone's browser, as far as the login's pages need one: it keeps cookies, and fills in forms. */
function openPhone() {
  const cookies = new Map();
  async function go(url, init = {}) {
    const cookie = [...cookies].map(([name, value]) => `${name}=${value}`).join('; ');
    const reply = await fetch(url, { ...init, redirect: 'manual', headers: { cookie } });
    for (const line of reply.headers.getSetCookie()) cookies.set(...line.split(';')[0].split(/=(.*)/));
    const next = reply.headers.get('location');
    if (next) return go(new URL(next, url));
    const html = await reply.text();
    const hidden = [...html.matchAll(/type="hidden" name="(\w+)" value="([^"]*)"/g)].map((one) =>
      one.slice(1),
    );
    const submit = (fields = {}) =>
      go(new URL(/action="([^"]+)"/.exec(html)[1], url), {
        method: 'POST',
        body: new URLSearchParams({ ...Object.fromEntries(hidden), ...fields }),
      });
    return { title: /<h1>(.*?)<\/h1>/.exec(html)?.[1], submit };
  }
  return go;
}

/** `oidc-provider` on this machine, with rotating refresh tokens. With `jwt`, access tokens are for AUDIENCE. */
export async function startRealLogin({ jwt = false, configuration = {} } = {}) {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const show = (title) => (context, form) => {
    context.body = page(title, form ?? '');
  };
  const provider = new Provider(issuer, {
    clients: [
      {
        client_id: 'tv',
        token_endpoint_auth_method: 'none',
        grant_types: [DEVICE_GRANT, 'refresh_token'],
        response_types: [],
        redirect_uris: [],
      },
    ],
    jwks: { keys: [signingKey] },
    cookies: { keys: ['for tests'] },
    claims: { openid: ['sub'], email: ['email'] },
    findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, email: `${sub}@flix.invalid` }) }),
    clientBasedCORS: () => true,
    rotateRefreshToken: true,
    ttl: {
      AccessToken: 600,
      DeviceCode: 600,
      Grant: 6000,
      IdToken: 600,
      Interaction: 600,
      RefreshToken: 6000,
      Session: 600,
    },
    features: {
      revocation: { enabled: true },
      deviceFlow: {
        enabled: true,
        userCodeInputSource: (context, form, _, error) =>
          show(error ? 'Try again' : 'Enter code')(context, form),
        userCodeConfirmSource: show('Confirm'),
        successSource: show('Activated'),
      },
      resourceIndicators: {
        enabled: jwt,
        defaultResource: () => AUDIENCE,
        useGrantedResource: () => true,
        getResourceServerInfo: () => ({ scope: '', audience: AUDIENCE, accessTokenFormat: 'jwt' }),
      },
    },
    ...configuration,
  });

  const grants = new Set();
  const requests = [];
  provider.on('grant.saved', (grant) => grants.add(grant.jti));
  provider.use(async (context, next) => {
    await next();
    requests.push({ url: context.url, grant: context.oidc?.params?.grant_type, status: context.status });
    // It sends no interval, which means five seconds between polls.
    if (context.body?.device_code) context.body.interval = 1;
  });
  server.on('request', provider.callback());

  /** Types a code on a new phone, and resolves to the page that follows. */
  const enterCode = async (code) => (await openPhone()(`${issuer}/device`)).submit({ user_code: code });

  return {
    issuer,
    requests,
    enterCode,
    /** Resolves to the title of the phone's last page. */
    async approve(confirmation, user) {
      const signIn = await confirmation.submit();
      const consent = await signIn.submit({ login: user, password: 'any' });
      return (await consent.submit()).title;
    },
    /** How many TVs the web would list as activated. */
    activated: async () =>
      (await Promise.all([...grants].map((id) => provider.Grant.find(id)))).filter(Boolean).length,
    async deactivateAll() {
      for (const id of grants) await (await provider.Grant.find(id))?.destroy();
    },
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
