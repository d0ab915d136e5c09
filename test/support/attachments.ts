import { buffer } from 'node:stream/consumers';
import { asPage } from './site.ts';

export const PDF = Buffer.from(`%PDF-1.4\n${'A school letter. '.repeat(200)}`);

/** Sends files in the field `attachments`, each `[name, bytes]`. */
export async function attaches(client, path, files, form = {}) {
  const request = client.agent.post(path);
  for (const [name, bytes] of files) request.attach('attachments', bytes, name);
  return asPage(await request.field({ submission: '', ...form }));
}

/** The answer's very bytes, whatever their type. */
export async function fetches(site, client, path, headers = {}, method = 'GET') {
  const response = await fetch(`${site.url}${path}`, {
    method,
    headers: { Cookie: client.cookie, ...headers },
    redirect: 'manual',
  });
  return {
    status: response.status,
    location: response.headers.get('Location'),
    headers: Object.fromEntries(response.headers),
    bytes: response.body ? await buffer(response.body) : Buffer.alloc(0),
  };
}
