export const REACTIONS = ['like', 'love', 'laugh', 'wow', 'sad', 'celebrate'] as const;
export type Reaction = (typeof REACTIONS)[number];

/** How each reaction is shown. The menu offers them in this order. */
export const reactionLabels: Record<Reaction, { emoji: string; label: string }> = {
  like: { emoji: '👍', label: 'Like' },
  love: { emoji: '❤️', label: 'Love' },
  laugh: { emoji: '😄', label: 'Haha' },
  wow: { emoji: '😮', label: 'Wow' },
  sad: { emoji: '😢', label: 'Sad' },
  celebrate: { emoji: '🎉', label: 'Hooray' },
};
