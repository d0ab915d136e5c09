import { MAIL_JOB, type Mailer } from '../../../platform/mail/mailer.ts';
import { replaceField } from '../../../platform/redis/replace-field.ts';
import { DAY } from '../../../platform/time/units.ts';
import type { MailState } from '../../model/invitation.ts';
import type { Core } from '../../storage/core.ts';
import type { Task } from '../../storage/tasks.ts';
import { isHonoured, readInvitation } from './records.ts';

/** A long list must not look like spam, or hold up a password reset. */
const BETWEEN_MAILS_MS = 1000;

/** A job names an invitation by its place in a list: its code would let anyone who reads the queue join. */
interface Place {
  listId: string;
  position: number;
}

async function mailInvitation({ store, network, people }: Core, mailer: Mailer, place: Place): Promise<void> {
  const code = await store.redis.lindex(store.keys.invitationList(place.listId), place.position);
  const invitation = code ? await readInvitation(store, code) : undefined;
  if (!invitation?.email || !invitation.mail || invitation.mail === 'sent') return;
  const from = invitation.mail;
  const mark = (to: MailState) =>
    replaceField(store, store.keys.invitation(invitation.code), 'mail', { from, to });

  const [{ name: networkName, signup }, [inviter], works] = await Promise.all([
    network.settings(),
    people.evenIfHidden([invitation.inviterId]),
    isHonoured(store, invitation),
  ]);
  if (!inviter || !works || signup === 'closed') {
    await mark('failed');
    return;
  }
  const data = {
    networkName,
    name: invitation.name,
    inviter: inviter.fullName,
    link: mailer.link(`/join/${invitation.code}`),
    days: Math.round((invitation.expiresAt - Date.now()) / DAY),
  };
  try {
    await mailer.send({ to: invitation.email, view: 'invitation', data });
  } catch (error) {
    await mark('failed');
    throw error;
  }
  await mark('sent');
}

/** The task that mails a list, with a job for each address. */
export function defineListMail(core: Core, mailer: Mailer): Task<{ listId: string }> {
  const { store, tasks } = core;
  const mailOne = tasks.define<Place>('mail-invitation', (place) => mailInvitation(core, mailer, place));

  return tasks.define('mail-invitation-list', async ({ listId }) => {
    let delay = 0;
    for (const [position, code] of (
      await store.redis.lrange(store.keys.invitationList(listId), 0, -1)
    ).entries()) {
      if ((await readInvitation(store, code))?.mail !== 'waiting') continue;
      await mailOne.enqueue(
        { listId, position },
        { ...MAIL_JOB, delay, jobId: `invitation-${listId}-${position}` },
      );
      delay += BETWEEN_MAILS_MS;
    }
  });
}
