import { Resolver } from 'node:dns/promises';
import { get } from 'node:http';
import { isLoopback, isOwnAddress } from './addresses.ts';
import { ID_HEADER } from './caddy-config.ts';
import type { HttpsOptions } from './options.ts';

const PATIENCE_MS = 2000;

/** Behind a router, a machine does not know its public address. So it calls that address, and sees who answers. */
function leadsHere(address: string, { origin, httpPort }: HttpsOptions, id: string): Promise<boolean> {
  const port = new URL(origin).port ? httpPort : 80;
  return new Promise((resolve) => {
    get({ host: address, port, agent: false, signal: AbortSignal.timeout(PATIENCE_MS) }, (answer) => {
      resolve(answer.headers[ID_HEADER] === id);
      answer.destroy();
    }).on('error', () => resolve(false));
  });
}

/** Asks DNS as an authority would, past this machine's hosts file. `id` is that of the Caddy that is running. */
export async function dnsProblem(
  options: HttpsOptions,
  id: string | undefined,
  resolver = new Resolver({ timeout: PATIENCE_MS, tries: 1 }),
): Promise<string | undefined> {
  const { domain } = options;
  // Such a name means this machine, and is in no DNS.
  if (isLoopback(domain)) return undefined;
  const answers = await Promise.allSettled([resolver.resolve4(domain), resolver.resolve6(domain)]);
  const [v4 = [], v6 = []] = answers.map((answer) => (answer.status === 'fulfilled' ? answer.value : []));
  if (v4.length + v6.length === 0)
    return `${domain} does not resolve. Where you bought the name, add an A record with this machine’s public address.`;

  const addresses = [...v4, ...v6];
  const areHere = await Promise.all(
    addresses.map(
      async (address) => isOwnAddress(address) || (id && (await leadsHere(address, options, id))),
    ),
  );
  const elsewhere = addresses.filter((_, index) => !areHere[index]);
  if (elsewhere.length === 0) return undefined;
  const record = elsewhere.some((address) => v4.includes(address)) ? 'A' : 'AAAA';
  return `${domain} points to ${elsewhere.join(' and ')}, which does not seem to be this machine. Correct its ${record} record, unless that is a router that forwards ports 80 and 443 here.`;
}
