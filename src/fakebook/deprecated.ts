import type { Features } from './features.ts';
import type { StandingChange } from './model/account.ts';
import type { MemberId } from './model/ids.ts';
import { setStatus } from './people/accounts/status.ts';

/** Earlier names for the parts of `Fakebook`. Programs use them, so they stay. */
export class DeprecatedNames {
  readonly #features: Features;

  protected constructor(features: Features) {
    this.#features = features;
  }

  /** @deprecated Use `system.store`. */
  get store(): Features['system']['store'] {
    return this.#features.system.store;
  }

  /** @deprecated Use `system.log`. */
  get log(): Features['system']['log'] {
    return this.#features.system.log;
  }

  /** @deprecated Use `system.tasks`. */
  get tasks(): Features['system']['tasks'] {
    return this.#features.system.tasks;
  }

  /** @deprecated Use `system.files`. */
  get files(): Features['system']['files'] {
    return this.#features.system.files;
  }

  /** @deprecated Use `system.scratch`. */
  get scratch(): Features['system']['scratch'] {
    return this.#features.system.scratch;
  }

  /** @deprecated Use `system.mailer`. */
  get mailer(): Features['system']['mailer'] {
    return this.#features.system.mailer;
  }

  /** @deprecated Use `system.people`. */
  get people(): Features['system']['people'] {
    return this.#features.system.people;
  }

  /** @deprecated Use `system.network`. */
  get network(): Features['system']['network'] {
    return this.#features.system.network;
  }

  /** @deprecated Use `system.loader`. */
  get loader(): Features['system']['loader'] {
    return this.#features.system.loader;
  }

  /** @deprecated Use `system.processes`. */
  get processes(): Features['system']['processes'] {
    return this.#features.system.processes;
  }

  /** @deprecated Use `system.upkeep`. */
  get upkeep(): Features['system']['upkeep'] {
    return this.#features.system.upkeep;
  }

  /** @deprecated Use `system.attachments`. */
  get darkroom(): Features['system']['attachments'] {
    return this.#features.system.attachments;
  }

  /** @deprecated Use `accounts.sessions`. */
  get sessions(): Features['accounts']['sessions'] {
    return this.#features.accounts.sessions;
  }

  /** @deprecated Use `accounts.security`. */
  get security(): Features['accounts']['security'] {
    return this.#features.accounts.security;
  }

  /** @deprecated Use `accounts.downloads`. */
  get downloads(): Features['accounts']['downloads'] {
    return this.#features.accounts.downloads;
  }

  /** @deprecated Use `accounts.imports`. */
  get imports(): Features['accounts']['imports'] {
    return this.#features.accounts.imports;
  }

  /** @deprecated Use `profiles.birthdays`. */
  get birthdays(): Features['profiles']['birthdays'] {
    return this.#features.profiles.birthdays;
  }

  /** @deprecated Use `friendships.suggestions`. */
  get suggestions(): Features['friendships']['suggestions'] {
    return this.#features.friendships.suggestions;
  }

  /** @deprecated Use `posts.reader`. */
  get reader(): Features['posts']['reader'] {
    return this.#features.posts.reader;
  }

  /** @deprecated Use `posts.reactions`. */
  get likes(): Features['posts']['reactions'] {
    return this.#features.posts.reactions;
  }

  /** @deprecated Use `posts.polls`. */
  get polls(): Features['posts']['polls'] {
    return this.#features.posts.polls;
  }

  /** @deprecated Use `posts.collections`. */
  get collections(): Features['posts']['collections'] {
    return this.#features.posts.collections;
  }

  /** @deprecated Use `messages.inbox`. */
  get inbox(): Features['messages']['inbox'] {
    return this.#features.messages.inbox;
  }

  /** @deprecated Use `messages.groupChats`. */
  get groupChats(): Features['messages']['groupChats'] {
    return this.#features.messages.groupChats;
  }

  /** @deprecated Use `groups.memberships`. */
  get memberships(): Features['groups']['memberships'] {
    return this.#features.groups.memberships;
  }

  /** @deprecated Use `groups.reader`. */
  get groupReader(): Features['groups']['reader'] {
    return this.#features.groups.reader;
  }

  /** @deprecated Use `search.people`. */
  get peopleSearch(): Features['search']['people'] {
    return this.#features.search.people;
  }

  /** @deprecated Use `search.posts`. */
  get postSearch(): Features['search']['posts'] {
    return this.#features.search.posts;
  }

  /** @deprecated Use `notifications.alerts`. */
  get alerts(): Features['notifications']['alerts'] {
    return this.#features.notifications.alerts;
  }

  /** @deprecated Use `notifications.live`. */
  get live(): Features['notifications']['live'] {
    return this.#features.notifications.live;
  }

  /** @deprecated Use `safety.blocks`. */
  get blocks(): Features['safety']['blocks'] {
    return this.#features.safety.blocks;
  }

  /** @deprecated Use `safety.mutes`. */
  get quiet(): Features['safety']['mutes'] {
    return this.#features.safety.mutes;
  }

  /** @deprecated Use `safety.reports`. */
  get reports(): Features['safety']['reports'] {
    return this.#features.safety.reports;
  }

  /** @deprecated Use `admin`. */
  get administration(): Features['admin'] {
    return this.#features.admin;
  }

  /** @deprecated Use `admin.moderation`. */
  get moderation(): Features['admin']['moderation'] {
    return this.#features.admin.moderation;
  }

  /** @deprecated Use `admin.invitations`. */
  get invitations(): Features['admin']['invitations'] {
    return this.#features.admin.invitations;
  }

  /** @deprecated Use `admin.health`. */
  get health(): Features['admin']['health'] {
    return this.#features.admin.health;
  }

  /** @deprecated Use `admin.backups`. */
  get backups(): Features['admin']['backups'] {
    return this.#features.admin.backups;
  }

  /** @deprecated Use `accounts.deletion`, `accounts.admit` and `admin.change`. */
  get departures() {
    const { accounts, system } = this.#features;
    return {
      graceDays: accounts.deletion.graceDays,
      leave: (memberId: MemberId) => accounts.deletion.leave(memberId),
      admit: (memberId: MemberId) => accounts.admit(memberId),
      change: (memberId: MemberId, change: StandingChange) => setStatus(system, memberId, change),
    };
  }
}
