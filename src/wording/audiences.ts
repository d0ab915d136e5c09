/** Who sees a post, as its card and the composer say it. */
export const audiences = {
  friends: { icon: 'people', label: 'Friends' },
  members: { icon: 'town', label: 'All members' },
  me: { icon: 'lock', label: 'Only me' },
  group: { icon: 'group', label: 'Group' },
};
