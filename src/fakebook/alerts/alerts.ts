import type { Core } from '../core.ts';
import type { Upkeep } from '../upkeep.ts';
import { MailChoices } from './mail-choices.ts';
import { MailRounds } from './mail-rounds.ts';
import type { AlertParts } from './parts.ts';
import { Push } from './push.ts';
import { Unread } from './unread.ts';
import { alertsUpkeep } from './upkeep.ts';

/** What reaches members while they are away from the site: mail and push, both by their own choice. */
export class Alerts {
  readonly choices: MailChoices;
  readonly mail: MailRounds;
  readonly push: Push;
  readonly upkeep: Upkeep;

  constructor(core: Core, parts: AlertParts) {
    const unread = new Unread(core, parts);
    this.choices = new MailChoices(core.store, unread);
    this.mail = new MailRounds(core, parts, this.choices, unread);
    this.push = new Push(core, parts, unread);
    this.upkeep = alertsUpkeep(core.store, this.choices, this.push);
    core.nudges.listen((memberIds) => this.mail.nudge(memberIds));
    core.nudges.listen((memberIds) => this.push.nudge(memberIds));
  }
}
