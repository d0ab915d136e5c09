const MB = 1024 * 1024;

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
