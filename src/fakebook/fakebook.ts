import { resolve } from 'node:path';
import type { FileStore } from '../files/file-store.ts';
import type { Scratch } from '../files/scratch.ts';
import { createLog, type Log } from '../log.ts';
import { Mailer } from '../mail/mailer.ts';
import { Store } from '../redis/store.ts';
import { Accounts } from './accounts/accounts.ts';
import { Departures } from './accounts/departures.ts';
import { DEFAULT_PASSWORD_COST, Passwords } from './accounts/passwords.ts';
import { accountsUpkeep } from './accounts/upkeep.ts';
import { Administration } from './admin/administration.ts';
import { Health } from './admin/health.ts';
import { Invitations } from './admin/invitations.ts';
import { Moderation } from './admin/moderation.ts';
import { Alerts } from './alerts/alerts.ts';
import { Birthdays } from './anniversaries/birthdays.ts';
import { Backups } from './backups/backups.ts';
import { Comments } from './comments/comments.ts';
import { CommentRecords } from './comments/records.ts';
import { commentsUpkeep } from './comments/upkeep.ts';
import { createCore } from './core.ts';
import { Downloads } from './downloads/downloads.ts';
import { Events } from './events/events.ts';
import { Collections } from './feeds/collections.ts';
import { Feeds } from './feeds/feeds.ts';
import { feedsUpkeep } from './feeds/upkeep.ts';
import { Friendships } from './friendships/friendships.ts';
import { Profiles } from './friendships/profiles.ts';
import { Suggestions } from './friendships/suggestions.ts';
import { friendshipsUpkeep } from './friendships/upkeep.ts';
import { GroupReader } from './groups/group-reader.ts';
import { Groups } from './groups/groups.ts';
import { Memberships } from './groups/memberships.ts';
import { groupsUpkeep } from './groups/upkeep.ts';
import { Imports } from './imports/imports.ts';
import { Likes } from './likes/likes.ts';
import { likesUpkeep } from './likes/upkeep.ts';
import { Live } from './live/live.ts';
import { Loader } from './loader.ts';
import { defineDelivery } from './messages/delivery.ts';
import { GroupChats } from './messages/group-chats.ts';
import { Inbox } from './messages/inbox.ts';
import { Messages } from './messages/messages.ts';
import { messagesUpkeep } from './messages/upkeep.ts';
import type { Network } from './network.ts';
import { Notifications } from './notifications/notifications.ts';
import { Notifier } from './notifications/notifier.ts';
import { notificationsUpkeep } from './notifications/upkeep.ts';
import type { FakebookOptions } from './options.ts';
import type { People } from './people.ts';
import type { Darkroom } from './photos/darkroom.ts';
import { Photos } from './photos/photos.ts';
import { photosUpkeep } from './photos/upkeep.ts';
import { Polls } from './polls/polls.ts';
import { Posts } from './posts/posts.ts';
import { PostReader } from './posts/reader.ts';
import { PostRecords } from './posts/records.ts';
import { postsUpkeep } from './posts/upkeep.ts';
import { Processes } from './processes.ts';
import { unlessRefused } from './refused.ts';
import { Blocks } from './safety/blocks.ts';
import { Quiet } from './safety/quiet.ts';
import { Reports } from './safety/reports.ts';
import { safetyUpkeep } from './safety/upkeep.ts';
import { PeopleSearch } from './search/people-search.ts';
import { PostSearch } from './search/post-search.ts';
import { nameIndexUpkeep } from './search/upkeep.ts';
import { Security } from './security/security.ts';
import { Sessions } from './sessions.ts';
import type { Tasks } from './tasks.ts';
import type { Upkeep } from './upkeep.ts';

/**
 * The one door to a network's data. Each read and write takes the acting member first, and checks what they may do.
 *
 * @example
 * const fakebook = await Fakebook.open({ redisUrl: 'redis://localhost' });
 * const ada = await fakebook.accounts.signUp({ name: 'Ada', email: 'ada@example.com', password: 'a long secret' });
 * await fakebook.posts.publish(ada, { text: 'Hello' });
 * const { items } = await fakebook.feeds.news(ada);
 */
