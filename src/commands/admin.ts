import type { Config } from '../config/config.ts';
import type { Fakebook } from '../fakebook/fakebook.ts';
import type { MemberId } from '../fakebook/model/ids.ts';
import { changeStanding, setStatus } from '../fakebook/people/accounts/status.ts';
import { audit } from '../fakebook/people/audit-log.ts';
import { SetupError } from '../platform/setup-error.ts';
import { withNetwork } from './open-network.ts';
import { onLan } from './serve/lan.ts';

/** Returns what to print. */
type Action = (fakebook: Fakebook, id: MemberId, config: Config) => Promise<string>;

const actions = {
  async 'reset-link'({ accounts: { security }, system: { store } }, id, { publicUrl, port }) {
    const link = (publicUrl ?? `http://localhost:${port}`) + (await security.resets.makeLink(id));
    await audit(store, undefined, 'resetLink', id);
    const hint = publicUrl ? '' : ' On another device, put the network’s own address in place of localhost.';
    return `Give this link to the member and nobody else. It works once, for a day.${hint}\n${link}`;
  },

  async promote({ system: { store } }, id) {
    if (!(await changeStanding(store, id, 'promoted'))) {
      throw new SetupError('A member who is suspended or leaving cannot be an admin.');
    }
    await audit(store, undefined, 'promoted', id);
    return 'They are now an admin.';
  },

  async 'remove-factors'({ accounts, system: { store } }, id) {
    const account = await accounts.own(id);
    await accounts.security.removeFactors(id);
    await audit(store, undefined, 'factorsOff', id);
    if (account?.issuer) return 'They now log in with no code or passkey. Their single sign-on still works.';
    return account?.hasPassword
      ? 'They now log in with their password alone.'
      : 'They had only passkeys. Run `fakebook admin reset-link` for them, so that they can choose a password.';
  },

  async unsuspend({ system }, id) {
    const { store } = system;
    if ((await store.redis.hget(store.keys.account(id), 'status')) !== 'suspended')
      return 'They are not suspended.';
    await setStatus(system, id, 'restored');
    await audit(store, undefined, 'restored', id);
    return 'They can log in again.';
  },
} satisfies Record<string, Action>;

/** The way back in when no admin can log in. Whoever has the shell has the data, so it asks for no password. */
export async function administer(config: Config, action: keyof typeof actions, login: string): Promise<void> {
  const outcome = await withNetwork(config, async (fakebook) => {
    const id = await fakebook.accounts.idByLogin(login);
    if (!id)
      throw new SetupError(`No member has the ${login.includes('@') ? 'address' : 'login name'} ${login}.`);
    return actions[action](fakebook, id, config.lan ? onLan(config) : config);
  });
  console.log(outcome);
}
