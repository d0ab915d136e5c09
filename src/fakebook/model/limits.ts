const MB = 1024 * 1024;

/** How much of each thing a member may have or send. Lengths are in characters. */
export const limits = {
  name: 100,
  email: 254,
  username: 40,
  about: 1000,
  welcome: 5000,
  shortestPassword: 8,
  password: 200,
  post: 65_000,
  comment: 10_000,
  message: 10_000,
  search: 200,
  friends: 5000,
  photos: 20,
  photoBytes: 30 * MB,
  commentAttachments: 4,
  albumAttachments: 200,
  videoBytes: 4096 * MB,
  videoSeconds: 2 * 60 * 60,
  audioBytes: 200 * MB,
  fileBytes: 500 * MB,
  alt: 1000,
  chat: 50,
  pollOptions: 20,
  pinned: 5,
  invitationDays: 365,
  invitationUses: 10_000,
} as const;

export const invitationLimits = {
  listPeople: 500,
  listBytes: 30 * MB,
  listDays: 30,
  /** How many people a member's open invitations may let in, and for how long. */
  memberPlaces: 20,
  memberDays: 30,
} as const;

export const importLimits = {
  parts: 20,
  /** All the parts that a member has waiting. */
  uploadBytes: 20 * 1024 * MB,
  uploadKeptDays: 7,
  entries: 300_000,
  /** One JSON file, inflated. */
  jsonBytes: 256 * MB,
  /** What is held of it at once: a post, an album, a profile. */
  recordBytes: 32 * MB,
} as const;

export const eventLimits = { title: 100, place: 200, dates: 260, days: 366, capacity: 10_000 } as const;
