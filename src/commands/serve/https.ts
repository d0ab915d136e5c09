import { setTimeout as sleep } from 'node:timers/promises';
import { hostAndPort } from '../../platform/https/addresses.ts';
import { Caddy } from '../../platform/https/caddy.ts';
import { dnsProblem } from '../../platform/https/dns.ts';
import type { HttpsOptions } from '../../platform/https/options.ts';
import type { Log } from '../../platform/log.ts';
import type { Serving } from './web-server.ts';

const CERTIFICATE_PATIENCE_MS = 20_000;

export interface Front {
  /** Resolves when there is a certificate, or no use in waiting for one. */
  ready: Promise<unknown>;
  stop(): Promise<void>;
}

const warn = (problem: string) => console.error(`warning: ${problem}`);

/** Puts Caddy in front of the app at `address`, and tells the terminal how the certificate fares. */
export async function startHttps(
  options: HttpsOptions,
  { address, port }: Serving['address'],
  { dataDir, log }: { dataDir: string; log: Log },
): Promise<Front> {
  const caddy = new Caddy(options, dataDir, log);
  caddy.on('refused', warn).on('certified', () => console.log(`Got a certificate for ${options.domain}.`));
  const ordered = new Promise<unknown>((resolve) => {
    caddy.once('refused', resolve).once('certified', () => resolve(undefined));
  });
  const hasCertificate = await caddy.hasCertificate();
  await caddy.start(hostAndPort(address, port));

  const checked = dnsProblem(options, caddy.id).then((problem) => problem && warn(problem));
  if (hasCertificate) return { ready: Promise.resolve(), stop: () => caddy.stop() };
  console.log(`Ordering a certificate for ${options.domain}...`);
  const patience = sleep(CERTIFICATE_PATIENCE_MS, undefined, { ref: false });
  return { ready: Promise.all([checked, Promise.race([ordered, patience])]), stop: () => caddy.stop() };
}
