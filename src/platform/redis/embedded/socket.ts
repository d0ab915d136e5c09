import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';

export const SOCKET_NAME = 'redis.sock';

/** macOS allows 103 bytes and Linux 107. */
const LONGEST_SOCKET_PATH = 100;

export interface SocketAddress {
  readonly path: string;
  /** Makes `path` lead to the socket. Call it again before reconnecting: systems clear old temporary files. */
  prepare(): void;
  remove(): void;
}

/** An address for the socket in `folder`. Where the real path will not do, it goes through a private link. */
export function socketAddress(folder: string): SocketAddress {
  const path = join(folder, SOCKET_NAME);
  // ioredis would read what follows a question mark as options.
  if (Buffer.byteLength(path) <= LONGEST_SOCKET_PATH && !path.includes('?')) {
    return { path, prepare() {}, remove() {} };
  }
  // Not os.tmpdir(), which can itself be too deep.
  const linkFolder = join('/tmp', `fakebook-${randomBytes(8).toString('hex')}`);
  const link = join(linkFolder, 'redis');
  const remove = () => rmSync(linkFolder, { recursive: true, force: true });
  return {
    path: join(link, SOCKET_NAME),
    prepare() {
      if (existsSync(link)) return;
      remove();
      mkdirSync(linkFolder, { mode: 0o700 });
      symlinkSync(folder, link);
    },
    remove,
  };
}
