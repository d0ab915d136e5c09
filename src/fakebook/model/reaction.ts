export const REACTIONS = ['like', 'love', 'laugh', 'wow', 'sad', 'celebrate'] as const;
export type Reaction = (typeof REACTIONS)[number];
