export type Keys = ReturnType<typeof createKeys>;

/**
 * Every key name. `docs/keys.md` gives each one's type.
 *
 * A script may only touch keys of one slot, so on Cluster each name carries its slot's hash tag: one slot for
 * the whole graph, and one for each post, each conversation and each member's indexes.
 */
export function createKeys(prefix = '', hashTags = false) {
  const slot = (tag: string, name: string): string => (hashTags ? `${prefix}{${tag}}${name}` : prefix + name);
  const graph = (name: string): string => slot('graph', name);
  const member = (id: number, part: string): string => slot(`m${id}`, `uid:${id}:${part}`);
  const post = (id: number, part = ''): string => slot(`p${id}`, `status:${id}${part}`);
  const group = (id: number, part: string): string => slot(`g${id}`, `group:${id}:${part}`);
  const conversation = (id: number, part = ''): string => slot(`c${id}`, `conversation:${id}${part}`);

  return {
    format: graph('global:format'),
    nextMemberId: graph('global:nextUserId'),
    nextPostId: graph('global:nextStatusId'),
    nextCommentId: graph('global:nextCommentId'),
    nextConversationId: graph('global:nextConversationId'),
    nextGroupId: graph('global:nextGroupId'),
    listedGroups: graph('global:groups'),
    group: (id: number) => graph(`group:${id}`),
    groupPeople: (id: number, standing: string) => graph(`group:${id}:people:${standing}`),
    groupsOf: (id: number) => graph(`uid:${id}:groups`),
    groupLevels: (id: number) => group(id, 'levels'),
    groupShelf: (id: number, shelf: string) => group(id, `shelf:${shelf}`),
    sharedShelf: (shelf: string) => slot('words', `global:shelf:${shelf}`),
    birthdays: graph('global:birthdays'),
    lock: (name: string) => graph(`global:lock:${name}`),
    backups: graph('global:backups'),
    migration: graph('global:migration'),
    classic: graph('global:classic'),
    processes: graph('global:processes'),
    secrets: graph('global:secrets'),
    mailWanted: graph('global:mail'),
    calendar: (digest: string) => graph(`calendar:${digest}`),
    calendarOf: (id: number) => graph(`uid:${id}:calendar`),
    members: graph('global:members'),
    admins: graph('global:admins'),
    settings: graph('global:settings'),
    invitations: graph('global:invitations'),
    invitation: (code: string) => graph(`invitation:${code}`),
    invitationList: (id: string) => graph(`invitation-list:${id}`),
    reports: graph('global:reports'),
    audit: graph('global:audit'),
    storageUse: graph('global:storage'),
    storageSizes: graph('global:storage:sizes'),
    storageLimits: graph('global:storage:limits'),
    activity: (day: string) => graph(`activity:${day}`),
    blocks: (id: number) => graph(`uid:${id}:blocks`),
    hidden: (id: number) => graph(`uid:${id}:hidden`),
    muted: (id: number) => graph(`uid:${id}:muted`),
    ticket: (digest: string) => graph(`ticket:${digest}`),
    tickets: (id: number) => graph(`uid:${id}:tickets`),
    passkeys: (id: number) => graph(`uid:${id}:passkeys`),
    secondFactor: (id: number) => graph(`uid:${id}:secondfactor`),
    recoveryCodes: (id: number) => graph(`uid:${id}:recoverycodes`),
    knownDevices: (id: number) => graph(`uid:${id}:devices`),
    nameIndex: graph('global:names'),
    nameWords: graph('global:names:words'),
    sharedWords: slot('words', 'global:words'),
    submission: (digest: string) => graph(`submission:${digest}`),
    account: (id: number) => graph(`uid:${id}`),
    email: (folded: string) => graph(`email:${folded}:uid`),
    username: (folded: string) => graph(`username:${folded}:uid`),
    fullName: (folded: string) => graph(`fullname:${folded}:uid`),
    session: (digest: string) => graph(`token:${digest}`),
    sessions: (id: number) => graph(`uid:${id}:sessions`),
    friends: (id: number) => graph(`uid:${id}:friends`),
    requestsReceived: (id: number) => graph(`uid:${id}:friendrequests`),
    requestsSent: (id: number) => graph(`uid:${id}:friendrequests:sent`),
    directConversations: (id: number) => graph(`uid:${id}:direct`),

    authored: (id: number) => member(id, 'statuses'),
    wall: (id: number, audience: string) => member(id, `wall:${audience}`),
    shelf: (id: number, shelf: string) => member(id, `shelf:${shelf}`),
    imports: (id: number, part: string) => member(id, `imports:${part}`),
    saved: (id: number) => member(id, 'saved'),
    trash: (id: number) => member(id, 'trash'),
    alerts: (id: number) => member(id, 'alerts'),
    pushSubscriptions: (id: number) => member(id, 'push'),
    words: (id: number, audience: string) => member(id, `words:${audience}`),
    suggestions: (id: number) => member(id, 'suggestions'),
    dismissed: (id: number) => member(id, 'suggestions:dismissed'),
    feed: (id: number) => member(id, 'updates'),
    touchedPosts: (id: number) => member(id, 'touched'),
    touchedConversations: (id: number) => member(id, 'messages:touched'),
    download: (id: number) => member(id, 'download'),
    inbox: (id: number) => member(id, 'messages'),
    unreadConversations: (id: number) => member(id, 'messages:unread'),
    notifications: (id: number) => member(id, 'notifications'),
    unreadNotifications: (id: number) => member(id, 'notifications:unread'),
    notificationActors: (id: number, topic: string) => member(id, `notification:${topic}`),

    post: (id: number) => post(id),
    trashed: (id: number) => post(id, ':trashed'),
    retiredVersions: (id: number) => post(id, ':retired'),
    changedAt: (id: number) => post(id, ':changed'),
    deleted: (id: number) => post(id, ':deleted'),
    notified: (id: number) => post(id, ':notified'),
    mutedBy: (id: number) => post(id, ':muted'),
    savedBy: (id: number) => post(id, ':saved'),
    readBy: (id: number) => post(id, ':read'),
    votes: (id: number) => post(id, ':votes'),
    formerVoters: (id: number) => post(id, ':votes:cleared'),
    deletedTitle: (id: number) => post(id, ':title'),
    album: (id: number) => post(id, ':album'),
    answers: (id: number) => post(id, ':answers'),
    attendance: (id: number) => post(id, ':attendance'),
    invitedGuests: (id: number) => post(id, ':invited'),
    likes: (id: number) => post(id, ':likes'),
    reactions: (id: number) => post(id, ':reactions'),
    comments: (id: number) => post(id, ':comments'),
    commentRecords: (id: number) => post(id, ':comments:records'),
    replies: (id: number) => post(id, ':comments:replies'),
    commenters: (id: number) => post(id, ':comments:authors'),
    commentLikes: (id: number) => post(id, ':comments:likes'),
    commentBlocks: (id: number) => post(id, ':comments:blocks'),

    conversation: (id: number) => conversation(id),
    participants: (id: number) => conversation(id, ':members'),
    seenMarks: (id: number) => conversation(id, ':seen'),
    messages: (id: number) => conversation(id, ':messages'),
    messagePhotos: (id: number) => conversation(id, ':photos'),
    messageRevisions: (id: number) => conversation(id, ':revisions'),
    messageWords: (id: number) => conversation(id, ':words'),
    messageSubmission: (id: number, digest: string) => conversation(id, `:submission:${digest}`),

    outbox: `${prefix}global:outbox`,
    rateLimitPrefix: `${prefix}limits`,
    queuePrefix: slot('jobs', 'jobs'),
  };
}

/** The keys of one member's imports, which share a slot. */
export function importKeys({ keys }: { keys: Keys }, memberId: number) {
  const key = (part: string): string => keys.imports(memberId, part);
  return {
    state: key('state'),
    lock: key('lock'),
    posts: key('posts'),
    albumPhotos: key('albumPhotos'),
    details: key('details'),
    friends: key('friends'),
    conversations: key('conversations'),
    photos: key('photos'),
    thread: (id: string) => key(`thread:${id}`),
    messages: (id: string) => key(`messages:${id}`),
    words: (id: string) => key(`words:${id}`),
  };
}
