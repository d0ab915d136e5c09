import type { Features } from './features.ts';
import type { StandingChange } from './model/account.ts';
import { isRole } from './model/group.ts';
import type { GroupId, MemberId } from './model/ids.ts';
import { setStatus } from './people/accounts/status.ts';
import { standingIn } from './storage/records/groups.ts';

type OnLeave = (memberId: MemberId, groupId: GroupId) => Promise<void>;

function membershipsOf({ groups, system }: Features) {
  return Object.assign(groups.memberships, {
    /** Adds to what follows a member's leaving a group, or being put out of it. It may run twice. */
    onLeave: (follow: OnLeave) =>
      system.facts.addListener('membership-changed', async ({ groupId, memberId, was }) => {
        if (isRole(was) && !isRole(await standingIn(system.store, groupId, memberId)))
          await follow(memberId, groupId);
      }),
  });
}

function departuresOf({ accounts, system }: Features) {
  return {
    graceDays: accounts.deletion.graceDays,
    leave: (memberId: MemberId) => accounts.deletion.leave(memberId),
    admit: (memberId: MemberId) => accounts.admit(memberId),
    change: (memberId: MemberId, change: StandingChange) => setStatus(system, memberId, change),
  };
}

/** Earlier names for the parts of `Fakebook`. Programs use them, so they stay: as fields, which a spread copies. */
export class DeprecatedNames {
  /** @deprecated Use `system.store`. */
  readonly store: Features['system']['store'];
  /** @deprecated Use `system.log`. */
  readonly log: Features['system']['log'];
  /** @deprecated Use `system.tasks`. */
  readonly tasks: Features['system']['tasks'];
  /** @deprecated Use `system.files`. */
  readonly files: Features['system']['files'];
  /** @deprecated Use `system.scratch`. */
  readonly scratch: Features['system']['scratch'];
  /** @deprecated Use `system.mailer`. */
  readonly mailer: Features['system']['mailer'];
  /** @deprecated Use `system.people`. */
  readonly people: Features['system']['people'];
  /** @deprecated Use `system.network`. */
  readonly network: Features['system']['network'];
  /** @deprecated Use `system.loader`. */
  readonly loader: Features['system']['loader'];
  /** @deprecated Use `system.processes`. */
  readonly processes: Features['system']['processes'];
  /** @deprecated Use `system.upkeep`. */
  readonly upkeep: Features['system']['upkeep'];
  /** @deprecated Use `system.attachments`. */
  readonly darkroom: Features['system']['attachments'];
  /** @deprecated Use `accounts.sessions`. */
  readonly sessions: Features['accounts']['sessions'];
  /** @deprecated Use `accounts.security`. */
  readonly security: Features['accounts']['security'];
  /** @deprecated Use `accounts.downloads`. */
  readonly downloads: Features['accounts']['downloads'];
  /** @deprecated Use `accounts.imports`. */
  readonly imports: Features['accounts']['imports'];
  /** @deprecated Use `profiles.birthdays`. */
  readonly birthdays: Features['profiles']['birthdays'];
  /** @deprecated Use `friendships.suggestions`. */
  readonly suggestions: Features['friendships']['suggestions'];
  /** @deprecated Use `posts.reader`. */
  readonly reader: Features['posts']['reader'];
  /** @deprecated Use `posts.reactions`. */
  readonly likes: Features['posts']['reactions'];
  /** @deprecated Use `posts.polls`. */
  readonly polls: Features['posts']['polls'];
  /** @deprecated Use `posts.collections`. */
  readonly collections: Features['posts']['collections'];
  /** @deprecated Use `messages.inbox`. */
  readonly inbox: Features['messages']['inbox'];
  /** @deprecated Use `messages.groupChats`. */
  readonly groupChats: Features['messages']['groupChats'];
  /** @deprecated Use `groups.reader`. */
  readonly groupReader: Features['groups']['reader'];
  /** @deprecated Use `search.people`. */
  readonly peopleSearch: Features['search']['people'];
  /** @deprecated Use `search.posts`. */
  readonly postSearch: Features['search']['posts'];
  /** @deprecated Use `notifications.alerts`. */
  readonly alerts: Features['notifications']['alerts'];
  /** @deprecated Use `notifications.live`. */
  readonly live: Features['notifications']['live'];
  /** @deprecated Use `safety.blocks`. */
  readonly blocks: Features['safety']['blocks'];
  /** @deprecated Use `safety.mutes`. */
  readonly quiet: Features['safety']['mutes'];
  /** @deprecated Use `safety.reports`. */
  readonly reports: Features['safety']['reports'];
  /** @deprecated Use `admin`. */
  readonly administration: Features['admin'];
  /** @deprecated Use `admin.moderation`. */
  readonly moderation: Features['admin']['moderation'];
  /** @deprecated Use `admin.invitations`. */
  readonly invitations: Features['admin']['invitations'];
  /** @deprecated Use `admin.health`. */
  readonly health: Features['admin']['health'];
  /** @deprecated Use `admin.backups`. */
  readonly backups: Features['admin']['backups'];
  /** @deprecated Use `groups.memberships`. */
  readonly memberships: ReturnType<typeof membershipsOf>;
  /** @deprecated Use `accounts.deletion`, `accounts.admit` and `admin.change`. */
  readonly departures: ReturnType<typeof departuresOf>;

  protected constructor(features: Features) {
    const { accounts, profiles, friendships, posts, messages, groups } = features;
    const { search, notifications, safety, admin, system } = features;
    this.store = system.store;
    this.log = system.log;
    this.tasks = system.tasks;
    this.files = system.files;
    this.scratch = system.scratch;
    this.mailer = system.mailer;
    this.people = system.people;
    this.network = system.network;
    this.loader = system.loader;
    this.processes = system.processes;
    this.upkeep = system.upkeep;
    this.darkroom = system.attachments;
    this.sessions = accounts.sessions;
    this.security = accounts.security;
    this.downloads = accounts.downloads;
    this.imports = accounts.imports;
    this.birthdays = profiles.birthdays;
    this.suggestions = friendships.suggestions;
    this.reader = posts.reader;
    this.likes = posts.reactions;
    this.polls = posts.polls;
    this.collections = posts.collections;
    this.inbox = messages.inbox;
    this.groupChats = messages.groupChats;
    this.groupReader = groups.reader;
    this.peopleSearch = search.people;
    this.postSearch = search.posts;
    this.alerts = notifications.alerts;
    this.live = notifications.live;
    this.blocks = safety.blocks;
    this.quiet = safety.mutes;
    this.reports = safety.reports;
    this.administration = admin;
    this.moderation = admin.moderation;
    this.invitations = admin.invitations;
    this.health = admin.health;
    this.backups = admin.backups;
    this.memberships = membershipsOf(features);
    this.departures = departuresOf(features);
  }
}
