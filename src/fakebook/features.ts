import type { Services } from './services.ts';
import type { Core } from './storage/core.ts';

export type Features = ReturnType<typeof featuresOf>;

/** Which service answers to each name on `Fakebook`. */
export function featuresOf(core: Core, services: Services) {
  const {
    sessions,
    security,
    downloads,
    imports,
    deletion,
    birthdays,
    suggestions,
    reactions,
    polls,
    collections,
  } = services;
  const { groupChats, alerts, live, blocks, mutes, reports, moderation, invitations, health, backups } =
    services;
  const { mailer, loader, processes, upkeep } = services;
  return {
    accounts: Object.assign(services.accounts, {
      sessions,
      security,
      tokens: security.tokens,
      downloads,
      imports,
      deletion,
    }),
    profiles: Object.assign(services.profiles, { birthdays }),
    friendships: Object.assign(services.friendships, { suggestions }),
    posts: Object.assign(services.posts, {
      announcements: services.announcements,
      trash: services.trash,
      reactions,
      polls,
      collections,
    }),
    comments: services.comments,
    photos: Object.assign(services.photos, { conversions: services.conversions }),
    feeds: services.feeds,
    messages: Object.assign(services.messages, { groupChats }),
    groups: Object.assign(services.groups, { reader: services.groupReader, history: services.history }),
    events: services.events,
    search: {
      people: services.peopleSearch,
      posts: services.postSearch,
      comments: services.commentSearch,
      messages: services.messageSearch,
    },
    notifications: Object.assign(services.notifications, { alerts, live }),
    safety: { blocks, mutes, reports },
    admin: Object.assign(services.administration, {
      moderation,
      invitations,
      health,
      backups,
      storage: services.storageAdmin,
    }),
    system: { ...core, uploads: services.uploads, mailer, loader, processes, upkeep },
  };
}
