import type { Upkeep } from '../../storage/upkeep.ts';
import type { Dependencies } from './dependencies.ts';
import type { Passkeys } from './passkeys.ts';
import type { TwoStep } from './two-step.ts';

const iso = (at?: number): string | undefined => (at ? new Date(at).toISOString() : undefined);

export function securityUpkeep(dependencies: Dependencies, passkeys: Passkeys, twoStep: TwoStep): Upkeep {
  const { sessions, tickets, knownDevices } = dependencies;
  return {
    name: 'logins',

    async export(memberId) {
      const [devices, held, { isOn }] = await Promise.all([
        sessions.list(memberId),
        passkeys.list(memberId),
        twoStep.status(memberId),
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
      ]);
    },
  };
}
