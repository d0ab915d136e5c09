import { Mailer } from '../platform/mail/mailer.ts';
import { Announcements } from './content/announcements/announcements.ts';
import { announcementsUpkeep } from './content/announcements/upkeep.ts';
import { Attachments } from './content/attachments/attachments.ts';
import { attachmentsUpkeep } from './content/attachments/upkeep.ts';
import { Collections } from './content/collections/collections.ts';
import { Comments } from './content/comments/comments.ts';
import { CommentRecords } from './content/comments/records.ts';
import { commentsUpkeep } from './content/comments/upkeep.ts';
import { Conversions } from './content/conversions/conversions.ts';
import { conversionsUpkeep } from './content/conversions/upkeep.ts';
import { Answers } from './content/events/answers.ts';
import { Events } from './content/events/events.ts';
import { Reminders } from './content/events/reminders.ts';
import { Series } from './content/events/series.ts';
import { WaitingLists } from './content/events/waiting-lists.ts';
import { GroupReader } from './content/groups/group-reader.ts';
import { Groups } from './content/groups/groups.ts';
import { Memberships } from './content/groups/memberships.ts';
import { groupsUpkeep } from './content/groups/upkeep.ts';
import { GroupChats } from './content/messages/group-chats.ts';
import { Inbox } from './content/messages/inbox.ts';
import { Messages } from './content/messages/messages.ts';
import { messagesUpkeep } from './content/messages/upkeep.ts';
import { Polls } from './content/polls/polls.ts';
import { Posts } from './content/posts/posts.ts';
import { PostReader } from './content/posts/reader.ts';
import { PostRecords } from './content/posts/records.ts';
import { Scheduling } from './content/posts/scheduling.ts';
import { Trash } from './content/posts/trash.ts';
import { trashUpkeep } from './content/posts/trash-upkeep.ts';
import { postsUpkeep } from './content/posts/upkeep.ts';
import { Reactions } from './content/reactions/reactions.ts';
import { reactionsUpkeep } from './content/reactions/upkeep.ts';
import { Alerts } from './delivery/alerts/alerts.ts';
import { Feeds } from './delivery/feeds/feeds.ts';
import { feedsUpkeep } from './delivery/feeds/upkeep.ts';
import { Live } from './delivery/live/live.ts';
import { Notifications } from './delivery/notifications/notifications.ts';
import { Notifier } from './delivery/notifications/notifier.ts';
import { notificationsUpkeep } from './delivery/notifications/upkeep.ts';
import { CommentSearch } from './delivery/search/comment-search.ts';
import { MessageSearch } from './delivery/search/message-search.ts';
import { PostSearch } from './delivery/search/post-search.ts';
import { searchUpkeep } from './delivery/search/upkeep.ts';
import { AccountDeletion } from './operations/account-deletion.ts';
import { Administration } from './operations/admin/administration.ts';
import { Health } from './operations/admin/health.ts';
import { Moderation } from './operations/admin/moderation.ts';
import { Backups } from './operations/backups/backups.ts';
import { BulkLoader } from './operations/bulk-loader.ts';
import { Downloads } from './operations/downloads/downloads.ts';
import { GroupHistory } from './operations/imports/history/group-history.ts';
import { Imports } from './operations/imports/imports.ts';
import { PendingUploads } from './operations/pending-uploads.ts';
import { ProcessReports } from './operations/process-reports.ts';
import { Blocks } from './operations/safety/blocks.ts';
import { Mutes } from './operations/safety/mutes.ts';
import { Reports } from './operations/safety/reports.ts';
import { safetyUpkeep } from './operations/safety/upkeep.ts';
import { StorageAdmin } from './operations/storage-use/storage-admin.ts';
import { storageUpkeep } from './operations/storage-use/upkeep.ts';
import type { FakebookOptions } from './options.ts';
import { Accounts } from './people/accounts/accounts.ts';
import { DEFAULT_PASSWORD_COST, Passwords } from './people/accounts/passwords.ts';
import { accountsUpkeep } from './people/accounts/upkeep.ts';
import { Birthdays } from './people/birthdays.ts';
import { Friendships } from './people/friendships/friendships.ts';
import { Profiles } from './people/friendships/profiles.ts';
import { Suggestions } from './people/friendships/suggestions.ts';
import { friendshipsUpkeep } from './people/friendships/upkeep.ts';
import { Invitations } from './people/invitations/invitations.ts';
import { PeopleSearch } from './people/names/people-search.ts';
import { nameIndexUpkeep } from './people/names/upkeep.ts';
import { Security } from './people/security/security.ts';
import { Sessions } from './people/sessions.ts';
import type { Core } from './storage/core.ts';
import type { Upkeep } from './storage/upkeep.ts';

type Options = FakebookOptions & { dataDir: string };
type PeopleTier = ReturnType<typeof createPeople>;
type ContentTier = ReturnType<typeof createContent>;
type DeliveryTier = ReturnType<typeof createDelivery>;

export type Services = ReturnType<typeof createServices>;

/** Builds the tiers from the bottom up. Each is given only those below it. */
export function createServices(core: Core, options: Options) {
  const people = createPeople(core, options);
  const content = createContent(core);
  const delivery = createDelivery(core, options, { ...people, ...content });
  const below = { ...people, ...content, ...delivery };
  return { ...below, ...createOperations(core, options, below) };
}

