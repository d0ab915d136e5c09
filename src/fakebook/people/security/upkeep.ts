import type { MemberId } from '../../model/ids.ts';
import { checkEach, forEachId, type Upkeep } from '../../storage/upkeep.ts';
import type { ApiTokens } from './api-tokens.ts';
import type { Dependencies } from './dependencies.ts';
import type { Passkeys } from './passkeys.ts';
import type { TwoStep } from './two-step.ts';

const iso = (at?: number): string | undefined => (at ? new Date(at).toISOString() : undefined);

export function securityUpkeep(
  dependencies: Dependencies,
  passkeys: Passkeys,
  twoStep: TwoStep,
  tokens: ApiTokens,
): Upkeep {
  const { store, sessions, tickets, knownDevices } = dependencies;
  const { redis, keys } = store;

  /** Tokens that outlived their member's standing. They open nothing, but would once a suspension is lifted. */
  async function hasStrayTokens(id: MemberId): Promise<boolean> {
    const [hasTokens, [name, status]] = await Promise.all([
      redis.exists(keys.apiTokens(id)),
      redis.hmget(keys.account(id), 'name', 'status'),
    ]);
    return hasTokens === 1 && (!name || status !== null);
  }

  return {
    name: 'logins',

    async export(memberId) {
      const [devices, held, { isOn }, made] = await Promise.all([
        sessions.list(memberId),
        passkeys.list(memberId),
        twoStep.status(memberId),
        tokens.list(memberId),
      ]);
      return {
        security: {
          devices: devices.map(({ userAgent, startedAt, seenAt }) => ({
            userAgent,
            startedAt: iso(startedAt),
            seenAt: iso(seenAt),
          })),
          passkeys: held.map(({ name, addedAt, usedAt }) => ({
            name,
            addedAt: iso(addedAt),
            usedAt: iso(usedAt),
          })),
          hasTwoStepLogin: isOn,
          apiTokens: made.map(({ name, scope, isAdmin, createdAt, expiresAt, usedAt }) => ({
            name,
            scope,
            isAdmin,
            createdAt: iso(createdAt),
            expiresAt: iso(expiresAt),
            usedAt: iso(usedAt),
          })),
        },
      };
    },

    async erase(memberId) {
      await Promise.all([
        sessions.endAll(memberId),
        tickets.revoke(memberId, () => true),
        passkeys.clear(memberId),
        twoStep.clear(memberId),
        knownDevices.forgetAll(memberId),
        tokens.revokeAll(memberId),
      ]);
    },

    rebuild: () =>
      forEachId<MemberId>(store, keys.nextMemberId, async (id) => {
        if (await hasStrayTokens(id)) await tokens.revokeAll(id);
      }),

    check: () =>
      checkEach<MemberId>(store, keys.nextMemberId, async (id) => [
        (await hasStrayTokens(id)) && `Member ${id} is not active, but still has API tokens.`,
      ]),
  };
}