export class Fakebook {
  readonly tasks: Tasks;
  readonly people: People;
  readonly network: Network;
  readonly mailer: Mailer;
  readonly security: Security;
  readonly accounts: Accounts;
  readonly sessions: Sessions;
  readonly friendships: Friendships;
  readonly profiles: Profiles;
  readonly peopleSearch: PeopleSearch;
  readonly reader: PostReader;
  readonly posts: Posts;
  readonly feeds: Feeds;
  readonly likes: Likes;
  readonly comments: Comments;
  readonly inbox: Inbox;
  readonly messages: Messages;
  readonly notifications: Notifications;
  readonly groupChats: GroupChats;
  readonly suggestions: Suggestions;
  readonly postSearch: PostSearch;
  readonly photos: Photos;
  readonly live: Live;
  readonly files: FileStore;
  readonly scratch: Scratch;
  readonly darkroom: Darkroom;
  readonly memberships: Memberships;
  readonly groups: Groups;
  readonly groupReader: GroupReader;
  readonly polls: Polls;
  readonly collections: Collections;
  readonly birthdays: Birthdays;
  readonly events: Events;
  readonly alerts: Alerts;
  readonly imports: Imports;
  readonly backups: Backups;
  readonly processes: Processes;
  readonly blocks: Blocks;
  readonly quiet: Quiet;
  readonly reports: Reports;
  readonly downloads: Downloads;
  readonly departures: Departures;
  readonly administration: Administration;
  readonly moderation: Moderation;
  readonly invitations: Invitations;
  readonly health: Health;
  readonly loader: Loader;
  /** In order: later ones build on the indexes of earlier ones. A member is erased from the last to the first. */
  readonly upkeep: Upkeep[];

