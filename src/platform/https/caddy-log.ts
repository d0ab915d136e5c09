import type { HttpsOptions } from './options.ts';

export type CaddyEvent =
  { kind: 'listening' | 'certified' } | { kind: 'challengeFailed' | 'refused' | 'failed'; error: string };

/** What a line of Caddy's log means to us, if anything. No line is kept or passed on whole. */
export function eventOf(line: string): CaddyEvent | undefined {
  if (line.startsWith('Error: ')) return { kind: 'failed', error: line.slice('Error: '.length) };
  try {
    const { msg, error, problem_type, problem } = JSON.parse(line);
    if (msg === 'serving initial configuration') return { kind: 'listening' };
    if (/^certificate (obtained|renewed) successfully$/.test(msg)) return { kind: 'certified' };
    if (msg === 'challenge failed') {
      // Caddy 2.6 logs the problem's parts side by side, and later versions as one object.
      const { type, detail } = problem ?? { type: problem_type, detail: error };
      return { kind: 'challengeFailed', error: `${type} - ${detail}` };
    }
    return msg === 'could not get certificate from issuer'
      ? { kind: 'refused', error: String(error) }
      : undefined;
  } catch {
    return undefined;
  }
}

function adviceFor(problem: string | undefined, error: string, { domain }: HttpsOptions): string {
  switch (problem) {
    case undefined:
      return error.includes('x509')
        ? 'Set ACME_ROOT to the authority’s root certificate.'
        : 'Check DOMAIN, ACME_URL and this machine’s connection.';
    case 'rateLimited':
      return 'Wait: it has been asked too often.';
    case 'dns':
      return `Check the DNS records of ${domain}.`;
    case 'caa':
      return `Allow this authority in the CAA record of ${domain}.`;
    case 'rejectedIdentifier':
      return 'Set DOMAIN to a public name that you own.';
    default:
      return `See that ${domain} points to this machine, and that ports 80 and 443 reach it through any firewall or router.`;
  }
}

/** One line, with the authority's own reason and what to do. */
export function explainRefusal(error: string, options: HttpsOptions): string {
  const [, problem, detail] = /urn:ietf:params:acme:error:(\w+) - (.*)/s.exec(error) ?? [];
  const reason = (detail ?? error.split(': ').slice(-2).join(': ')).replace(/\s+/g, ' ').slice(0, 300);
  const { host } = new URL(options.acmeUrl);
  const what = problem
    ? `The certificate for ${options.domain} was refused by ${host}`
    : `The certificate for ${options.domain} could not be ordered from ${host}`;
  return `${what} (${reason}). ${adviceFor(problem, error, options)} Fakebook keeps trying.`;
}
