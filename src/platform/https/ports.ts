import { once } from 'node:events';
import { createServer } from 'node:net';
import type { HttpsOptions } from './options.ts';

export interface PortProblem {
  isTaken: boolean;
  sentence: string;
}

/** The code of the error that listening there gives, if any. */
async function tryToListen(port: number, host?: string): Promise<unknown> {
  const server = createServer((socket) => socket.destroy());
  try {
    await once(server.listen({ port, host, exclusive: true }), 'listening');
    await once(server.close(), 'close');
    return undefined;
  } catch (error) {
    return error instanceof Error && 'code' in error ? error.code : error;
  }
}

function explain(code: unknown, setting: string, port: number, host?: string): string {
  switch (code) {
    case 'EADDRINUSE':
      return `Port ${port} is already in use. Stop what is using it, or set ${setting} to another. If that is your own proxy, set TRUST_PROXY and PUBLIC_URL in place of DOMAIN.`;
    case 'EACCES':
      return `This user may not listen on port ${port}. Run \`fakebook service install\`, whose service may, or set ${setting} to 1024 or above and forward port ${port} to it.`;
    default:
      return `Cannot listen on ${host} (${code}). Set HOST to an address of this machine, or remove it.`;
  }
}

/** Why this process could not listen on Caddy's ports. Ask it only while Caddy is not running. */
export async function portProblem({
  host,
  httpPort,
  httpsPort,
}: HttpsOptions): Promise<PortProblem | undefined> {
  for (const [setting, port] of Object.entries({ HTTP_PORT: httpPort, HTTPS_PORT: httpsPort })) {
    const code = await tryToListen(port, host);
    if (code) return { isTaken: code === 'EADDRINUSE', sentence: explain(code, setting, port, host) };
  }
  return undefined;
}
