import { hostAndPort, isLoopback } from './addresses.ts';
import { FILES } from './folder.ts';
import type { HttpsOptions } from './options.ts';

export const ID_HEADER = 'fakebook-server';

/** Caddy's JSON configuration. Its paths are relative to the folder that Caddy runs in. */
export function caddyConfig(options: HttpsOptions, upstream: string, id: string): object {
  const { domain, origin, host = '', httpPort, httpsPort, acmeUrl, acmeRoot } = options;
  const redirect = {
    handler: 'static_response',
    status_code: 308,
    headers: { Location: [`${origin}{http.request.uri}`], [ID_HEADER]: [id] },
  };
  const proxy = { handler: 'reverse_proxy', upstreams: [{ dial: upstream }] };
  const issuer = { module: 'acme', ca: acmeUrl, trusted_roots_pem_files: acmeRoot ? [FILES.acmeRoot] : [] };
  // HTTP/3 would need a UDP port opened too.
  const server = (port: number, route: object) => ({
    listen: [hostAndPort(host, port)],
    protocols: ['h1', 'h2'],
    read_header_timeout: '1m',
    automatic_https: { disable_redirects: true },
    routes: [route],
  });
  return {
    admin: { disabled: true, config: { persist: false } },
    storage: { module: 'file_system', root: '.' },
    // These quote the addresses of requests, which hold invitations and reset tickets.
    logging: { logs: { default: { encoder: { format: 'json' }, exclude: ['http.log', 'http.handlers'] } } },
    apps: {
      http: {
        http_port: httpPort,
        https_port: httpsPort,
        grace_period: '1s',
        servers: {
          http: server(httpPort, { handle: [redirect] }),
          https: server(httpsPort, { match: [{ host: [domain] }], handle: [proxy] }),
        },
      },
      tls: {
        automation: {
          policies: [{ subjects: [domain], issuers: [issuer] }],
          // An authority on this machine may give certificates that last only minutes.
          renew_interval: isLoopback(new URL(acmeUrl).hostname) ? '2s' : '10m',
        },
      },
    },
  };
}