  private constructor(
    /** For workers and commands. Pages go through the parts above. */
    readonly store: Store,
    readonly log: Log,
    options: FakebookOptions,
  ) {
    const dataDir = resolve(options.dataDir ?? 'data');
    const core = createCore(store, log, { ...options, dataDir });
    this.tasks = core.tasks;
    this.people = core.people;
    this.files = core.files;
    this.scratch = core.scratch;
    this.darkroom = core.darkroom;
    this.network = core.network;

    const delivery = defineDelivery(core);
    const passwords = new Passwords(options.passwordCost ?? DEFAULT_PASSWORD_COST);
    const notifier = new Notifier(core);

    const postRecords = new PostRecords(core, notifier);
    const commentRecords = new CommentRecords(core, notifier);
    const upkeep = (): Upkeep[] => this.upkeep;

    this.accounts = new Accounts(core, passwords, {
      admit: (id) => this.departures.admit(id),
      welcome: async (id, { inviterId, groupId }) => {
        await this.friendships.introduce(id, inviterId).catch(unlessRefused);
        if (groupId) await this.memberships.admit(inviterId, groupId, id).catch(unlessRefused);
      },
    });
    this.sessions = new Sessions(core);
    this.mailer = new Mailer(options);
    this.friendships = new Friendships(core, notifier, delivery);
    this.profiles = new Profiles(core);
    this.suggestions = new Suggestions(core, this.profiles);
    this.peopleSearch = new PeopleSearch(core);
    this.reader = new PostReader(core);
    this.posts = new Posts(core, this.reader, postRecords);
    this.feeds = new Feeds(core, this.reader);
    this.postSearch = new PostSearch(core, this.reader);
    this.likes = new Likes(core, this.reader, notifier);
    this.comments = new Comments(core, this.reader, commentRecords);
    this.inbox = new Inbox(core);
    this.messages = new Messages(core, this.inbox, delivery);
    this.groupChats = new GroupChats(core, this.inbox, delivery);
    this.notifications = new Notifications(core);

    const { accounts, sessions, mailer, friendships, profiles, reader, comments, inbox } = this;
    this.photos = new Photos(core, reader, inbox);
    this.live = new Live({ core, reader, inbox }, sessions);
    this.security = new Security(core, { accounts, sessions, passwords, mailer });
    this.memberships = new Memberships(core, notifier);
    this.groups = new Groups(core, this.memberships, reader, postRecords);
    this.groupReader = new GroupReader(core, reader);
    this.polls = new Polls(core, reader);
    this.collections = new Collections(core, reader);
    this.birthdays = new Birthdays(core, notifier);
    const { posts, collections, notifications, feeds } = this;
    this.events = new Events(core, {
      memberships: this.memberships,
      posts,
      postRecords,
      reader,
      collections,
      notifier,
    });
    this.alerts = new Alerts(core, {
      accounts,
      sessions,
      notifications,
      inbox,
      feeds,
      mailer,
      publicUrl: options.publicUrl,
      pushOrigins: options.pushOrigins,
    });
    this.processes = new Processes(store);
    this.blocks = new Blocks(core, friendships, postRecords, commentRecords);
    this.quiet = new Quiet(core, reader, inbox, delivery);
    this.reports = new Reports(core, { reader, comments, inbox, profiles, notifier });
    this.downloads = new Downloads(core, notifier, upkeep);
    this.departures = new Departures(core, {
      sessions,
      friendships,
      delivery,
      upkeep,
      graceDays: options.deletionGraceDays ?? 14,
    });
    this.administration = new Administration(core, this.departures, this.security);
    this.moderation = new Moderation(core, postRecords, commentRecords, delivery);
    this.invitations = new Invitations(core);
    this.health = new Health(core, dataDir);
    this.loader = new Loader(store, core.darkroom, passwords);
    this.imports = new Imports(core, { postRecords, birthdays: this.birthdays });
    this.backups = new Backups(core, { dataDir, nightly: options.nightlyBackups });
    this.upkeep = [
      accountsUpkeep(core),
      this.security.upkeep,
      nameIndexUpkeep(core),
      notificationsUpkeep(core, notifier),
      friendshipsUpkeep(core, friendships),
      safetyUpkeep(core),
      this.birthdays.upkeep,
      groupsUpkeep(core, this.groups, this.memberships),
      postsUpkeep(core, postRecords),
      this.polls.upkeep,
      this.collections.upkeep,
      this.events.upkeep,
      this.alerts.upkeep,
      likesUpkeep(core),
      commentsUpkeep(core, commentRecords),
      feedsUpkeep(core),
      messagesUpkeep(core, delivery),
      photosUpkeep(core),
      this.imports.upkeep,
      this.invitations.upkeep,
      this.downloads.upkeep,
    ];
  }

  static async open(options: FakebookOptions): Promise<Fakebook> {
    const store = await Store.open(options, options.prefix ?? '');
    try {
      const fakebook = new Fakebook(store, options.log ?? createLog(), options);
      await fakebook.tasks.queue.waitUntilReady();
      await fakebook.backups.upgrade();
      return fakebook;
    } catch (error) {
      store.close();
      throw error;
    }
  }

  /** Makes every derived index again from the records; or, for a network that was empty, only those that `loader` left. */
  async rebuild(onStep?: (name: string) => void, { onlyLoaded = false } = {}): Promise<void> {
    for (const { name, rebuild, followsLoader } of this.upkeep) {
      if (!rebuild || (onlyLoaded && !followsLoader)) continue;
      onStep?.(name);
      await rebuild();
    }
  }

  /** A sentence for each broken invariant. */
  async check(onStep?: (name: string) => void): Promise<string[]> {
    const findings: string[] = [];
    for (const { name, check } of this.upkeep) {
      if (!check) continue;
      onStep?.(name);
      for await (const finding of check()) findings.push(finding);
    }
    return findings;
  }

  /** Rejects if Redis does not answer. */
  async ping(): Promise<void> {
    await Promise.all(this.store.masters().map((master) => master.ping()));
  }

  async close(): Promise<void> {
    this.live.close();
    await this.darkroom.close();
    await this.tasks.queue.close();
    this.store.close();
  }
}
