export const REACTIONS = ['like', 'love', 'laugh', 'wow', 'sad', 'celebrate'] as const;
export type Reaction = (typeof REACTIONS)[number];

/** How each reaction is shown, and notified. The menu offers them in this order. */
export const reactionLabels: Record<Reaction, { emoji: string; label: string; notice: string }> = {
  like: { emoji: '👍', label: 'Like', notice: 'liked your post' },
  love: { emoji: '❤️', label: 'Love', notice: 'loved your post' },
  laugh: { emoji: '😄', label: 'Haha', notice: 'reacted with 😄 to your post' },
  wow: { emoji: '😮', label: 'Wow', notice: 'reacted with 😮 to your post' },
  sad: { emoji: '😢', label: 'Sad', notice: 'reacted with 😢 to your post' },
  celebrate: { emoji: '🎉', label: 'Hooray', notice: 'reacted with 🎉 to your post' },
};