function createPeople(core: Core, options: Options) {
  const passwords = new Passwords(options.passwordCost ?? DEFAULT_PASSWORD_COST);
  const mailer = new Mailer(options);
  const accounts = new Accounts(core, passwords, options);
  const sessions = new Sessions(core);
  const profiles = new Profiles(core);
  return {
    passwords,
    mailer,
    accounts,
    sessions,
    profiles,
    security: new Security(core, { accounts, sessions, passwords, mailer, oidc: options.oidc }),
    friendships: new Friendships(core),
    suggestions: new Suggestions(core, profiles),
    peopleSearch: new PeopleSearch(core),
    birthdays: new Birthdays(core),
    invitations: new Invitations(core, mailer),
  };
}

function createContent(core: Core) {
  const reader = new PostReader(core);
  const postRecords = new PostRecords(core);
  const commentRecords = new CommentRecords(core);
  const posts = new Posts(core, reader, postRecords);
  const collections = new Collections(core, reader);
  const reminders = new Reminders(core, new Answers(core.store));
  const waitingLists = new WaitingLists(core, new Answers(core.store));
  const series = new Series(core, postRecords, new Answers(core.store));
  const comments = new Comments(core, reader, commentRecords);
  const inbox = new Inbox(core);
  const photos = new Attachments(core, reader, inbox);
  return {
    reader,
    postRecords,
    commentRecords,
    posts,
    collections,
    reminders,
    waitingLists,
    inbox,
    scheduling: new Scheduling(core, postRecords),
    trash: new Trash(core, postRecords),
    comments,
    series,
    reactions: new Reactions(core, reader),
    polls: new Polls(core, reader),
    announcements: new Announcements(core, reader, postRecords),
    events: new Events(core, { posts, postRecords, comments, collections, reminders, series, waitingLists }),
    groups: new Groups(core, new Memberships(core), reader, postRecords),
    groupReader: new GroupReader(core, reader),
    messages: new Messages(core, inbox),
    groupChats: new GroupChats(core, inbox),
    photos,
    conversions: new Conversions(core, photos),
  };
}

function createDelivery(core: Core, options: Options, below: PeopleTier & ContentTier) {
  const { accounts, sessions, mailer, reader, inbox } = below;
  const feeds = new Feeds(core, reader);
  const notifications = new Notifications(core);
  return {
    feeds,
    notifications,
    notifier: new Notifier(core),
    postSearch: new PostSearch(core, reader),
    commentSearch: new CommentSearch(core),
    messageSearch: new MessageSearch(core, inbox),
    live: new Live({ core, reader, inbox }, sessions),
    alerts: new Alerts(core, { ...options, accounts, sessions, mailer, inbox, feeds, notifications }),
  };
}

function createOperations(core: Core, options: Options, below: PeopleTier & ContentTier & DeliveryTier) {
  const { dataDir } = options;
  const { postRecords, commentRecords, notifier } = below;
  const history = new GroupHistory(core, postRecords);
  const imports = new Imports(core, { ...below, histories: history.imports });
  const features = [...upkeepOf(core, below), history.upkeep, imports.upkeep, below.invitations.upkeep];
  const downloads = new Downloads(core, notifier, features);
  const uploads = new PendingUploads(core, dataDir);
  const upkeep = [...features, downloads.upkeep, uploads.upkeep];
  return {
    uploads,
    imports,
    history,
    downloads,
    upkeep,
    deletion: new AccountDeletion(core, upkeep, options.deletionGraceDays ?? 14),
    blocks: new Blocks(core, below.friendships, postRecords, commentRecords),
    mutes: new Mutes(core, below.reader, below.inbox),
    reports: new Reports(core, below),
    administration: new Administration(core, below.security),
    moderation: new Moderation(core, postRecords, commentRecords),
    storageAdmin: new StorageAdmin(core),
    health: new Health(core, dataDir, options.https),
    backups: new Backups(core, { dataDir, nightly: options.nightlyBackups, copy: options.backupCopy }),
    loader: new BulkLoader(core.store, core.attachments, below.passwords),
    processes: new ProcessReports(core.store),
  };
}

/** In order: later ones build on the indexes of earlier ones. A member is erased from the last to the first. */
function upkeepOf(core: Core, services: PeopleTier & ContentTier & DeliveryTier): Upkeep[] {
  return [
    accountsUpkeep(core),
    storageUpkeep(core),
    services.security.upkeep,
    nameIndexUpkeep(core),
    notificationsUpkeep(core, services.notifier),
    friendshipsUpkeep(core, services.friendships),
    safetyUpkeep(core),
    services.birthdays.upkeep,
    groupsUpkeep(core, services.groups, services.groups.memberships),
    trashUpkeep(core, services.postRecords, services.trash),
    postsUpkeep(core, services.postRecords, services.scheduling),
    searchUpkeep(core),
    services.polls.upkeep,
    announcementsUpkeep(core),
    services.collections.upkeep,
    services.events.upkeep,
    services.alerts.upkeep,
    reactionsUpkeep(core),
    commentsUpkeep(core, services.commentRecords),
    feedsUpkeep(core),
    messagesUpkeep(core),
    attachmentsUpkeep(core),
    conversionsUpkeep(core),
  ];
}
