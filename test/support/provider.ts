import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import Provider from 'oidc-provider';
import supertest from 'supertest';
import { onTestFinished, vi } from 'vitest';
import { openSite } from './site.ts';

const key = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' });
const LOGIN_PAGE =
  '<!doctype html><link rel="icon" href="data:,"><form method="post"><input name="subject" aria-label="Who"><button>Go on</button></form>';

const PEOPLE = {
  grace: { given_name: 'Grace', family_name: 'Hopper', email: 'grace@example.com', email_verified: true },
  ludwig: { name: 'Ludwig van Beethoven', email: 'ludwig@example.com', email_verified: false },
  cher: { preferred_username: 'cher@example.com' },
  namesake: { name: 'Ada', email: 'member1@example.com', email_verified: true },
  pretender: { name: 'Ada', email: 'member1@example.com', email_verified: false },
};

/** Answers the provider's login page. As is its default, the provider gives names and addresses only from userinfo. */
async function interact(provider, req, res) {
  if (req.method === 'GET') return res.setHeader('Content-Type', 'text/html').end(LOGIN_PAGE);
  const { subject, ago = 0 } = Object.fromEntries(new URLSearchParams(await text(req)));
  if (!subject) return provider.interactionFinished(req, res, { error: 'access_denied' });
  const grant = new provider.Grant({ accountId: subject, clientId: 'fake-book' });
  grant.addOIDCScope('openid profile email');
  await provider.interactionFinished(req, res, {
    login: { accountId: subject, ts: Math.floor(Date.now() / 1000) - Number(ago) },
    consent: { grantId: await grant.save() },
  });
}

/** A site, and a real provider for it. The provider is on `localhost`, which to a browser is another site. */
export async function openSiteWithProvider({ oidc = {}, method = 'client_secret_basic', ...options } = {}) {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const stopProvider = () => {
    server.close();
    server.closeAllConnections();
  };
  onTestFinished(stopProvider);
  const issuer = `http://localhost:${server.address().port}`;
  const client = { clientId: 'fake-book', clientSecret: 'a secret+with:signs%' };
  const site = await openSite(
    {},
    { ...options, oidc: { issuer: `${issuer}/`, name: 'Club ID', ...client, ...oidc } },
  );
  // It warns each time that it keeps its data in memory.
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const provider = new Provider(issuer, {
    clients: [
      {
        client_id: client.clientId,
        client_secret: client.clientSecret,
        token_endpoint_auth_method: method,
        redirect_uris: [`${site.url}/login/oidc/callback`],
      },
    ],
    clientAuthMethods: [method],
    jwks: { keys: [key] },
    cookies: { keys: ['for tests'] },
    pkce: { required: () => true },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    features: { devInteractions: { enabled: false } },
    claims: {
      email: ['email', 'email_verified'],
      profile: ['name', 'given_name', 'family_name', 'preferred_username'],
    },
    findAccount: (_context, sub) => ({ accountId: sub, claims: () => ({ sub, ...PEOPLE[sub] }) }),
  });
  warn.mockRestore();
  const answer = provider.callback();
  server.on('request', (req, res) =>
    req.url.startsWith('/interaction/') ? interact(provider, req, res) : answer(req, res),
  );

  /** Logs in at the provider, `ago` seconds ago, and returns the path that it sends the browser back to. */
  async function answerTo(url, subject, ago = 0) {
    const agent = supertest.agent(issuer);
    const page = await agent.get(url.replace(issuer, ''));
    const sent = await agent.post(page.headers.location).type('form').send({ subject, ago });
    const back = await agent.get(sent.headers.location.replace(issuer, ''));
    return back.headers.location.replace(site.url, '');
  }

  /** All the way from `path` to the provider and back. */
  async function visit(browser, subject, path = '/login/oidc') {
    return browser.opens(await answerTo((await browser.opens(path)).location, subject));
  }

  return { ...site, issuer, stopProvider, answerTo, visit };
}
