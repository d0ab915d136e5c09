import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { SetupError } from '../../platform/setup-error.ts';

/** A user of this machine. One with no `ids` has yet to be made. */
export interface Account {
  name: string;
  home: string;
  ids?: { uid: number; gid: number };
}

export const isRoot = (): boolean => process.getuid?.() === 0;

function lookUp(nameOrId: string | number | undefined): Account | undefined {
  if (nameOrId === undefined) return undefined;
  const { stdout } = spawnSync('getent', ['passwd', '--', String(nameOrId)], { encoding: 'utf8' });
  const [name, , uid, gid, , home] = (stdout ?? '').split(':');
  return name && home ? { name, home, ids: { uid: Number(uid), gid: Number(gid) } } : undefined;
}

/** Who runs the service: the user named, else whoever owns the folder or asks, and never root. */
export function accountFor(folder: string, named?: string): Account {
  if (named !== undefined) {
    const account = lookUp(named);
    if (!account) throw new SetupError(`This machine has no user named ${named}.`);
    if (account.ids?.uid === 0) throw new SetupError('The service never runs as root. Name another user.');
    return account;
  }
  const candidates = [statSync(folder).uid, process.getuid?.(), process.env.SUDO_USER, 'fakebook'];
  const ordinary = candidates.map(lookUp).find((account) => account && account.ids?.uid !== 0);
  return ordinary ?? { name: 'fakebook', home: '/home/fakebook' };
}

/** Whether a command succeeds with that user's rights. Only root can ask. */
export function succeedsAs({ uid, gid }: NonNullable<Account['ids']>, command: string[]): boolean {
  const rights = [`--reuid=${uid}`, `--regid=${gid}`, '--init-groups'];
  const { status, error } = spawnSync('setpriv', [...rights, ...command], { stdio: 'ignore' });
  if (error) throw new SetupError('setpriv is missing. Install util-linux.', { cause: error });
  return status === 0;
}
