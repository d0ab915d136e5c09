import { participantsOf } from '../../content/messages/inbox-index.ts';
import type { Facts } from '../../model/facts.ts';
import type { Core } from '../../storage/core.ts';
import type { Upkeep } from '../../storage/upkeep.ts';
import type { AlertDependencies } from './dependencies.ts';
import { MailAlerts } from './mail-alerts.ts';
import { MailChoices } from './mail-choices.ts';
import { Push } from './push.ts';
import { Unread } from './unread.ts';
import { alertsUpkeep } from './upkeep.ts';

/** What reaches members while they are away from the site: mail and push, both by their own choice. */
export class Alerts {
  readonly choices: MailChoices;
  readonly mail: MailAlerts;
  readonly push: Push;
  readonly upkeep: Upkeep;

  constructor(core: Core, dependencies: AlertDependencies) {
    const unread = new Unread(core, dependencies);
    this.choices = new MailChoices(core.store, unread);
    this.mail = new MailAlerts(core, dependencies, this.choices, unread);
    this.push = new Push(core, dependencies, unread);
    this.upkeep = alertsUpkeep(core.store, this.choices, this.push);
  }
}

/** A change to a conversation may leave its participants with something unread. */
export async function alertParticipants(
  { store, facts }: Core,
  { conversationId }: Facts['conversation-changed'],
): Promise<void> {
  const memberIds = await participantsOf(store, conversationId);
  if (memberIds.length > 0) await facts.now('unread-changed', { memberIds });
}
