import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:http2';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect } from 'vitest';
import { findCaddy } from '../../src/platform/https/caddy-program.ts';
import { commandLine } from './command.ts';
import { DOMAIN, startPebble } from './pebble.ts';

/** The real command with DOMAIN set, and Pebble as its authority. */
export async function online(authority = {}) {
  const [pebble] = await Promise.all([startPebble(authority), findCaddy()]);
  const command = commandLine(pebble.settings);

  /** One request over HTTP/2, which fails unless the certificate is Pebble's, unexpired, and for the domain. */
  async function ask(path: string, headers = {}, body?: string | Buffer) {
    const session = connect(pebble.url, { host: '127.0.0.1', servername: DOMAIN, ca: pebble.root });
    try {
      const [, socket] = await once(session, 'connect');
      const { serialNumber } = socket.getPeerCertificate();
      const stream = session.request({ ':path': path, ':method': body ? 'POST' : 'GET', ...headers });
      const [answer] = await once(stream.end(body), 'response');
      return { status: answer[':status'], headers: answer, text: await text(stream), serialNumber };
    } finally {
      session.destroy();
    }
  }

  return {
    ...pebble,
    ...command,
    ask,
    caddyPid: () => Number(readFileSync(join(command.folder, 'data/https/caddy.pid'), 'utf8')),
    async serve(settings = {}) {
      const server = command.start(['serve'], settings);
      const { output } = server;
      await expect.poll(() => output.stdout + output.stderr, { timeout: 50_000 }).toContain('is running at');
      return { ...server, link: String(/\S+\/join\/\S+$/m.exec(output.stdout)) };
    },
  };
}
