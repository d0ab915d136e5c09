import { dnsProblem } from './dns.ts';
import { HttpsFolder, type Validity } from './folder.ts';
import type { HttpsOptions } from './options.ts';
import { portProblem } from './ports.ts';

export interface HttpsReport {
  domain: string;
  /** Unset until there is a certificate. */
  expiresAt?: number;
  problems: string[];
}

/** Caddy renews when a third of the lifetime is left, so with a sixth left it has been failing for long. */
function expiryProblem({ from, until }: Validity, domain: string, now: number): string | undefined {
  if (until - now > (until - from) / 6) return undefined;
  const day = new Date(until).toISOString().slice(0, 10);
  return `The certificate for ${domain} ${until < now ? 'expired' : 'expires'} on ${day}, and has not been renewed. Keep Fakebook running, with ports 80 and 443 open to the internet.`;
}

/** What `serve` checks as it starts, and the certificate's expiry. It works from any process that has `dataDir`. */
export async function checkHttps(
  options: HttpsOptions,
  dataDir: string,
  now = Date.now(),
): Promise<HttpsReport> {
  const folder = new HttpsFolder(dataDir);
  const isRunning = await folder.isCaddyRunning();
  const [dns, ports, refusal, certificate] = await Promise.all([
    dnsProblem(options, isRunning ? await folder.read('id') : undefined),
    isRunning ? undefined : portProblem(options),
    folder.read('refusal'),
    folder.certificate(options),
  ]);
  const expiry = certificate && expiryProblem(certificate, options.domain, now);
  return {
    domain: options.domain,
    expiresAt: certificate?.until,
    problems: [dns, ports?.sentence, refusal, expiry].filter((problem) => problem !== undefined),
  };
}
